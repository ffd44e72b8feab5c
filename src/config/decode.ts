/**
 * Reads JSON as editors save it: with comments, trailing commas, a byte order mark, or in UTF-16.
 */
import type { Node, ParseError } from "jsonc-parser";
import { isUtf8 } from "node:buffer";
import { WeftError } from "../errors";
import { withoutBom } from "../source/source-file";

const REASONS: Partial<Record<string, string>> = {
  InvalidSymbol: "names and strings need straight double quotes",
  InvalidEscapeCharacter:
    "a backslash in a string must be doubled; in a path, a forward slash works too",
  InvalidUnicode: "a backslash in a string must be doubled; in a path, a forward slash works too",
  EndOfFileExpected: "there is text after the closing brace",
};

function decodeText(bytes: Buffer, file: string): string {
  // The first character is ASCII or a mark, so one of the first two bytes gives UTF-16 away.
  const isBigEndian = bytes[0] === 0xfe || (bytes[0] === 0 && bytes[1] !== 0);
  if (bytes.length % 2 === 0 && (isBigEndian || bytes[0] === 0xff || bytes[1] === 0)) {
    return withoutBom((isBigEndian ? Buffer.from(bytes).swap16() : bytes).toString("utf16le"));
  }
  const text = withoutBom(bytes.toString("utf8"));
  if (isUtf8(bytes)) return text;
  const line = text.slice(0, text.indexOf("\ufffd")).split("\n").length;
  throw new WeftError(
    `${file}:${line}: the text is not UTF-8 or UTF-16, so its accents cannot be read. ` +
      `Save the file as UTF-8.`,
  );
}

function mayBeRepeated(key: string, text: string): boolean {
  return (
    text
      .split(JSON.stringify(key))
      .slice(1)
      .filter((rest) => /^\s*:/.test(rest)).length > 1
  );
}

/** JSON keeps the last of two keys, which would drop a list of aspects in silence. */
function refuseRepeatedKeys(root: Node, text: string, file: string): void {
  const keys =
    root.type === "object" ? root.children!.map((property) => property.children![0]!) : [];
  const repeated = keys.find((key, i) => keys.slice(0, i).some(({ value }) => value === key.value));
  if (repeated)
    throw new WeftError(
      `${file}:${positionOf(text, repeated.offset)}: "${repeated.value}" is given twice. ` +
        `Merge the two.`,
    );
}

function positionOf(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return `${lines.length}:${lines.at(-1)!.length + 1}`;
}

/** `file` names it in messages. */
export function decodeJson(bytes: Buffer, file: string): unknown {
  const text = decodeText(bytes, file);
  try {
    const value: unknown = JSON.parse(text);
    if (Object.keys(value ?? {}).every((key) => !mayBeRepeated(key, text))) return value;
  } catch {
    // Only now is the tolerant parser worth loading.
  }
  const jsonc = require("jsonc-parser") as typeof import("jsonc-parser");
  const errors: ParseError[] = [];
  const root = jsonc.parseTree(text, errors, { allowTrailingComma: true });
  if (!errors[0]) {
    refuseRepeatedKeys(root!, text, file);
    // The parser's objects have no prototype, which a plugin that is given one as its options would
    // not expect.
    return structuredClone(jsonc.getNodeValue(root!));
  }

  const { error, offset } = errors[0];
  const code = jsonc.printParseErrorCode(error);
  const reason =
    text.trim() === ""
      ? "the file is empty; the smallest configuration is {}"
      : (REASONS[code] ?? code.replace(/\B[A-Z]/g, " $&").toLowerCase());
  throw new WeftError(
    `${file}:${positionOf(text, offset)}: this is not valid JSON: ${reason}. ` +
      `Correct it; comments and trailing commas are allowed.`,
  );
}
