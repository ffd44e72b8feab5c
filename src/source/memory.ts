/** Refuses a file whose syntax tree would not fit in the heap, since running out cannot be caught. */
import { getHeapStatistics } from "node:v8";
import { WeftError } from "../errors";
import { eachToken } from "../pointcut/tokens";
import { isTypeScript } from "./source-file";

const MB = 2 ** 20;
/** Bytes of heap for a name, literal, bracket or operator. TypeScript is parsed again to be compiled. */
const PER_TOKEN = { javaScript: 500, typeScript: 1800 };
/** A function or a call has a model besides, and may be woven. */
const PER_FUNCTION_OR_CALL = 2500;
/** For the tools themselves, and for the young generation, in which no tree stays. */
const RESERVE = 0.2;

export function refuseIfTooDense(file: string, text: string): void {
  const perToken = isTypeScript(file) ? PER_TOKEN.typeScript : PER_TOKEN.javaScript;
  const heap = getHeapStatistics().heap_size_limit;
  const room = heap * (1 - RESERVE);
  if (text.length * (perToken + PER_FUNCTION_OR_CALL) < room) return;

  let needed = 0;
  eachToken(text, (token) => {
    needed += token === "(" || token === "=>" ? perToken + PER_FUNCTION_OR_CALL : perToken;
  });
  if (needed < room) return;
  const enough = Math.ceil(needed / (1 - RESERVE) / MB);
  throw new WeftError(
    `${file}: parsing this file would take about ${enough} MB of heap, and Node has ${Math.round(heap / MB)} MB. ` +
      `Move its data to JSON, add it to "excludePaths", or start Node with --max-old-space-size=${enough}.`,
  );
}
