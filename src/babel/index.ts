import { fingerprint } from "./fingerprint";
import { plugin } from "./plugin";

/** The weaver as a Babel plugin. It is typed loosely so that using it needs no typings of Babel. */
function weft(api: object): object {
  return plugin(api as Parameters<typeof plugin>[0]);
}

// Jest keys its transform cache by Babel's options as JSON, and this function is among them.
Object.defineProperty(weft, "toJSON", { value: fingerprint });

export = weft;
