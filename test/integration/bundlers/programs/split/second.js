import { Settings } from "./settings.js";
import { settings } from "./aspect.js";
import { early } from "./shared.js";

console.log("second", early, settings instanceof Settings);
