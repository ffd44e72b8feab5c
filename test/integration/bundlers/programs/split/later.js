import { setting } from "./reader.js";
import { early } from "./shared.js";

console.log("later", early, setting);
