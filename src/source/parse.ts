import { parse, type ParserOptions, type ParserPlugin } from "@babel/parser";
import type * as t from "@babel/types";
import { WeftError } from "../errors";
import { refuseIfTooDense } from "./memory";
import { isTypeScript, MAX_SOURCE_BYTES, withoutBom, type SourceFile } from "./source-file";
import { walk } from "./walk";

interface ParseFailure extends Error {
  loc: { line: number; column: number; index: number };
  reasonCode?: string;
}

function isParseFailure(error: unknown): error is ParseFailure {
  return error instanceof Error && "loc" in error;
}

function pluginsFor(file: string, decorators: ParserPlugin): ParserPlugin[] {
  return [
    decorators,
    "decoratorAutoAccessors",
    "deprecatedImportAssert",
    "sourcePhaseImports",
    "deferredImportEvaluation",
    "explicitResourceManagement",
    ...(isTypeScript(file) ? ["typescript" as const] : []),
    ...(/\.[cm]?ts$/.test(file) ? [] : ["jsx" as const]),
  ];
}

function sourceTypesFor({ file, format }: SourceFile): ParserOptions["sourceType"][] {
  if (format === "module") return ["module"];
  // TypeScript writes import and export in CommonJS files too, and tools such as tsx and Jest allow
  // it in JavaScript.
  return file.endsWith(".cjs") ? ["commonjs"] : ["commonjs", "module"];
}

/**
 * The ways to try, in order. Neither of Babel's grammars for decorators is TypeScript's: the
 * standard one has `@mark [key]() {}`, and only the older one has `@mark().required()`.
 */
function attemptsFor(source: SourceFile, more: ParserOptions): ParserOptions[] {
  const { file, text } = source;
  const mayDecorate = isTypeScript(file) && text.includes("@");
  const grammars: ParserPlugin[] = mayDecorate
    ? ["decorators", "decorators-legacy"]
    : ["decorators"];
  return grammars.flatMap((grammar) =>
    sourceTypesFor(source).map((sourceType) => ({
      attachComment: false,
      allowUndeclaredExports: isTypeScript(file),
      errorRecovery: mayDecorate,
      ...more,
      sourceType,
      plugins: [...(more.plugins ?? []), ...pluginsFor(file, grammar)],
    })),
  );
}

/** Turns the parameter after `dots` back into the rest parameter that it was written as. */
function restoreRest(ast: t.File, dots: ParseFailure["loc"]): boolean {
  let isRestored = false;
  walk(ast.program, (node) => {
    const parameters = "params" in node ? (node.params as t.Node[]) : [];
    const last = parameters.at(-1) as t.Identifier | undefined;
    const decoratorEnd = last?.decorators?.at(-1)?.end;
    if (!last || !decoratorEnd || decoratorEnd > dots.index || Number(last.end) < dots.index)
      return;
    const argument = { ...last, decorators: undefined, typeAnnotation: undefined };
    parameters[parameters.length - 1] = { ...last, type: "RestElement", argument } as t.RestElement;
    isRestored = true;
  });
  return isRestored;
}

/**
 * Takes decorators on parameters, as TypeScript does. Whether they may be there is for the
 * compiler.
 */
function parseWith(text: string, options: ParserOptions): t.File {
  try {
    const ast = parse(text, options);
    const errors = (ast.errors ?? []) as ParseFailure[];
    const failure = errors.find(({ reasonCode }) => reasonCode !== "UnsupportedParameterDecorator");
    if (failure) throw failure;
    return ast as t.File;
  } catch (error) {
    if (!options.errorRecovery || !isParseFailure(error)) throw error;
    const { index } = error.loc;
    if (!text.startsWith("...", index)) throw error;
    // Babel has no grammar for `@mark ...rest`, so it reads the parameter without the dots.
    const ast = parseWith(`${text.slice(0, index)}   ${text.slice(index + 3)}`, options);
    if (!restoreRest(ast, error.loc)) throw error;
    return ast;
  }
}

function explain(error: ParseFailure, file: string, text: string): WeftError {
  const { line, column } = error.loc;
  const reason = error.message.replace(/\.? \(\d+:\d+\)$/, "");
  const { codeFrameColumns } = require("@babel/code-frame") as typeof import("@babel/code-frame");
  const start = { line, column: column + 1 };
  const frame = codeFrameColumns(text, { start }, { linesAbove: 1, linesBelow: 0 });
  return new WeftError(
    `${file}:${line}:${start.column}: cannot parse this file: ${reason}.\n` +
      (frame.length < 1000 ? `${frame}\n` : "") +
      'Fix the syntax, or add the file to "excludePaths" if it must not be woven.',
  );
}

/** Runs work that recurses over a file's tree, and explains a stack overflow. */
export function withinStackLimit<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RangeError) || !error.message.includes("call stack")) throw error;
    throw new WeftError(
      `${file}: the code is nested too deeply to parse. ` +
        `Flatten it, add the file to "excludePaths", or raise Node's --stack-size.`,
    );
  }
}

function refuseIfTooLarge(file: string, text: string): void {
  // A character takes at most three bytes, so most files need no counting.
  if (text.length <= MAX_SOURCE_BYTES / 3 || Buffer.byteLength(text) <= MAX_SOURCE_BYTES) return;
  throw new WeftError(
    `${file}: the file is larger than ${MAX_SOURCE_BYTES / 2 ** 20} MB, the most that Weft reads. ` +
      'Split it, or add it to "excludePaths".',
  );
}

/** Parses a file. Positions in the tree refer to its text without a byte order mark. */
export function parseSource(source: SourceFile, more: ParserOptions = {}): t.File {
  const { file } = source;
  const text = withoutBom(source.text);
  refuseIfTooLarge(file, text);
  refuseIfTooDense(file, text);
  const failures: ParseFailure[] = [];
  for (const options of attemptsFor(source, more)) {
    try {
      return withinStackLimit(file, () => parseWith(text, options));
    } catch (error) {
      if (!isParseFailure(error)) throw error;
      failures.push(error);
    }
  }
  const furthest = failures.reduce((a, b) => (b.loc.index > a.loc.index ? b : a));
  throw explain(furthest, file, text);
}
