/**
 * Istanbul counts certain nodes, and only where they have a location. Weaving reshapes some of
 * them, so these steps give it back what it would have counted in the file.
 */
import type * as t from "@babel/types";
import { isFunction } from "../source/syntax";
import { eachChild } from "../source/walk";

/** The node of the file that each node of woven code stands for. */
export type Origins = Map<t.Node, t.Node>;

function returnOf(argument: t.Expression): t.BlockStatement {
  return { type: "BlockStatement", directives: [], body: [{ type: "ReturnStatement", argument }] };
}

/**
 * Where an arrow function has become an inner one, the added one around it is what a variable or
 * field holds.
 */
function moveToOuterArrows(node: t.Node, origins: Origins, outer?: t.Node): void {
  const origin = origins.get(node);
  const isArrow = node.type === "ArrowFunctionExpression";
  if (isArrow && origin && outer) {
    origins.set(outer, origin).delete(node);
    if (node.body.type !== "BlockStatement") node.body = returnOf(node.body);
    countExpressionBody(node, origin, origins);
    return eachChild(node, (child) => moveToOuterArrows(child, origins));
  }

  const isAdded =
    isArrow && !origin && node.body.type === "BlockStatement" && !origins.has(node.body);
  const enclosing = origin ? undefined : outer;
  eachChild(node, (child) => moveToOuterArrows(child, origins, isAdded ? node : enclosing));
}

/** An arrow function's expression counts as a statement, and is now what the last one returns. */
function countExpressionBody(node: t.Function, origin: t.Node, origins: Origins): void {
  if (!isFunction(origin) || origin.body.type === "BlockStatement") return;
  const last = node.body.type === "BlockStatement" ? node.body.body.at(-1) : undefined;
  if (last?.type === "ReturnStatement") origins.set(last, origin.body);
}

function valueOf(node: t.Node): t.Node | null | undefined {
  if (node.type === "VariableDeclarator") return node.init;
  return node.type === "ClassProperty" || node.type === "ClassPrivateProperty"
    ? node.value
    : undefined;
}

/** `{ 0: <pattern> }`, which takes its value from an array. */
function firstItemPattern(value: t.AssignmentPattern): t.ObjectPattern {
  const key: t.NumericLiteral = { type: "NumericLiteral", value: 0 };
  const property: t.ObjectProperty = {
    type: "ObjectProperty",
    key,
    value,
    computed: false,
    shorthand: false,
  };
  return { type: "ObjectPattern", properties: [property] };
}

/**
 * A default counts as a branch. Weaving has made a statement of it, `if (b === void 0) b = 1` or
 * `var { c } = $argument !== void 0 ? $argument : {}`, which becomes a default again here.
 */
function restoreDefault(
  statement: t.Statement,
  written: t.AssignmentPattern,
  origins: Origins,
): void {
  const asDefault = (left: t.Node, right: t.Expression): t.ObjectPattern => {
    const pattern = { type: "AssignmentPattern", left, right } as t.AssignmentPattern;
    origins.set(pattern, written);
    return firstItemPattern(pattern);
  };
  if (statement.type === "IfStatement" && statement.consequent.type === "ExpressionStatement") {
    const assignment = statement.consequent.expression as t.AssignmentExpression;
    assignment.left = asDefault(assignment.left, assignment.right);
    assignment.right = { type: "ArrayExpression", elements: [] };
  } else if (statement.type === "VariableDeclaration") {
    const declarator = statement.declarations[0] as t.VariableDeclarator;
    const { consequent, alternate } = declarator.init as t.ConditionalExpression;
    declarator.id = asDefault(declarator.id, alternate);
    declarator.init = { type: "ArrayExpression", elements: [consequent] };
  }
}

/** Whether an added statement is what weaving made of a parameter's default. */
function givesDefault(statement: t.Statement): boolean {
  if (statement.type === "IfStatement") {
    const { consequent } = statement;
    return (
      consequent.type === "ExpressionStatement" &&
      consequent.expression.type === "AssignmentExpression"
    );
  }
  const value =
    statement.type === "VariableDeclaration" ? statement.declarations[0]?.init : undefined;
  return value?.type === "ConditionalExpression";
}

function restoreFunction(node: t.Function, origin: t.Function, origins: Origins): void {
  if (!origins.has(node.body)) origins.set(node.body, origin.body);
  const statements = node.body.type === "BlockStatement" ? node.body.body : [];
  const added = statements.filter((statement) => !origins.has(statement));
  // Without a guard, it is as it was written or has become an inner function.
  if (!added.some(({ type }) => type === "IfStatement")) return;

  countExpressionBody(node, origin, origins);
  const defaults = (origin.params as t.Node[]).filter(
    (param) => param.type === "AssignmentPattern",
  );
  added.filter(givesDefault).forEach((statement, i) => {
    const written = defaults[i];
    if (written) restoreDefault(statement, written, origins);
  });
}

export function restoreCountedNodes(program: t.Program, origins: Origins): void {
  moveToOuterArrows(program, origins);
  for (const [node, origin] of [...origins]) {
    if (isFunction(node) && isFunction(origin)) restoreFunction(node, origin, origins);
    // A value counts as a statement, whatever has been put around it.
    const value = valueOf(node);
    const written = valueOf(origin);
    if (value && written && !origins.has(value)) origins.set(value, written);
  }
}
