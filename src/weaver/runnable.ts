/** The JavaScript into which advice is woven: the source itself, or what it compiles to. */
import { parse } from "@babel/parser";
import type * as t from "@babel/types";
import { messageOf, WeftError } from "../errors";
import type { ModuleModel } from "../source/model";
import { isTypeScript } from "../source/source-file";
import { isClass, isFunction } from "../source/syntax";
import { walk } from "../source/walk";
import type { SourceMap } from "./edits";
import { defaultTypeScriptOptions, type TypeScriptOptions } from "../typescript/options";

export interface Runnable {
  readonly text: string;
  readonly ast: t.File;
  readonly format: "module" | "commonjs";
  /** From `text` to the source, if they differ. */
  readonly map?: SourceMap;
  /** A digest of each other file that compiling depended on, by its path from the source. */
  readonly dependencies?: Readonly<Record<string, string>>;
  /** The node in `ast` that a function, class, call or `new` of the source became. */
  counterpart<T extends t.Node>(original: T): T | undefined;
}

function identityOf(node: t.Node): string | undefined {
  const category = isFunction(node)
    ? "function"
    : isClass(node)
      ? "class"
      : /(?:Call|New|TaggedTemplate)Expression$/.test(node.type)
        ? "call"
        : undefined;
  return category && `${category} ${node.loc?.start.index} ${node.loc?.end.index}`;
}

/**
 * Pairs the nodes of a printed tree, which remember their place in the source, with those of its
 * text parsed again.
 */
function counterparts(printed: t.File, parsed: t.File): Map<string, t.Node> {
  const { traverseFast } = require("@babel/types") as typeof t;
  const [before, after] = [printed, parsed].map((ast) => {
    const nodes: t.Node[] = [];
    traverseFast(ast, (node) => void (identityOf(node) && nodes.push(node)));
    return nodes;
  }) as [t.Node[], t.Node[]];
  if (before.length !== after.length)
    throw new Error("the compiled code does not have the shape of its tree");
  return new Map(before.map((node, i) => [identityOf(node)!, after[i]!]));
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
  walk(program, (node) => !(found ||= node.type === "MetaProperty" && node.meta.name === "import"));
  return found;
}

/**
 * For a file whose extension and package say nothing. tsconfig.json decides if it can, and
 * otherwise the syntax does.
 */
function inferFormat(
  program: t.Program,
  typescript: TypeScriptOptions | undefined,
): Runnable["format"] {
  if (program.sourceType !== "module") return "commonjs";
  return (typescript?.module || usesCommonJsSyntax(program)) && !needsModule(program)
    ? "commonjs"
    : "module";
}

export function runnableOf(
  model: ModuleModel,
  typescript: TypeScriptOptions | undefined,
): Runnable {
  const {
    source: { file, format: declared },
    text,
    ast,
  } = model;
  const hasModuleSyntax = ast.program.sourceType === "module";
  if (!isTypeScript(file) && !model.hasDecorators)
    return {
      text,
      ast,
      format: hasModuleSyntax ? "module" : "commonjs",
      counterpart: (node) => node,
    };

  const format = declared === "auto" ? inferFormat(ast.program, typescript) : declared;
  try {
    const { transpile } = require("../typescript") as typeof import("../typescript");
    const compiled = transpile(ast, text, {
      filename: file,
      typescript: isTypeScript(file) ? (typescript ?? defaultTypeScriptOptions) : undefined,
      toCommonJs: format === "commonjs",
    });
    const parsed = parse(compiled.code, {
      sourceType: format,
      attachComment: false,
      plugins: [
        "jsx",
        "deprecatedImportAssert",
        "sourcePhaseImports",
        "deferredImportEvaluation",
        "explicitResourceManagement",
      ],
    }) as t.File;
    let pairs: Map<string, t.Node> | undefined;
    return {
      text: compiled.code,
      ast: parsed,
      format,
      map: compiled.map,
      counterpart: <T extends t.Node>(original: T) =>
        (pairs ??= counterparts(compiled.ast, parsed)).get(identityOf(original)!) as T | undefined,
    };
  } catch (error) {
    if (error instanceof RangeError) throw error;
    const reason = messageOf(error).replace(/^.*?\.[cm]?[jt]sx?: /, "");
    throw new WeftError(
      `${file}: cannot compile this file: ${reason}\nChange the code, or compile it with tsc first and run the output.`,
    );
  }
}
