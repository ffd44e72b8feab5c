/** Importing this makes the runtime available to woven code. */
import { RUNTIME_GLOBAL } from "../pointcut/site-record";
import { load } from "./module";
import { operators } from "./operators";
import { session } from "./session";

const installed = (globalThis as Record<string, unknown>)[RUNTIME_GLOBAL] as
  { load: unknown; path: string } | undefined;
if (!installed) {
  Object.defineProperty(globalThis, RUNTIME_GLOBAL, {
    value: Object.freeze({ load, operators, path: __dirname }),
    configurable: true,
  });
} else if (installed.load !== load) {
  session.warn(
    `two copies of weft-aop are loaded, from ${installed.path} and ${__dirname}, and advice ` +
      "given to the second will not run. Install one copy (npm dedupe), and keep it in require.cache.",
  );
}
