import { Settings } from "./settings.js";

export const setting = new Settings().read();
