/** Finds tags that a pointcut selects by, but that stand where they mark nothing. */
import { WeftError } from "../../errors";
import { hasWildcard } from "../../pointcut/names";
import { nodesOf, type Pointcut } from "../../pointcut/tree";
import { TAG_LINE } from "../../source/annotations";
import type { ModuleModel } from "../../source/model";
import type { Codebase } from "../codebase";
import type { Problem } from "./problem";

const HINT =
  "Put it at the start of a line, directly above a named function, a class or a member. A callback, or a method of an unnamed object, is not a join point.";

/** Tags in lower case, such as `@deprecated`, document all sorts of things. */
function tagsIn(pointcuts: readonly Pointcut[]): string[] {
  return [
    ...new Set(pointcuts.flatMap(nodesOf).flatMap((node) => ("names" in node ? node.names : []))),
  ].filter((name) => !hasWildcard(name) && /^\p{Lu}/u.test(name));
}

function strayIn(
  { ast, types, functions }: ModuleModel,
  tags: readonly string[],
): { name: string; line: number }[] {
  const attached = new Set(
    [...types, ...functions, ...types.flatMap(({ fields }) => fields)]
      .flatMap(({ annotations }) => annotations)
      .map(({ name, line }) => `${name} ${line}`),
  );
  return (ast.comments ?? [])
    .filter(({ type, value }) =>
      type === "CommentBlock" ? value[0] === "*" : TAG_LINE.test(value),
    )
    .flatMap(({ value, loc }) =>
      value.split(/\r\n?|\n/).flatMap((text, i) =>
        [...text.matchAll(/(?<![^\s*/])@([\p{ID_Continue}$]+)/gu)].map(([, name]) => ({
          name: name!,
          line: loc!.start.line + i,
        })),
      ),
    )
    .filter(({ name, line }) => tags.includes(name) && !attached.has(`${name} ${line}`));
}

export function checkTags({
  files,
  project: {
    catalogue: { plan },
  },
}: Codebase): Problem[] {
  const tags = tagsIn([...plan.pointcuts, ...plan.introductions]);
  return files.flatMap((file) => {
    const text = String(file.text());
    const model = tags.some((tag) => text.includes(`@${tag}`)) ? file.model() : undefined;
    return !model || model instanceof WeftError
      ? []
      : strayIn(model, tags).map(({ name, line }): Problem => ({
          severity: "warning",
          code: "stray-tag",
          file: file.file,
          line,
          message: `@${name} marks nothing here, so no advice runs for it`,
          hints: [HINT],
        }));
  });
}
