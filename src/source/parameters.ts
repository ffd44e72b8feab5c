import type * as t from "@babel/types";
import type { ParameterModel } from "./model";
import { isIdentifier, targetsOf, textOf } from "./syntax";

/** The text of a type annotation, without white space. */
export function typeText(annotation: t.Node | null | undefined, text: string): string | undefined {
  if (annotation?.type !== "TSTypeAnnotation") return undefined;
  return textOf(annotation.typeAnnotation, text).replace(/\s/g, "");
}

/** A parameter's name, or for a pattern its variables in brackets. */
export function parameterName(target: t.Node): string {
  if (target.type === "Identifier") return target.name;
  const names = targetsOf(target).map(parameterName).join(", ");
  return target.type === "ObjectPattern" ? `{ ${names} }` : `[${names}]`;
}

/** A parameter without its default or its dots. */
export function targetOf(parameter: t.Node): t.Node {
  if (parameter.type === "AssignmentPattern") return parameter.left;
  return parameter.type === "RestElement" ? parameter.argument : parameter;
}

export function readParameters(node: t.Function, text: string): ParameterModel[] {
  return (node.params as t.Node[])
    .filter((param) => !isIdentifier(param, "this"))
    .map((param) => {
      const inner = param.type === "TSParameterProperty" ? param.parameter : param;
      const target = targetOf(inner);
      const typed = (inner.type === "RestElement" ? inner : target) as t.Identifier;
      return {
        name: parameterName(target),
        node: param,
        isRest: inner.type === "RestElement",
        isOptional: target !== inner || typed.optional === true,
        defaultValue: inner.type === "AssignmentPattern" ? inner.right : undefined,
        type: typeText(typed.typeAnnotation, text),
      };
    });
}
