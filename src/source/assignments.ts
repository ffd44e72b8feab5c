/** Takes apart the patterns and assignments that give a variable its value. */
import type * as t from "@babel/types";
import { isIdentifier, memberKeyName } from "./syntax";

/**
 * The part of `value` that `pattern` gives to the variable `name`. `select` takes a property of a
 * value, whatever kind of description that is.
 */
export function destructure<Value>(
  pattern: t.Node,
  name: string,
  value: Value | undefined,
  select: (object: Value | undefined, key: string | undefined) => Value | undefined,
): Value | undefined {
  if (pattern.type === "AssignmentPattern") return destructure(pattern.left, name, value, select);
  if (pattern.type !== "ObjectPattern") return isIdentifier(pattern, name) ? value : undefined;
  return pattern.properties
    .filter((part) => part.type === "ObjectProperty")
    .map((part) => destructure(part.value, name, select(value, memberKeyName(part)), select))
    .find(Boolean);
}

/** `=`, `||=` and `??=`, which all leave the value on the right as it is. */
export function isPlainAssignment(node: t.Node): node is t.AssignmentExpression {
  return node.type === "AssignmentExpression" && /^(?:\|\||\?\?)?=$/.test(node.operator);
}

/** Compilers set every export to `void 0` before they give it its value. */
export function isPlaceholder(write: t.Node): boolean {
  if (write.type !== "AssignmentExpression") return false;
  const { right } = write;
  return isPlaceholder(right) || (right.type === "UnaryExpression" && right.operator === "void");
}
