/** A tag in a comment that marks nothing: it is misspelt, or stands where no tag is read. */
import { matchesName } from "../pointcut/names";
import { targetsOf } from "../pointcut/targets";
import { intendedTag, isDocumentationTag } from "../pointcut/tag-spelling";
import type { Finding } from "./finding";
import type { Mark } from "./marks";
import type { Subject } from "./subject";
import { spellOut, type WrittenTag } from "./written-tags";

const WHERE_TAGS_GO =
  "Put it at the start of a line, with a space after it, directly above a function with a " +
  "body, a class or a member.";

export function unreadTags(
  { model, plan }: Subject,
  marks: readonly Mark[],
  written: readonly WrittenTag[],
): Finding[] {
  const { tags, tagNames } = targetsOf(plan);
  const read = new Set(marks.map(({ tag }) => `${tag.line} ${tag.name}`));
  const isReadIn = ({ comment: [first, last] }: WrittenTag, name: string): boolean => {
    for (let line = first; line <= last; line++) if (read.has(`${line} ${name}`)) return true;
    return false;
  };
  return written.flatMap((tag): Finding[] => {
    const isSelected = tags.some(({ names }) => matchesName(names, tag.name));
    const name = isSelected ? tag.name : intendedTag(tag.name, tagNames);
    if (name === undefined || isReadIn(tag, name)) return [];
    const place = { file: model.source.file, line: tag.line };
    if (tag.text !== `@${name}`) {
      const message = `${spellOut(tag)} is not @${name}, so no pointcut sees it`;
      return [{ code: "misspelt-tag", ...place, message, remedy: `Write @${name}.` }];
    }
    if (isDocumentationTag(name)) return [];
    const message = `@${name} marks nothing here, so no pointcut sees it`;
    return [{ code: "stray-tag", ...place, message, remedy: WHERE_TAGS_GO }];
  });
}
