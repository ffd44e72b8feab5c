/**
 * Tags in a file that is out of scope though nobody said so, such as a package of the workspace or
 * compiled output beside `appDir`. Such a file is never parsed.
 */
import type * as t from "@babel/types";
import { dirname } from "node:path";
import type { Scope } from "../config/scope";
import type { Finding } from "../findings/finding";
import type { Plan } from "../pointcut/declarations";
import { mayMatch } from "../pointcut/may-match";
import { targetsOf } from "../pointcut/targets";
import { extensionOf } from "../source/source-file";
import { isDocumentationTag } from "../pointcut/tag-spelling";

const COMMENT = /\/\*([^]*?)\*\/|^[ \t]*\/\/(.*)/gm;
const DECORATOR = /^[ \t]*@([\w$]+)/;

/** Whether the file's text is worth looking at. */
export function mayBeOverlooked(plan: Plan, scope: Scope, path: string): boolean {
  return targetsOf(plan).tags.length > 0 && scope.overlooks(path);
}

function commentsIn(text: string): t.Comment[] {
  let line = 1;
  let counted = 0;
  const lineAt = (position: number): { line: number } => {
    for (; counted < position; counted++) if (text[counted] === "\n") line++;
    return { line };
  };
  return [...text.matchAll(COMMENT)].map(({ 0: whole, 1: block, 2: rest, index }) => {
    const loc = { start: lineAt(index), end: lineAt(index + whole.length) };
    const type = block === undefined ? "CommentLine" : "CommentBlock";
    return { type, value: block ?? rest, loc } as t.Comment;
  });
}

function tagsIn(text: string): { name: string; line: number }[] {
  const { writtenTagsIn } =
    require("../findings/written-tags") as typeof import("../findings/written-tags");
  const decorators = text.split("\n").flatMap((line, index) => {
    const name = DECORATOR.exec(line)?.[1];
    return name === undefined ? [] : [{ name, line: index + 1 }];
  });
  return [...writtenTagsIn(commentsIn(text)), ...decorators];
}

/** At most one finding, at the first tag that a pointcut would select by. */
export function overlookedTags(plan: Plan, scope: Scope, path: string, text: string): Finding[] {
  if (!mayBeOverlooked(plan, scope, path) || !targetsOf(plan).mentionsTag(text)) return [];
  const { selectsBy } = require("../findings/marks") as typeof import("../findings/marks");
  const { withoutSilenced } =
    require("../findings/silenced") as typeof import("../findings/silenced");
  const { file, module } = scope.nameOf(path);
  const location = { module, extension: extensionOf(path) };
  const pointcuts = plan.pointcuts.filter((pointcut) => mayMatch(pointcut, location, text));
  const tag = tagsIn(text).find(
    ({ name }) => !isDocumentationTag(name) && pointcuts.some((one) => selectsBy(one, name)),
  );
  if (!tag) return [];
  const folder = /^[./]*$/.test(dirname(file)) ? file : dirname(file);
  const finding: Finding = {
    code: "out-of-scope",
    file,
    line: tag.line,
    message: `this file has @${tag.name}, but is outside "appDir", so no advice runs in it`,
    remedy: `Add "${folder}" to "includePaths", or to "excludePaths" if that is meant.`,
  };
  return withoutSilenced([finding], text);
}
