/** The options with which a file is emitted. */
import type * as TypeScript from "typescript";
import type { Compiler } from "./installation";
import { emitOptionsOf, withDefaults, type TypeScriptOptions } from "./options";

export type Format = "module" | "commonjs";

/**
 * Node runs classes, fields, private names and async functions as they are, and the weaver has to
 * see them, so the project's `target` decides only what fields mean. ES2022 is low enough to
 * compile what Node 20 lacks: decorators, `accessor` and `using`.
 */
export function compilerOptionsFor(
  ts: Compiler,
  written: TypeScriptOptions,
  format: Format,
): TypeScript.CompilerOptions {
  const project = emitOptionsOf(withDefaults(written));
  // Under "nodenext" each file's own format counts, and `import()` stays what it is.
  const module = format === "commonjs" && project.module === "commonjs" ? "commonjs" : "nodenext";
  const json = { jsx: "preserve", ...project, module, target: "es2022" };
  return {
    ...ts.convertCompilerOptionsFromJson(json, "").options,
    emitDecoratorMetadata: project.experimentalDecorators && project.emitDecoratorMetadata,
    sourceMap: true,
    newLine: ts.NewLineKind.LineFeed,
    noCheck: true,
    allowNonTsExtensions: true,
    suppressOutputPathCheck: true,
  };
}

export function impliedFormat(ts: Compiler, format: Format): TypeScript.ResolutionMode {
  return format === "module" ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
}
