/** Small questions about syntax trees. */
import type * as t from "@babel/types";

type Wrapper =
  | t.TSAsExpression
  | t.TSSatisfiesExpression
  | t.TSNonNullExpression
  | t.TSTypeAssertion
  | t.TSInstantiationExpression;

export function isTypeWrapper(node: t.Node): node is Wrapper {
  return (
    node.type === "TSAsExpression" ||
    node.type === "TSSatisfiesExpression" ||
    node.type === "TSNonNullExpression" ||
    node.type === "TSTypeAssertion" ||
    node.type === "TSInstantiationExpression"
  );
}

/** The expression inside type assertions and `(0, x)`. */
export function unwrap(node: t.Node): t.Node {
  if (isTypeWrapper(node)) return unwrap(node.expression);
  if (node.type !== "SequenceExpression" || node.expressions.length !== 2) return node;
  const [first, second] = node.expressions;
  return first?.type === "NumericLiteral" && second ? unwrap(second) : node;
}

export function isFunction(node: t.Node): node is t.Function {
  return (
    node.type === "FunctionDeclaration" ||
    node.type === "FunctionExpression" ||
    node.type === "ArrowFunctionExpression" ||
    node.type === "ClassMethod" ||
    node.type === "ClassPrivateMethod" ||
    node.type === "ObjectMethod"
  );
}

export function isClass(node: t.Node): node is t.Class {
  return node.type === "ClassDeclaration" || node.type === "ClassExpression";
}

export function isMember(node: t.Node): node is t.MemberExpression | t.OptionalMemberExpression {
  return node.type === "MemberExpression" || node.type === "OptionalMemberExpression";
}

export function isField(
  node: t.Node,
): node is t.ClassProperty | t.ClassPrivateProperty | t.ClassAccessorProperty {
  return (
    node.type === "ClassProperty" ||
    node.type === "ClassPrivateProperty" ||
    node.type === "ClassAccessorProperty"
  );
}

export function isIdentifier(node: t.Node | null | undefined, name: string): boolean {
  return node?.type === "Identifier" && node.name === name;
}

export function isDirectEval(node: t.Node): node is t.CallExpression {
  return node.type === "CallExpression" && isIdentifier(node.callee, "eval");
}

export function hasUseStrict(body: t.Node): boolean {
  return (
    "directives" in body &&
    body.directives.some((directive) => directive.value.value === "use strict")
  );
}

/** The name of a property key, if it is known without running code. */
export function keyName(key: t.Node, computed = false): string | undefined {
  if (key.type === "PrivateName") return `#${key.id.name}`;
  if (key.type === "Identifier") return computed ? undefined : key.name;
  if (key.type === "StringLiteral" || key.type === "NumericLiteral" || key.type === "BigIntLiteral")
    return String(key.value);
  return key.type === "TemplateLiteral" && key.expressions.length === 0
    ? (key.quasis[0]?.value.cooked ?? undefined)
    : undefined;
}

export function memberKeyName(member: t.Node & { key: t.Node }): string | undefined {
  return keyName(member.key, "computed" in member && member.computed);
}

/** `a.b.c` as `["a", "b", "c"]`, and `this.a` as `["this", "a"]`. */
export function pathOf(expression: t.Node): string[] | undefined {
  const node = unwrap(expression);
  if (node.type === "Identifier") return [node.name];
  if (node.type === "ThisExpression") return ["this"];
  if (node.type === "TSQualifiedName") return pathOf(node.left)?.concat(node.right.name);
  if (!isMember(node)) return undefined;
  const name = keyName(node.property, node.computed);
  return name === undefined ? undefined : pathOf(node.object)?.concat(name);
}

export function calleeOf(
  node: t.CallExpression | t.OptionalCallExpression | t.TaggedTemplateExpression | t.NewExpression,
): t.Node {
  return node.type === "TaggedTemplateExpression" ? node.tag : node.callee;
}

/** The variables and properties that a pattern assigns. */
export function targetsOf(pattern: t.Node): t.Node[] {
  switch (pattern.type) {
    case "ObjectPattern":
      return pattern.properties.flatMap((property) =>
        targetsOf(property.type === "RestElement" ? property : property.value),
      );
    case "ArrayPattern":
      return pattern.elements.flatMap((element) => (element ? targetsOf(element) : []));
    case "AssignmentPattern":
      return targetsOf(pattern.left);
    case "RestElement":
      return targetsOf(pattern.argument);
    default:
      return [pattern];
  }
}

/** The `this.name` expressions that `node` assigns, if it is an assignment. */
export function assignedOnThis(node: t.Node): { name: string; target: t.MemberExpression }[] {
  if (node.type !== "AssignmentExpression") return [];
  return targetsOf(node.left).flatMap((target) => {
    if (target.type !== "MemberExpression" || target.object.type !== "ThisExpression") return [];
    const name = keyName(target.property, target.computed);
    return name === undefined ? [] : [{ name, target }];
  });
}

export function lineOf(node: t.Node): number {
  return node.loc?.start.line ?? 0;
}

/** The node as it is written in `text`. */
export function textOf({ start, end }: t.Node, text: string): string {
  return text.slice(start ?? 0, end ?? 0);
}
