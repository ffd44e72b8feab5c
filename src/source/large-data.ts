/**
 * Sets aside the literal data of a file that is too large to parse. Data has no join point and
 * needs no compiling, so it can go round the weaver and be put back in the result.
 */
import { WeftError } from "../errors";
import { fitsInHeap } from "./memory";
import { parseSource } from "./parse";
import { MAX_SOURCE_BYTES, type SourceFile } from "./source-file";
import { walk } from "./walk";

const STRING = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'`;
const COMMENT = String.raw`//.*|/\*[^]*?\*/`;
const KEY = String.raw`[\w$]+(?=\s*:)`;
const ATOM = String.raw`-?\.?\d[\w.]*(?:(?<=e)[+-]\d+)?|(?:true|false|null|undefined)\b`;
/** What data is made of. The group takes anything else. */
const TOKEN = new RegExp(`${STRING}|${COMMENT}|${KEY}|${ATOM}|[[\\]{},:]|([\\w$]+|\\S)`, "g");
const STRING_OR_LAYOUT = new RegExp(`(${STRING})|${COMMENT}|\\s+`, "g");

const SMALLEST_LITERAL = 1024;
const STAND_IN = "$weft_data";

/** What is between the brackets of an array or an object. */
interface Contents {
  readonly start: number;
  readonly end: number;
}

/** The outermost literals that hold nothing but data, judging by the text. */
function dataIn(text: string): Contents[] {
  const found: Contents[] = [];
  const opened: number[] = [];
  for (const { 0: token, 1: code, index: end } of text.matchAll(TOKEN)) {
    if (code !== undefined) opened.length = 0;
    if (token === "[" || token === "{") opened.push(end + 1);
    const start = token === "]" || token === "}" ? opened.pop() : undefined;
    if (start === undefined || end - start < SMALLEST_LITERAL) continue;
    while ((found.at(-1)?.start ?? 0) > start) found.pop();
    found.push({ start, end });
  }
  return found;
}

/** Each becomes a spread, and keeps its line breaks, so that no code moves to another line. */
function withStandIns(text: string, literals: readonly Contents[]): string {
  const pieces = literals.flatMap(({ start, end }, index) => [
    text.slice(literals[index - 1]?.end ?? 0, start),
    `...${STAND_IN}${index}`,
    text.slice(start, end).replace(/.+/g, ""),
  ]);
  return pieces.join("") + text.slice(literals.at(-1)?.end ?? 0);
}

/** What looks like data may be in a template or a type, which only the parser can tell. */
function confirmed(source: SourceFile, literals: readonly Contents[]): Contents[] {
  const spread = new Set<string>();
  try {
    const { program } = parseSource({ ...source, text: withStandIns(source.text, literals) });
    walk(program, (node) => {
      if (node.type !== "SpreadElement" || node.argument.type !== "Identifier") return;
      spread.add(node.argument.name);
    });
  } catch (error) {
    // Whoever parses the file as it is will say what is wrong with it.
    if (!(error instanceof WeftError)) throw error;
  }
  return literals.filter((_, index) => spread.has(STAND_IN + index));
}

export interface Lightened<Source> {
  readonly source: Source;
  /** Puts the data into code that was made from `source`, each literal on one line. */
  restore(code: string): string;
}

/** A file that fits in the heap stays as it is, and so does one that is refused for its size. */
export function withoutLargeData<Source extends SourceFile>(source: Source): Lightened<Source> {
  const { file, text } = source;
  const staysWhole = text.length > MAX_SOURCE_BYTES || fitsInHeap(file, text);
  if (staysWhole) return { source, restore: (code) => code };
  const literals = confirmed(source, dataIn(text));
  const dataFor = (standIn: string, index: string): string => {
    const literal = literals[Number(index)];
    if (!literal) return standIn;
    return text.slice(literal.start, literal.end).replace(STRING_OR_LAYOUT, "$1");
  };
  return {
    source: { ...source, text: withStandIns(text, literals) },
    restore: (code) => code.replace(new RegExp(`\\.{3}\\${STAND_IN}(\\d+)`, "g"), dataFor),
  };
}
