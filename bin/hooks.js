// What `module.register` loads into its thread, on versions of Node without synchronous hooks.
import { createRequire } from "node:module";

export const { initialize, resolve, load } = createRequire(import.meta.url)(
  "../dist/hooks.pack.js",
);
