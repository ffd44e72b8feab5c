import type * as t from "@babel/types";
import { isMember } from "../source/syntax";

const UNNAMED = "(intermediate value)";

function keyText(node: t.MemberExpression | t.OptionalMemberExpression): string {
  const { property, computed, optional } = node;
  if (computed && property.type !== "StringLiteral")
    return `${optional ? "?." : ""}[${calleeText(property)}]`;
  const name = property.type === "StringLiteral" ? property.value : calleeText(property);
  return `${optional ? "?." : "."}${name}`;
}

/**
 * An expression as V8 writes it in "... is not a function", where it would now quote woven code.
 */
export function calleeText(node: t.Node): string {
  if (isMember(node)) return calleeText(node.object) + keyText(node);
  switch (node.type) {
    case "Identifier":
      return node.name;
    case "PrivateName":
      return `#${node.id.name}`;
    case "ThisExpression":
      return "this";
    case "NumericLiteral":
      return String(node.value);
    case "CallExpression":
    case "OptionalCallExpression":
      return `${calleeText(node.callee)}(...)`;
    case "LogicalExpression":
      return `(${calleeText(node.left)} ${node.operator} ${calleeText(node.right)})`;
    case "SequenceExpression":
      return `(${node.expressions.map(calleeText).join(" , ")})`;
    default:
      return UNNAMED;
  }
}
