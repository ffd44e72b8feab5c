/** Reads JSON as editors save it: with comments, trailing commas, a byte order mark, or in UTF-16. */
import type { ParseError } from "jsonc-parser";
import { isUtf8 } from "node:buffer";
import { WeftError } from "../errors";
import { withoutBom } from "../reflection/source-file";

const REASONS: Partial<Record<string, string>> = {
  InvalidSymbol: "names and strings need straight double quotes",
  InvalidEscapeCharacter: "a backslash in a string must be doubled; in a path, a forward slash works too",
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
  throw new WeftError(`${file}:${line}: the text is not UTF-8 or UTF-16, so its accents cannot be read. Save the file as UTF-8.`);
}

/** `file` names it in messages. */
export function decodeJson(bytes: Buffer, file: string): unknown {
  const text = decodeText(bytes, file);
  try {
    return JSON.parse(text);
  } catch {
    // Only now is the tolerant parser worth loading.
  }
  const jsonc = require("jsonc-parser") as typeof import("jsonc-parser");
  const errors: ParseError[] = [];
  const value: unknown = jsonc.parse(text, errors, { allowTrailingComma: true });
  if (!errors[0]) return value;

  const { error, offset } = errors[0], code = jsonc.printParseErrorCode(error);
  const lines = text.slice(0, offset).split("\n");
  const reason = text.trim() === "" ? 'the file is empty; the smallest configuration is {}' : REASONS[code] ?? code.replace(/\B[A-Z]/g, " $&").toLowerCase();
  throw new WeftError(`${file}:${lines.length}:${lines.at(-1)!.length + 1}: this is not valid JSON: ${reason}. Correct it; comments and trailing commas are allowed.`);
}
