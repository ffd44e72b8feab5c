/**
 * Turns each operator that could meet an object into a call: `x + y` becomes `add(x, y)`, with the
 * operands where they stood.
 */
import type * as t from "@babel/types";
import { isIdentifier } from "../../source/syntax";
import { walk } from "../../source/walk";
import { runtimeOf } from "../table";
import type { Weaving } from "../weaving";
import { isTarget, rewriteAssignment, rewriteUpdate } from "./assignment";
import { canOverload, OperatorFunctions } from "./functions";
import { Rewriting } from "./rewriting";

function isPrimitive(node: t.Node): boolean {
  if (node.type === "BinaryExpression")
    return (
      !canOverload(`a ${node.operator} b`) || (isPrimitive(node.right) && isPrimitive(node.left))
    );
  if (node.type === "UnaryExpression")
    return !canOverload(`${node.operator}a`) || isPrimitive(node.argument);
  return /^(?:String|Numeric|BigInt|Boolean|Null|Template)Literal$/.test(node.type);
}

function convert(rewriting: Rewriting, node: t.Node | undefined, hint: "string" | "number"): void {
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
      return rewriting.replaceNext(node.operator, node.left.end!, ",");
    case "UnaryExpression":
      if (node.operator === "+") return convert(rewriting, node.argument, "number");
      if (isPrimitive(node)) return;
      rewriting.weaving.wrapExpression(node, functions.callee(`${node.operator}a`), ")");
      return edits.replace(node.start!, node.start! + 1, "(");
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
      const hint = isIdentifier(node.callee, "String")
        ? "string"
        : isIdentifier(node.callee, "Number")
          ? "number"
          : undefined;
      if (hint && !rewriting.isVariable(node.callee as t.Identifier))
        convert(rewriting, node.arguments[0], hint);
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
