/** Which tag a word after an `@` was meant to be. It needs no parser. */
import { nearest } from "../nearest";

/** These document all sorts of things, and are never slips for a project's own tags. */
const DOCUMENTATION_TAGS = new Set(
  `abstract access alias alpha api arg argument async augments author beta borrows callback category
  class classdesc const constant constructor constructs copyright decorator default defaultValue
  deprecated desc description emits enum event eventProperty example exception experimental export
  exports extends external file fileoverview final fires flow func function generator global group
  hidden hideconstructor ignore implements import inheritDoc inheritdoc inner instance interface
  internal jsx kind label lends license link linkcode linkplain listens member memberof method mixes
  mixin module name namespace note openapi overload override overview package packageDocumentation
  param preserve private privateRemarks prop property protected public readonly remarks requires
  return returns route satisfies sealed see since static summary swagger template this throws todo
  tutorial type typeParam typedef var variation version virtual yield yields`.split(/\s+/),
);

export function isDocumentationTag(name: string): boolean {
  return DOCUMENTATION_TAGS.has(name);
}

/**
 * Wider than a tag: the sign may be full-width or stand apart, and the word may be qualified or
 * hold invisible characters.
 */
export const TAG_LIKE =
  /[@\uff20\ufe6b]+ ?([\p{ID_Continue}\p{Cf}$]+(?:[.:/\\-]+[\p{ID_Continue}\p{Cf}$]+)*)/gu;

const SEPARATORS = /[.:/\\-]+/;
const SHORTEST_PREFIX = 5;

const lettersOf = (word: string): string => word.replace(/[\p{P}$]/gu, "").toLowerCase();
const withoutDigits = (word: string): string => word.replace(/\d/g, "");
const sorted = (word: string): string => [...word].sort().join("");

/** One letter makes another word of a short one, so only longer ones may be that far off. */
function isTypo(written: string, name: string): boolean {
  if (written === name) return true;
  if (withoutDigits(written) === withoutDigits(name)) return false;
  if (name.length < 5 && sorted(written) !== sorted(name)) return false;
  return nearest(written, [name], name.length < 9 ? 1 : 2).length > 0;
}

/** The one of `names` that `written` is, or is a near miss of. */
export function intendedTag(written: string, names: readonly string[]): string | undefined {
  if (names.includes(written)) return written;
  if (isDocumentationTag(written)) return undefined;
  const visible = written.normalize("NFKC").replace(/\p{Default_Ignorable_Code_Point}/gu, "");
  const parts = visible.split(SEPARATORS);
  const letters = lettersOf(visible);
  return names.find(
    (name) =>
      parts.includes(name) ||
      isTypo(letters, lettersOf(name)) ||
      (visible.length >= SHORTEST_PREFIX && name.startsWith(visible)),
  );
}

/** Tests whether a text has one of `names` after an `@`, or a near miss of one. */
export function tagFinder(names: readonly string[]): (text: string) => boolean {
  if (names.length === 0) return () => false;
  const unrelated = new Set<string>();
  return (text) => {
    for (const [, written = ""] of text.matchAll(TAG_LIKE)) {
      if (unrelated.has(written)) continue;
      if (intendedTag(written, names) !== undefined) return true;
      unrelated.add(written);
    }
    return false;
  };
}
