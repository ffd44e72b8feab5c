import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const preloaded = Object.keys(require.cache);
await require("../dist/loader.pack.js").start(preloaded);
