import { setTimeout } from "node:timers/promises";
import { advise } from "weft-aop";

const { mark } = await setTimeout(20).then(() => import("./mark.js"));
advise("execution(name(*))", { around: (call) => mark(call.proceed()) });
