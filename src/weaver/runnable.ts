/** The JavaScript into which advice is woven: the source itself, or what it compiles to. */
import { parse } from "@babel/parser";
import type * as t from "@babel/types";
import { codeOf, messageOf, WeftError } from "../errors";
import type { ModuleModel } from "../source/model";
import { hasJsxExtension, isTypeScript } from "../source/source-file";
import { isClass, isFunction } from "../source/syntax";
import { eachChild, walk } from "../source/walk";
import {
  compilesJsx,
  defaultTypeScriptOptions,
  isNodeModule,
  withDefaults,
  type TypeScriptOptions,
} from "../typescript/options";
import type { Category, Origin } from "../typescript/origins";
import type { SourceMap } from "./edits";

export interface Runnable {
  readonly text: string;
  readonly ast: t.File;
  readonly format: "module" | "commonjs";
  /** From `text` to the source, if they differ. */
  readonly map?: SourceMap;
  /**
   * Present if the text was compiled: the state of each other file that it depends on, by its path
   * from the source's folder.
   */
  readonly dependencies?: Readonly<Record<string, string>>;
  /** The node in `ast` that a function, class, call or `new` of the source became. */
  counterpart<T extends t.Node>(original: T): T | undefined;
}

function categoryOf(node: t.Node): Category | undefined {
  if (isFunction(node)) return "function";
  if (isClass(node)) return "class";
  return /(?:Call|New|TaggedTemplate)Expression$/.test(node.type) ? "call" : undefined;
}

/**
 * Returns a function that hands out each node once, by where it ends. Of those that end together,
 * such as the arrows in `a => b => c`, the innermost comes first.
 */
function nodesByEnd(ast: t.File): (category: Category, end: number) => t.Node | undefined {
  const nodes = new Map<string, t.Node[]>();
  const visit = (node: t.Node): void => {
    eachChild(node, visit);
    const category = categoryOf(node);
    if (!category) return;
    const key = `${category} ${node.end}`;
    nodes.set(key, [...(nodes.get(key) ?? []), node]);
  };
  visit(ast.program);
  return (category, end) => nodes.get(`${category} ${end}`)?.shift();
}

function counterparts(
  source: t.File,
  compiled: t.File,
  origins: readonly Origin[],
): Map<t.Node, t.Node> {
  const takeWritten = nodesByEnd(source);
  const takeCompiled = nodesByEnd(compiled);
  const pairs = new Map<t.Node, t.Node>();
  for (const { category, sourceEnd, end } of origins) {
    const became = takeCompiled(category, end);
    const written = became && takeWritten(category, sourceEnd);
    if (written) pairs.set(written, became);
  }
  return pairs;
}

/** Whether TypeScript has `export =` or `import x = require()`. */
export function usesCommonJsSyntax({ body }: t.Program): boolean {
  return body.some(
    (node) =>
      node.type === "TSExportAssignment" ||
      (node.type === "TSImportEqualsDeclaration" &&
        node.moduleReference.type === "TSExternalModuleReference"),
  );
}

/**
 * Whether the code has `import.meta` or a top-level `await`, which tsc refuses to compile to
 * CommonJS.
 */
function needsModule(program: t.Program): boolean {
  let found = program.extra?.topLevelAwait === true;
  walk(program, (node) => {
    found ||= node.type === "MetaProperty" && node.meta.name === "import";
    return !found;
  });
  return found;
}

/**
 * For a file whose extension and package say nothing. tsconfig.json decides if it can, and
 * otherwise the syntax does.
 */
function inferFormat(program: t.Program, options: TypeScriptOptions): Runnable["format"] {
  if (program.sourceType !== "module") return "commonjs";
  const { module } = withDefaults(options);
  const wantsCommonJs =
    module === "commonjs" || isNodeModule(module) || usesCommonJsSyntax(program);
  return wantsCommonJs && !needsModule(program) ? "commonjs" : "module";
}

function needsCompiling(model: ModuleModel, options: TypeScriptOptions): boolean {
  const { file } = model.source;
  return (
    isTypeScript(file) || model.hasDecorators || (hasJsxExtension(file) && compilesJsx(options))
  );
}

function compiled(model: ModuleModel, options: TypeScriptOptions): Runnable {
  const { file, path, format: declared } = model.source;
  const format = declared === "auto" ? inferFormat(model.ast.program, options) : declared;
  const { compile } = require("../typescript") as typeof import("../typescript");
  const { code, map, origins, dependencies } = compile({
    text: model.text,
    file,
    path,
    options,
    format,
  });
  const ast = parse(code, {
    sourceType: format,
    attachComment: false,
    plugins: ["jsx", "deprecatedImportAssert", "sourcePhaseImports", "deferredImportEvaluation"],
  }) as t.File;

  let pairs: Map<t.Node, t.Node> | undefined;
  function counterpart<T extends t.Node>(original: T): T | undefined {
    pairs ??= counterparts(model.ast, ast, origins);
    return pairs.get(original) as T | undefined;
  }
  return { text: code, ast, format, map, dependencies: dependencies ?? {}, counterpart };
}

export function runnableOf(model: ModuleModel, options = defaultTypeScriptOptions): Runnable {
  const { text, ast, source } = model;
  if (!needsCompiling(model, options)) {
    const format = ast.program.sourceType === "module" ? "module" : "commonjs";
    return { text, ast, format, counterpart: (node) => node };
  }
  try {
    return compiled(model, options);
  } catch (error) {
    // The callers explain a stack overflow, and a compiler that is not installed.
    if (error instanceof RangeError || codeOf(error) === "MODULE_NOT_FOUND") throw error;
    throw new WeftError(
      `${source.file}: cannot compile this file: ${messageOf(error)}\n` +
        "Change the code, or compile it with tsc first and run the output.",
      { cause: error },
    );
  }
}
