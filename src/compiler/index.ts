export { build, BuildError } from "./build";
export type { BuildFailure, BuildOptions, BuildResult } from "./build";
export { weave } from "./weave";
export type { SourceMap, WeaveOptions, WeaveResult } from "./weave";
