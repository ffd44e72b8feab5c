/**
 * Turns each operator that could meet an object into a call: `x + y` becomes `add(x, y)`, with the
 * operands where they stood.
 */
import type * as t from "@babel/types";
import { walk } from "../../source/walk";
import { runtimeOf } from "../table";
import type { Weaving } from "../weaving";
import { isTarget, rewriteAssignment, rewriteUpdate } from "./assignment";
import { canOverload, OperatorFunctions } from "./functions";
import { endOf, Rewriting, startOf } from "./rewriting";

/** Whether the syntax alone shows that the value is no object. */
function isPrimitive(node: t.Node): boolean {
  if (node.type === "BinaryExpression")
    return (
      !canOverload(`a ${node.operator} b`) || (isPrimitive(node.right) && isPrimitive(node.left))
    );
  if (node.type === "UnaryExpression")
    return !canOverload(`${node.operator}a`) || isPrimitive(node.argument);
  return /^(?:String|Numeric|BigInt|Boolean|Null|Template)Literal$/.test(node.type);
}

type Hint = "string" | "number";

const HINTS = new Map<string, Hint>([
  ["String", "string"],
  ["Number", "number"],
]);

/** The conversion that a call of the global `String` or `Number` asks for. */
function hintOf(rewriting: Rewriting, { callee }: t.CallExpression): Hint | undefined {
  if (callee.type !== "Identifier") return undefined;
  const hint = HINTS.get(callee.name);
  return hint && !rewriting.isVariable(callee) ? hint : undefined;
}

function convert(rewriting: Rewriting, node: t.Node | undefined, hint: Hint): void {
  if (node && node.type !== "SpreadElement" && !isPrimitive(node))
    rewriting.weaving.wrapExpression(node, `${rewriting.functions.callee(hint)}(`, ")");
}

function rewrite(rewriting: Rewriting, node: t.Node, parent: t.Node | undefined): void {
  const { functions, edits } = rewriting;
  switch (node.type) {
    case "BinaryExpression":
      if (isPrimitive(node)) return;
      rewriting.weaving.wrapExpression(node, `${functions.callee(`a ${node.operator} b`)}(`, ")");
      rewriting.keepStatementEnd(node);
      return rewriting.replaceNext(node.operator, endOf(node.left), ",");
    case "UnaryExpression":
      if (node.operator === "+") return convert(rewriting, node.argument, "number");
      if (isPrimitive(node)) return;
      rewriting.weaving.wrapExpression(node, functions.callee(`${node.operator}a`), ")");
      return edits.replace(startOf(node), startOf(node) + 1, "(");
    case "AssignmentExpression": {
      const form = `a ${node.operator.slice(0, -1)} b`;
      if (canOverload(form) && isTarget(node.left))
        rewriteAssignment(rewriting, node, node.left, form);
      return;
    }
    case "UpdateExpression":
      if (isTarget(node.argument)) rewriteUpdate(rewriting, node, node.argument);
      return;
    case "TemplateLiteral":
      if (parent?.type === "TaggedTemplateExpression" && parent.quasi === node) return;
      return node.expressions.forEach((part) => convert(rewriting, part, "string"));
    case "CallExpression": {
      const hint = hintOf(rewriting, node);
      if (hint) convert(rewriting, node.arguments[0], hint);
    }
  }
}

/**
 * Call it after the join points are opened, whose wrappers go outside. Returns the declarations
 * that the module now needs.
 */
export function overloadOperators(weaving: Weaving): string[] {
  const functions = new OperatorFunctions(weaving);
  const rewriting = new Rewriting(weaving, functions);
  walk(weaving.runnable.ast.program, (node, parent) => rewrite(rewriting, node, parent));
  return functions.declarations(runtimeOf(weaving));
}
