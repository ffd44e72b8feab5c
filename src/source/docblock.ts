/** Reads `@Tag(arguments)` from the text of a comment. */
import type { AnnotationModel } from "./model";

const WORDS = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["null", null],
]);

class Malformed extends Error {}

/**
 * Reads `("text", 1, key=[true, { a: null }])`. Named arguments are gathered into one last object.
 */
function readArguments(text: string, start: number): { args: unknown[]; end: number } {
  let offset = start;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = offset;
    const found = pattern.exec(text);
    if (found) offset = pattern.lastIndex;
    return found;
  };
  const readList = (close: RegExp): { positional: unknown[]; named: [string, unknown][] } => {
    const positional: unknown[] = [];
    const named: [string, unknown][] = [];
    while (!take(close)) {
      const key = take(/\s*(?:([\p{ID_Continue}$]+)|"([^"]*)"|'([^']*)')\s*[=:]/uy);
      if (key) named.push([key[1] ?? key[2] ?? key[3] ?? "", readValue()]);
      else positional.push(readValue());
      if (take(close)) break;
      if (!take(/\s*,/y)) throw new Malformed();
    }
    return { positional, named };
  };
  const readValue = (): unknown => {
    const string = take(/\s*(?:"([^"]*)"|'([^']*)')/y);
    if (string) return (string[1] ?? string[2] ?? "").replaceAll("*\\/", "*/");
    if (take(/\s*\[/y)) return readList(/\s*\]/y).positional;
    if (take(/\s*\{/y)) {
      const { positional, named } = readList(/\s*\}/y);
      return positional.length > 0 ? positional : Object.fromEntries(named);
    }
    const word = take(/\s*([-+]?[\w.]+(?:(?<=\de)[-+]\d+)?)/y)?.[1] ?? "";
    const number = Number(word.replaceAll("_", ""));
    if (WORDS.has(word)) return WORDS.get(word);
    if (!/\d/.test(word) || Number.isNaN(number)) throw new Malformed();
    return number;
  };
  const { positional, named } = readList(/\s*\)/y);
  return {
    args: named.length > 0 ? [...positional, Object.fromEntries(named)] : positional,
    end: offset,
  };
}

export interface Docblock {
  readonly tags: AnnotationModel[];
  /** The type in `@returns {Type}`. */
  readonly returns?: string;
  /** The names in `@implements {Name}`. */
  readonly implements: string[];
}

const LEADING_WORDS =
  "a|an|and|as|by|for|from|has|have|in|is|like|marked|no|not|of|on|or|see|tagged|the|to|" +
  "use|uses|via|with|without";
/** A sentence that is about a tag leads up to it with one of those words, or quotes it. */
export const LEADS_UP = new RegExp(`(?:\\b(?:${LEADING_WORDS})|[\`"'{(])\\s*$`, "i");
const MODIFIER_TAGS = ["private", "protected", "final"];
const RETURN_TYPE = /^\s*\{((?:[^{}]|\{[^{}]*\})*)\}/;
const INTERFACE_NAME = /^\s*\{?\s*(?:[\w$]+\.)*([\w$]+)/;
const UNREAD_ARGUMENTS = /^[^\n]*?(?=\)[^)\n]*$|$)/m;

/** `before` and `after` are the text around the tag, in a comment of one line. */
function isInSentence(before: string, after: string): boolean {
  return LEADS_UP.test(before) || (/\w\s+$/.test(before) && /^[\s,]*[^\s,.@*]/.test(after));
}

/** Arguments that cannot be read are kept as their text. */
function readArgumentsOrText(
  text: string,
  start: number,
): { args: unknown[]; end: number; malformed?: true } {
  try {
    return readArguments(text, start);
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    return { args: [UNREAD_ARGUMENTS.exec(text.slice(start))?.[0]], end: start, malformed: true };
  }
}

/**
 * `comment` is the text between the comment's delimiters, and `firstLine` the line on which it
 * starts.
 */
export function readDocblock(comment: string, firstLine: number): Docblock {
  const text = comment.replace(/\r\n?/g, "\n").replace(/^[ \t]*\*+/gm, "");
  const isOneLine = !text.includes("\n");
  const tags: AnnotationModel[] = [];
  const interfaces: string[] = [];
  let returns: string | undefined;
  let line = firstLine;
  let counted = 0;
  let lastEnd = 0;

  const pattern =
    /(?<!\S)@([\p{ID_Start}$_][\p{ID_Continue}$]*)(?![/@.\p{ID_Continue}-])([ \t]*\()?/gu;
  for (let found; (found = pattern.exec(text));) {
    const { 1: name = "", 2: bracket, index } = found;
    const before = text.slice(Math.max(lastEnd, text.lastIndexOf("\n", index) + 1), index);
    const isProse = isOneLine
      ? MODIFIER_TAGS.includes(name) && isInSentence(before, text.slice(pattern.lastIndex))
      : before.trim() !== "";
    if (isProse) continue;
    for (; counted < index; counted++) if (text[counted] === "\n") line++;

    const start = pattern.lastIndex;
    const { end, ...read } = bracket ? readArgumentsOrText(text, start) : { args: [], end: start };
    tags.push({ name, line, ...read });
    lastEnd = pattern.lastIndex = end;

    if (name === "returns" || name === "return")
      returns = RETURN_TYPE.exec(text.slice(end))?.[1]?.replace(/\s/g, "");
    const implemented = name === "implements" && INTERFACE_NAME.exec(text.slice(end))?.[1];
    if (implemented) interfaces.push(implemented);
  }
  return { tags, returns, implements: interfaces };
}
