import * as namespace from "./twice.js";
import byDefault from "./twice.js";
console.log(typeof namespace, typeof byDefault);
import("./twice.js").then((loaded) => console.log(typeof loaded));
