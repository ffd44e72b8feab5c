/**
 * From Node 22 on, `node --test` reads no source map unless it is asked to, and lays the offsets of
 * woven code over the file on disk. So each test process rewrites its own coverage as it ends, to
 * what the file would have given unwoven.
 */
import { decode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stopCoverage, takeCoverage } from "node:v8";
import { threadId } from "node:worker_threads";
import { attachedMap } from "../source/attached-map";
import type { SourceMap } from "../weaver/edits";

interface Range {
  readonly startOffset: number;
  readonly endOffset: number;
}

interface FunctionCoverage {
  readonly functionName: string;
  /** The first is the whole function. */
  readonly ranges: readonly Range[];
}

interface Coverage {
  readonly result: { readonly url: string; functions: FunctionCoverage[] }[];
  readonly "source-map-cache"?: Record<
    string,
    { lineLengths: number[]; data?: object | null } | undefined
  >;
}

/** A place in the code that ran, and its place in the file unless it is in added code. */
interface Mark {
  readonly offset: number;
  readonly original: number | undefined;
}

const lineLengthsOf = (text: string): number[] => text.split("\n").map((line) => line.length);

function lineStarts(lengths: readonly number[]): number[] {
  let start = 0;
  return lengths.map((length) => (start += length + 1) - length - 1);
}

function marksOf(map: SourceMap, text: string, lineLengths: readonly number[]): Mark[] {
  const starts = lineStarts(lineLengths);
  const originalStarts = lineStarts(lineLengthsOf(text));
  const originalOf = (segment: SourceMapSegment): number | undefined =>
    segment.length === 1 ? undefined : (originalStarts[segment[2]] ?? 0) + segment[3];
  // `withoutAddedCode` moves a line's first segment to the second column.
  const columnOf = ([column]: SourceMapSegment, index: number): number =>
    index === 0 && column === 1 ? 0 : column;
  const lines = decode(map.mappings);
  const marks = lines.flatMap((segments, line) =>
    segments.map((segment, index) => ({
      offset: (starts[line] ?? 0) + columnOf(segment, index),
      original: originalOf(segment),
    })),
  );
  // The table follows the last line that has any of the file.
  const tableStart = starts[lines.findLastIndex((segments) => segments.length > 0) + 1];
  return [...marks, { offset: tableStart ?? Infinity, original: undefined }];
}

/** The index of the last mark at or before `offset`. */
function markAt(marks: readonly Mark[], offset: number): number {
  let low = -1;
  let high = marks.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((marks[middle] as Mark).offset <= offset) low = middle;
    else high = middle;
  }
  return low;
}

/** Gives a range's place in the file, or nothing if it starts in added code. */
function translator(marks: readonly Mark[], text: string): (range: Range) => Range[] {
  const written = marks.filter(({ original }) => original !== undefined);
  const token = /[\w$]+|[^]/y;
  const endOfToken = (start: number): number => {
    token.lastIndex = start;
    return token.test(text) ? token.lastIndex : text.length;
  };
  return (range) => {
    const first = marks[Math.max(0, markAt(marks, range.startOffset))];
    const last = written[markAt(written, range.endOffset - 1)];
    if (first?.original === undefined || last?.original === undefined) return [];
    // Only a line break has no mark of its own.
    const startOffset =
      range.startOffset > first.offset ? endOfToken(first.original) : first.original;
    const endOffset = endOfToken(last.original);
    return startOffset < endOffset ? [{ ...range, startOffset, endOffset }] : [];
  };
}

/** A function whose body has become an inner one shows twice, and the inner one has the blocks. */
function isShellOf(outer: FunctionCoverage, inner: FunctionCoverage | undefined): boolean {
  if (!inner || outer.ranges[0]?.endOffset !== inner.ranges[0]?.endOffset) return false;
  const name = outer.functionName;
  return name !== "" && [name, `new ${name}`].includes(inner.functionName);
}

/** A static block or field, and not a static method. */
const STATIC_INITIALIZATION = /\bstatic\s*(?:\{|(?:[#\w$]+|\[.*?\])[ \t]*[=;}\r\n])/;

/** Node 22 gives a static initializer its class's range, though weaving added all that it runs. */
function isAddedInitializer(
  { functionName, ranges: [whole] }: FunctionCoverage,
  text: string,
): boolean {
  if (functionName !== "<static_initializer>") return false;
  return !STATIC_INITIALIZATION.test(text.slice(whole?.startOffset, whole?.endOffset));
}

function asWritten(
  functions: readonly FunctionCoverage[],
  map: SourceMap,
  text: string,
  lineLengths: readonly number[],
): FunctionCoverage[] {
  const translate = translator(marksOf(map, text, lineLengths), text);
  const translated = functions.flatMap((fn) => {
    const [whole, ...blocks] = fn.ranges;
    const isModule = fn === functions[0] && whole?.startOffset === 0;
    const extent = isModule
      ? [{ ...whole, endOffset: text.length }]
      : fn.ranges.slice(0, 1).flatMap(translate);
    return extent.length === 0
      ? []
      : [{ ...fn, ranges: [...extent, ...blocks.flatMap(translate)] }];
  });
  return translated.filter(
    (fn, i) => !isShellOf(fn, translated[i + 1]) && !isAddedInitializer(fn, text),
  );
}

function rewrite(path: string): void {
  const coverage = JSON.parse(readFileSync(path, "utf8")) as Coverage;
  const maps = coverage["source-map-cache"] ?? {};
  for (const script of coverage.result) {
    const entry = maps[script.url];
    const own = (entry?.data as { x_weft_own?: SourceMap } | undefined)?.x_weft_own;
    const text = own?.sourcesContent?.[0];
    if (!entry || !own || typeof text !== "string") continue;

    script.functions = asWritten(script.functions, own, text, entry.lineLengths);
    const earlier = attachedMap(text, new URL(script.url));
    maps[script.url] = earlier && { lineLengths: lineLengthsOf(text), data: earlier };
  }
  writeFileSync(path, JSON.stringify(coverage));
}

export function rewriteCoverageAtExit(folder: string): void {
  const finish = (): void => {
    takeCoverage();
    stopCoverage();
    const isOwn = (name: string): boolean =>
      name.startsWith(`coverage-${process.pid}-`) && name.endsWith(`-${threadId}.json`);
    for (const name of readdirSync(folder).filter(isOwn)) rewrite(join(folder, name));
  };
  process.on("exit", finish);
  // Going last lets the program's own exit handlers count.
  process.on("beforeExit", () => process.off("exit", finish).on("exit", finish));
}
