import { setting } from "./reader.js";
import { early } from "./shared.js";

console.log("first", early, setting);
import("./later.js");
