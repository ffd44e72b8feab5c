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
      const key = take(/\s*(?:([\w$]+)|"([^"]*)"|'([^']*)')\s*[=:]/y);
      if (key) named.push([key[1] ?? key[2] ?? key[3]!, readValue()]);
      else positional.push(readValue());
      if (take(close)) break;
      if (!take(/\s*,/y)) throw new Malformed();
    }
    return { positional, named };
  };
  const readValue = (): unknown => {
    const string = take(/\s*(?:"([^"]*)"|'([^']*)')/y);
    if (string) return (string[1] ?? string[2]!).replaceAll("*\\/", "*/");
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

/**
 * `comment` is the text between the comment's delimiters, and `firstLine` the line on which it
 * starts.
 */
export function readDocblock(comment: string, firstLine: number): Docblock {
  const text = comment.replace(/\r\n?/g, "\n").replace(/^[ \t]*\*+/gm, "");
  const oneLine = !text.includes("\n");
  const tags: AnnotationModel[] = [];
  const interfaces: string[] = [];
  let returns: string | undefined;
  let line = firstLine;
  let counted = 0;
  let lastEnd = 0;

  const pattern =
    /(?<!\S)@([\p{ID_Start}$_][\p{ID_Continue}$]*)(?![/@.\p{ID_Continue}-])([ \t]*\()?/gu;
  for (let found; (found = pattern.exec(text));) {
    // In the middle of a sentence, "@Name" is prose.
    const before = text.slice(
      Math.max(lastEnd, text.lastIndexOf("\n", found.index) + 1),
      found.index,
    );
    if (!oneLine && before.trim() !== "") continue;
    for (; counted < found.index; counted++) if (text[counted] === "\n") line++;

    const name = found[1]!;
    let tag: AnnotationModel = { name, args: [], line };
    if (found[2]) {
      try {
        const { args, end } = readArguments(text, pattern.lastIndex);
        tag = { name, args, line };
        pattern.lastIndex = end;
      } catch (error) {
        if (!(error instanceof Malformed)) throw error;
        tag = {
          name,
          args: [/^[^\n]*?(?=\)[^)\n]*$|$)/m.exec(text.slice(pattern.lastIndex))![0]],
          line,
          malformed: true,
        };
      }
    }
    tags.push(tag);
    lastEnd = pattern.lastIndex;

    if (name === "returns" || name === "return")
      returns = /^\s*\{((?:[^{}]|\{[^{}]*\})*)\}/
        .exec(text.slice(lastEnd))?.[1]!
        .replace(/\s/g, "");
    if (name === "implements")
      interfaces.push(
        ...(/^\s*\{?\s*(?:[\w$]+\.)*([\w$]+)/.exec(text.slice(lastEnd))?.slice(1) ?? []),
      );
  }
  return { tags, returns, implements: interfaces };
}
