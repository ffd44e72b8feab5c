import { parse, type ParserOptions, type ParserPlugin } from "@babel/parser";
import type { File } from "@babel/types";
import { WeftError } from "../errors";
import { isTypeScript, MAX_SOURCE_BYTES, withoutBom, type SourceFile } from "./source-file";

function pluginsFor(file: string, legacyDecorators: boolean): ParserPlugin[] {
  return [
    legacyDecorators ? "decorators-legacy" : "decorators",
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

interface ParseFailure extends Error {
  loc?: { line: number; column: number; index: number };
}

function explain(error: ParseFailure, file: string, text: string): WeftError {
  const { line, column } = error.loc!;
  const reason = error.message.replace(/\.? \(\d+:\d+\)$/, "");
  const { codeFrameColumns } = require("@babel/code-frame") as typeof import("@babel/code-frame");
  const frame = codeFrameColumns(
    text,
    { start: { line, column: column + 1 } },
    { linesAbove: 1, linesBelow: 0 },
  );
  return new WeftError(
    `${file}:${line}:${column + 1}: cannot parse this file: ${reason}.\n${frame.length < 1000 ? `${frame}\n` : ""}` +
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
      `${file}: the code is nested too deeply to parse. Flatten it, add the file to "excludePaths", or raise Node's --stack-size.`,
    );
  }
}

/** Parses a file. Positions in the tree refer to its text without a byte order mark. */
export function parseSource(source: SourceFile, more: ParserOptions = {}): File {
  const { file, typescript } = source;
  const text = withoutBom(source.text);
  if (text.length > MAX_SOURCE_BYTES / 3 && Buffer.byteLength(text) > MAX_SOURCE_BYTES) {
    throw new WeftError(
      `${file}: the file is larger than ${MAX_SOURCE_BYTES / 2 ** 20} MB, the most that Weft reads. Split it, or add it to "excludePaths".`,
    );
  }
  let furthest: ParseFailure | undefined;
  for (const sourceType of sourceTypesFor(source)) {
    try {
      const plugins = [
        ...(more.plugins ?? []),
        ...pluginsFor(file, typescript?.experimentalDecorators === true),
      ];
      return withinStackLimit(
        file,
        () =>
          parse(text, {
            attachComment: false,
            allowUndeclaredExports: isTypeScript(file),
            ...more,
            sourceType,
            plugins,
          }) as File,
      );
    } catch (error) {
      const failure = error as ParseFailure;
      if (!failure.loc) throw error;
      if (!furthest || failure.loc.index > furthest.loc!.index) furthest = failure;
    }
  }
  throw explain(furthest!, file, text);
}
