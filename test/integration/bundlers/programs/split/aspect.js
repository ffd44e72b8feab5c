import { advise } from "weft-aop";
import { Settings } from "./settings.js";

export const settings = new Settings();
advise("execution(Settings->read(*)) || execution(name(*))", {
  around: (call) => `${call.proceed()}${settings.suffix}`,
});
