/** A selected tag whose arguments do not reach the advice as they were meant. */
import { isDocumentationTag } from "../pointcut/tag-spelling";
import type { Finding } from "./finding";
import type { Mark } from "./marks";
import type { Subject } from "./subject";
import type { WrittenTag } from "./written-tags";

/** As in `@Audited (for the regulator)`. */
const REMARK_IN_BRACKETS = /^[ \t]+\([^"'`“‘=]*(?:\)|$)/;
const WITHOUT_BRACKETS = /^[ \t]*[:=]?[ \t]*(?:["'“‘（]|\[["'])/;

function faultOf({ tag }: Mark, after: string): string | undefined {
  if (tag.malformed && !REMARK_IN_BRACKETS.test(after))
    return "cannot be read, so advice gets their text as one string";
  return WITHOUT_BRACKETS.test(after) ? "are not in brackets, so advice gets none" : undefined;
}

export function unreadArguments(
  { model }: Subject,
  marks: readonly Mark[],
  written: readonly WrittenTag[],
): Finding[] {
  const rests = new Map(written.map(({ line, name, after }) => [`${line} ${name}`, after]));
  return marks.flatMap((mark): Finding[] => {
    const { name, line } = mark.tag;
    const after = rests.get(`${line} ${name}`) ?? "";
    const fault = isDocumentationTag(name) ? undefined : faultOf(mark, after);
    if (fault === undefined) return [];
    return [
      {
        code: "tag-arguments",
        file: model.source.file,
        line,
        message: `the arguments of @${name} ${fault}`,
        remedy: `Write literals, with straight quotes, as in @${name}("text", 1, key=[true]).`,
      },
    ];
  });
}
