/** What looks like a tag in a file's comments, whether or not it is read as one. */
import type * as t from "@babel/types";
import { LEADS_UP } from "../source/docblock";
import { TAG_LIKE } from "../pointcut/tag-spelling";

export interface WrittenTag {
  /** With its sign, as it stands. */
  readonly text: string;
  readonly name: string;
  readonly line: number;
  /** The rest of its line. */
  readonly after: string;
  /** The first and last line of its comment. */
  readonly comment: readonly [number, number];
}

const ARGUMENTS = String.raw`(?:\s*\((?:"[^"]*"|'[^']*'|[^)"'])*\))?`;
const TAGS = new RegExp(String.raw`[@\uff20\ufe6b][^\s(,;@]+${ARGUMENTS}`, "g");
const LEADING_ARGUMENTS = new RegExp(`^${ARGUMENTS}`);
/** How a sentence that starts with a tag goes on. */
const GOES_ON = /^ +(?:and|annotations?|are|decorators?|does|is|marks|means|or|tags?|was|will)\b/;
/** A line of code that was commented out, and its tags with it. */
const CODE = /\).*(?:[{};]|=>)\s*$|\bclass\b.*\{/;
/** Longer lines are data, such as an inline source map. */
const LONGEST_LINE = 1000;

function hasOnlyTags(text: string): boolean {
  return /^[\s\p{Cf},;*/|-]*$/u.test(text.replace(TAGS, ""));
}

interface Line {
  readonly text: string;
  readonly number: number;
  readonly comment: t.Comment;
}

/** Without their stars and slashes. Line comments that follow each other are one paragraph. */
function paragraphsOf(comments: readonly t.Comment[]): Line[][] {
  const paragraphs: Line[][] = [];
  for (const comment of comments) {
    const first = comment.loc?.start.line ?? 0;
    const lines = comment.value
      .split(/\r\n?|\n/)
      .map((text, i) => ({ text: text.replace(/^\s*[*/!]*/, ""), number: first + i, comment }));
    const paragraph = paragraphs.at(-1);
    const above = paragraph?.at(-1);
    const continues =
      comment.type === "CommentLine" &&
      above?.comment.type === "CommentLine" &&
      above.number === first - 1;
    if (continues) paragraph?.push(...lines);
    else paragraphs.push(lines);
  }
  return paragraphs;
}

function isDocblock({ type, value }: t.Comment): boolean {
  return type === "CommentBlock" && value.startsWith("*");
}

/** The lines that are neither an example nor code that was commented out. */
function withoutCode(lines: readonly Line[]): Line[] {
  const lastCode = lines.findLastIndex(
    ({ text, comment }) => !isDocblock(comment) && CODE.test(text.replace(TAGS, "")),
  );
  let isFenced = false;
  let isExample = false;
  return lines.slice(lastCode + 1).filter(({ text }) => {
    if (text.trim().startsWith("```")) isFenced = !isFenced;
    if (/^\s*@[a-z]/.test(text) && !isFenced) isExample = /^\s*@example\b/.test(text);
    return !isFenced && !isExample;
  });
}

function isProse(line: Line, above: string, before: string, after: string): boolean {
  const rest = after.replace(LEADING_ARGUMENTS, "");
  const isCommentedOut = line.comment.type === "CommentLine" && /^\s*\/\*/.test(line.comment.value);
  if (isCommentedOut) return true;
  if (hasOnlyTags(before)) return GOES_ON.test(rest) || LEADS_UP.test(above);
  return !isDocblock(line.comment) || LEADS_UP.test(before) || !hasOnlyTags(rest);
}

function tagsOn(line: Line, above: string): WrittenTag[] {
  const { text, number, comment } = line;
  return [...text.matchAll(TAG_LIKE)].flatMap(({ 0: whole, 1: name = "", index }) => {
    const before = text.slice(0, index);
    const after = text.slice(index + whole.length);
    const isAddress = /\w$/.test(before) && /[./]/.test(name);
    if (isAddress || isProse(line, above, before, after)) return [];
    const lines = [comment.loc?.start.line ?? number, comment.loc?.end.line ?? number] as const;
    return [{ text: whole, name, line: number, after, comment: lines }];
  });
}

/** Prose, examples and code that was commented out are left out. */
export function writtenTagsIn(comments: readonly t.Comment[]): WrittenTag[] {
  return paragraphsOf(comments).flatMap((paragraph) => {
    const short = paragraph.filter(({ text }) => text.length <= LONGEST_LINE);
    if (!short.some(({ text }) => text.search(TAG_LIKE) >= 0)) return [];
    const lines = withoutCode(short);
    return lines.flatMap((line, i) => tagsOn(line, lines[i - 1]?.text ?? ""));
  });
}

/** With its invisible and look-alike characters spelt out. */
export function spellOut({ text }: WrittenTag): string {
  const escaped = text.replace(
    /[^ -~]/gu,
    (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
  return escaped === text ? text : `${text} (${escaped})`;
}
