import "../runtime";

export { PROCEED } from "../overrides/replacement";
export { double } from "./double";
export { func } from "./func";
export { clean } from "./stubs";
export type { Double, FunctionDouble, Stub, Stubs } from "./types";
