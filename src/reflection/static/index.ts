/** The half of `weft-aop/reflection` that reads source and runs none of it. */
export type { ReflectionAnnotation } from "./annotation";
export { ReflectionClass } from "./class";
export { ReflectionConstant, ReflectionField } from "./field";
export { ReflectionFile } from "./file";
export { ReflectionFunction, ReflectionMethod, ReflectionParameter } from "./function";
export { reflectFile, Reflector, type ReflectorOptions } from "./reflector";
