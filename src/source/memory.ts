/**
 * Refuses a file whose syntax tree would not fit in the heap, since running out cannot be caught.
 */
import { getHeapStatistics } from "node:v8";
import { WeftError } from "../errors";
import { eachToken } from "../pointcut/tokens";
import { isTypeScript } from "./source-file";

const MB = 2 ** 20;
/**
 * Bytes of heap for a name, literal, bracket or operator. TypeScript is parsed again to be
 * compiled.
 */
const PER_TOKEN = { javaScript: 400, typeScript: 1800 };
/** A function has a model besides, and may be woven. A key comes with a node for its property. */
const EXTRA = new Map([
  ["function", 4000],
  ["=>", 4000],
  [":", 400],
  ["(", 200],
]);
const MOST_EXTRA = Math.max(...EXTRA.values());
/** For the tools themselves, and for the young generation, in which no tree stays. */
const RESERVE = 0.15;

const OLD_SPACE_FLAG = /--max[-_]old[-_]space[-_]size=([1-9]\d*)/g;

/** V8's figure includes the young generation, which from Node 24 on may be most of a small heap. */
function heapSize(): number {
  const flags = `${process.env.NODE_OPTIONS ?? ""} ${process.execArgv.join(" ")}`;
  const oldSpace = Number([...flags.matchAll(OLD_SPACE_FLAG)].at(-1)?.[1] ?? Infinity) * MB;
  return Math.min(getHeapStatistics().heap_size_limit, oldSpace);
}

/** The bytes of heap that parsing needs, if that is more than there are. */
function excessiveNeed(file: string, text: string): number | undefined {
  const perToken = isTypeScript(file) ? PER_TOKEN.typeScript : PER_TOKEN.javaScript;
  const room = heapSize() * (1 - RESERVE);
  if (text.length * (perToken + MOST_EXTRA) < room) return undefined;

  let needed = 0;
  eachToken(text, (token) => {
    needed += perToken + (EXTRA.get(token) ?? 0);
  });
  return needed < room ? undefined : needed;
}

export function fitsInHeap(file: string, text: string): boolean {
  return excessiveNeed(file, text) === undefined;
}

export function refuseIfTooDense(file: string, text: string): void {
  const needed = excessiveNeed(file, text);
  if (needed === undefined) return;
  const heap = heapSize();
  const enough = Math.ceil(needed / (1 - RESERVE) / MB);
  throw new WeftError(
    `${file}: parsing this file would take about ${enough} MB of heap, and Node has ` +
      `${Math.round(heap / MB)} MB. ` +
      'Move its data to JSON, add it to "excludePaths", or start Node with ' +
      `--max-old-space-size=${enough}.`,
  );
}
