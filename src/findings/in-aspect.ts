/** Advice that is written in an aspect file, and that the file itself shows to have no effect. */
import type { AspectFile } from "../pointcut/declarations";
import { MEMBER_TAGS } from "../source/aspect-tags";
import type { ModuleModel } from "../source/model";
import { intendedTag } from "../pointcut/tag-spelling";
import type { Finding } from "./finding";
import { spellOut, writtenTagsIn } from "./written-tags";

/** With or without its brackets and quotes. */
const POINTCUT_FOLLOWS = /^[\s:=({]*(?:["'`“‘]|[@!]*[\w>-]+\()/;

function extraArguments(file: string, { adviseCalls }: AspectFile): Finding[] {
  return adviseCalls
    .filter(({ hasExtraArguments }) => hasExtraArguments)
    .map(({ line }) => ({
      code: "idle-advice",
      file,
      line,
      message: "advise() takes a pointcut and one object, and ignores what follows them",
      remedy: 'Put the advice and its "order" in one object, or call advise() once for each.',
    }));
}

/** Those that are spelt as they should be have been refused already. */
function misspeltAdvice({ ast, source }: ModuleModel, { aspects }: AspectFile): Finding[] {
  const read = new Set(aspects.flatMap(({ members }) => members.map(({ line }) => line)));
  return writtenTagsIn(ast.comments ?? []).flatMap((tag): Finding[] => {
    const name = intendedTag(tag.name, MEMBER_TAGS);
    if (name === undefined || read.has(tag.line) || !POINTCUT_FOLLOWS.test(tag.after)) return [];
    return [
      {
        code: "idle-advice",
        file: source.file,
        line: tag.line,
        message: `${spellOut(tag)} is not read as advice here, so it never runs`,
        remedy:
          `Write @${name}("...") at the start of a line, directly above a member of an @Aspect ` +
          "class.",
      },
    ];
  });
}

export function findingsInAspect(model: ModuleModel, declared: AspectFile): Finding[] {
  return [...extraArguments(model.source.file, declared), ...misspeltAdvice(model, declared)];
}
