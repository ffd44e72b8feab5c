/**
 * Compound assignment, `++` and `--`. A target that is harmless to mention twice becomes
 * `x = add(x, value)`. The parts of any other are passed to arrow functions. The value stays
 * outside them, so it can still use `await` and `yield`.
 */
import type * as t from "@babel/types";
import { keyName } from "../../source/syntax";
import type { Rewriting } from "./rewriting";

type Target = t.Identifier | t.MemberExpression;

export function isTarget(node: t.Node): node is Target {
  return node.type === "Identifier" || node.type === "MemberExpression";
}

/** The target on one line, if evaluating its parts again runs no code. */
function repeatable(rewriting: Rewriting, target: Target): string | undefined {
  if (target.type === "Identifier") return target.name;
  const textOf = (node: t.Node): string | undefined => {
    if (node.type === "Identifier") return rewriting.isVariable(node) ? node.name : undefined;
    return /^(?:ThisExpression|Super|NumericLiteral)$/.test(node.type)
      ? rewriting.edits.text.slice(node.start!, node.end!)
      : undefined;
  };
  const object = target.object.type === "NumericLiteral" ? undefined : textOf(target.object);
  const key = target.computed ? textOf(target.property) : keyName(target.property);
  return object && key && (target.computed ? `${object}[${key}]` : `${object}.${key}`);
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
  const { edits } = rewriting;
  const { object, property, computed } = target;
  if (!computed) {
    rewriting.weaving.wrapExpression(
      target,
      `((object) => ${body(`object.${keyName(property)}`)})(`,
      "",
    );
    rewriting.replaceNext(".", object.end!, ")");
    return edits.replace(property.start!, property.end!, "");
  }
  const isSuper = object.type === "Super";
  rewriting.weaving.wrapExpression(
    target,
    `((object) => (key) => ${body(isSuper ? "super[key]" : "object[key]")})(`,
    "",
  );
  if (isSuper) edits.replace(object.start!, object.end!, "this");
  rewriting.replaceNext("[", object.end!, ")((");
  edits.replace(target.end! - 1, target.end!, "))");
}

export function rewriteAssignment(
  rewriting: Rewriting,
  node: t.AssignmentExpression,
  target: Target,
  form: string,
): void {
  const operate = rewriting.functions.callee(form);
  const text = repeatable(rewriting, target);
  rewriting.edits.wrap(node.start!, node.end!, "", ")");
  rewriting.keepStatementEnd(node);
  rewriting.replaceNext(node.operator, target.end!, text ? `= ${operate}(${text},` : "(");
  if (!text)
    bindParts(
      rewriting,
      target as t.MemberExpression,
      (property) => `((left) => (right) => ${property} = ${operate}(left, right))(${property})`,
    );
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
  rewriting.weaving.wrapExpression(node, before, after);
  rewriting.keepStatementEnd(node);
  const at = node.prefix ? node.start! : node.end! - 2;
  edits.replace(at, at + 2, "");
  if (!text)
    bindParts(rewriting, target as t.MemberExpression, (property) =>
      around(property).join(property),
    );
}
