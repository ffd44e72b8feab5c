/** The parents that `@DeclareParents` adds, which count for `Base+` like any other. */
import { WeftError } from "../errors";
import type { Pointcut } from "../pointcut/tree";
import { pathOf } from "../source/syntax";
import type { Codebase } from "./codebase";

export interface Introduction {
  readonly pointcut: Pointcut;
  /** The names written in the field. */
  readonly names: readonly string[];
}

export function introductionsOf(codebase: Codebase): Introduction[] {
  return codebase.project.catalogue.modules.flatMap(({ path, aspects }) =>
    aspects.flatMap((aspect) =>
      aspect.members.flatMap(({ kind, name, pointcut }) => {
        const model = kind === "parents" ? codebase.at(path).model() : undefined;
        if (!model || model instanceof WeftError) return [];
        const value = model.types
          .find((type) => type.name === aspect.name)
          ?.fields.find((field) => field.name === name)?.value;
        const classes = value?.type === "ArrayExpression" ? value.elements : [value];
        return [
          { pointcut, names: classes.flatMap((node) => (node && pathOf(node)?.slice(-1)) ?? []) },
        ];
      }),
    ),
  );
}
