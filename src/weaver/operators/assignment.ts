/**
 * Compound assignment, `++` and `--`. A target that is harmless to mention twice becomes
 * `x = add(x, value)`. The parts of any other are passed to arrow functions. The value stays
 * outside them, so it can still use `await` and `yield`.
 */
import type * as t from "@babel/types";
import { keyName } from "../../source/syntax";
import { endOf, startOf, type Rewriting } from "./rewriting";

type Target = t.Identifier | t.MemberExpression;

export function isTarget(node: t.Node): node is Target {
  return node.type === "Identifier" || node.type === "MemberExpression";
}

/** The text of an object or a key, if evaluating it again runs no code. */
function repeatablePart(rewriting: Rewriting, node: t.Node): string | undefined {
  switch (node.type) {
    case "Identifier":
      return rewriting.isVariable(node) ? node.name : undefined;
    case "ThisExpression":
    case "Super":
    case "NumericLiteral":
      return rewriting.edits.text.slice(startOf(node), endOf(node));
    default:
      return undefined;
  }
}

/** The target on one line, if evaluating its parts again runs no code. */
function repeatable(rewriting: Rewriting, target: Target): string | undefined {
  if (target.type === "Identifier") return target.name;
  // Without its parentheses, `(1).x` is a syntax error.
  if (target.object.type === "NumericLiteral") return undefined;

  const object = repeatablePart(rewriting, target.object);
  const key = target.computed
    ? repeatablePart(rewriting, target.property)
    : keyName(target.property);
  if (!object || !key) return undefined;
  return target.computed ? `${object}[${key}]` : `${object}.${key}`;
}

/**
 * Turns `object[key]` into calls that evaluate each part once, and then `body`, which is given the
 * property as text.
 */
function bindParts(
  rewriting: Rewriting,
  target: t.MemberExpression,
  body: (property: string) => string,
): void {
  const { edits, weaving } = rewriting;
  const { object, property, computed } = target;
  if (!computed) {
    weaving.wrapExpression(target, `((object) => ${body(`object.${keyName(property)}`)})(`, "");
    rewriting.replaceNext(".", endOf(object), ")");
    return edits.replace(startOf(property), endOf(property), "");
  }
  const isSuper = object.type === "Super";
  weaving.wrapExpression(
    target,
    `((object) => (key) => ${body(isSuper ? "super[key]" : "object[key]")})(`,
    "",
  );
  if (isSuper) edits.replace(startOf(object), endOf(object), "this");
  rewriting.replaceNext("[", endOf(object), ")((");
  edits.replace(endOf(target) - 1, endOf(target), "))");
}

export function rewriteAssignment(
  rewriting: Rewriting,
  node: t.AssignmentExpression,
  target: Target,
  form: string,
): void {
  const operate = rewriting.functions.callee(form);
  const text = repeatable(rewriting, target);
  rewriting.edits.wrap(startOf(node), endOf(node), "", ")");
  rewriting.keepStatementEnd(node);
  rewriting.replaceNext(node.operator, endOf(target), text ? `= ${operate}(${text},` : "(");
  if (text || target.type === "Identifier") return;

  // The old value is read before the right side is evaluated, as the language does.
  const assign = (property: string): string =>
    `((left) => (right) => ${property} = ${operate}(left, right))(${property})`;
  bindParts(rewriting, target, assign);
}

export function rewriteUpdate(
  rewriting: Rewriting,
  node: t.UpdateExpression,
  target: Target,
): void {
  const { functions, edits, weaving } = rewriting;
  const step = functions.callee(`${node.operator}a`);
  const text = repeatable(rewriting, target);
  const old = weaving.local("old");
  const givesOld = !node.prefix && rewriting.isValueUsed(node);
  /** What goes before and after the target. */
  const around = (again: string): [string, string] =>
    givesOld
      ? [`((${old}) => (`, ` = ${step}(${old}), ${old}))(${functions.callee("a++")}(${again}))`]
      : ["(", ` = ${step}(${again}))`];

  const [before, after] = text ? around(text) : ["(", ")"];
  weaving.wrapExpression(node, before, after);
  rewriting.keepStatementEnd(node);
  const operatorStart = node.prefix ? startOf(node) : endOf(node) - node.operator.length;
  edits.replace(operatorStart, operatorStart + node.operator.length, "");
  if (text || target.type === "Identifier") return;

  bindParts(rewriting, target, (property) => around(property).join(property));
}
