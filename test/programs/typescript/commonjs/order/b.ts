console.log("b");
export * from "./a.js";
export { n as renamed } from "./a.js";
export * as all from "./a.js";
export {};
