import * as t from "@babel/types";

/** A deep copy that shares `loc` objects, by which a node is recognised as an original. */
export function copy<T extends t.Node>(node: T): T {
  const result = { ...node } as Record<string, unknown>;
  if (node.extra) result.extra = { ...node.extra };
  for (const key of t.VISITOR_KEYS[node.type] ?? []) {
    const child = result[key] as t.Node | (t.Node | null)[] | null | undefined;
    if (Array.isArray(child)) result[key] = child.map((item) => item && copy(item));
    else if (child) result[key] = copy(child);
  }
  return result as T;
}

export function contains(root: t.Node, test: (node: t.Node) => boolean): boolean {
  let found = false;
  t.traverseFast(root, (node) => {
    found ||= test(node);
  });
  return found;
}

/** The statements directly in a node, for the nodes that can hold declarations. */
export function statementsOf(node: t.Node): t.Statement[] | undefined {
  switch (node.type) {
    case "Program":
    case "BlockStatement":
    case "StaticBlock":
      return node.body;
    case "SwitchCase":
      return node.consequent;
    default:
      return undefined;
  }
}

/** What a statement declares, whether or not it exports it. */
export function unexported(statement: t.Statement): t.Node {
  const isExport =
    statement.type === "ExportNamedDeclaration" || statement.type === "ExportDefaultDeclaration";
  return (isExport && statement.declaration) || statement;
}

export function assign(
  target: t.AssignmentExpression["left"],
  value: t.Expression,
): t.ExpressionStatement {
  return t.expressionStatement(t.assignmentExpression("=", target, value));
}

export function declare(
  kind: "var" | "let" | "const",
  name: string,
  value?: t.Expression,
): t.VariableDeclaration {
  return t.variableDeclaration(kind, [t.variableDeclarator(t.identifier(name), value)]);
}

export function member(object: string, property: string): t.MemberExpression {
  return t.memberExpression(t.identifier(object), t.identifier(property));
}

export function voidZero(): t.Expression {
  return t.unaryExpression("void", t.numericLiteral(0));
}

export function constructorOf(body: t.ClassBody): t.ClassMethod | undefined {
  return body.body.find((element) => t.isClassMethod(element, { kind: "constructor" })) as
    t.ClassMethod | undefined;
}

/** Leaves a note for a later step. It goes in `extra` because the tree is copied between steps. */
export function mark<T extends t.Node>(node: T, note: string): T {
  node.extra = { ...node.extra, [note]: true };
  return node;
}
