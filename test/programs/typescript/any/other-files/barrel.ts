import { Job, work } from "./lib.js";
export { Job, work };
export { Job as Task, Base } from "./lib.js";
export { Flag } from "./flags.js";
