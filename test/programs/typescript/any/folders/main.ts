import { from } from "#folders/lib.js";

console.log(from);
