/** Refuses a file whose syntax tree would not fit in the heap, since running out cannot be caught. */
import { getHeapStatistics } from "node:v8";
import { WeftError } from "../errors";
import { eachToken } from "../pointcut/tokens";
import { isTypeScript } from "./source-file";

const MB = 2 ** 20;
/** Bytes of heap for a name, literal, bracket or operator. TypeScript is parsed again to be compiled. */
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

export function refuseIfTooDense(file: string, text: string): void {
  const perToken = isTypeScript(file) ? PER_TOKEN.typeScript : PER_TOKEN.javaScript;
  const heap = getHeapStatistics().heap_size_limit;
  const room = heap * (1 - RESERVE);
  if (text.length * (perToken + MOST_EXTRA) < room) return;

  let needed = 0;
  eachToken(text, (token) => {
    needed += perToken + (EXTRA.get(token) ?? 0);
  });
  if (needed < room) return;
  const enough = Math.ceil(needed / (1 - RESERVE) / MB);
  throw new WeftError(
    `${file}: parsing this file would take about ${enough} MB of heap, and Node has ${Math.round(heap / MB)} MB. ` +
      `Move its data to JSON, add it to "excludePaths", or start Node with --max-old-space-size=${enough}.`,
  );
}
