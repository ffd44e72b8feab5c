import type * as t from "@babel/types";
import { pathOf, unwrap } from "../source/syntax";

function exportedBy(statement: t.Statement): t.Node[] {
  if (statement.type === "ExportDefaultDeclaration") return [statement.declaration];
  if (statement.type === "ExportNamedDeclaration") {
    const { declaration, specifiers } = statement;
    if (declaration?.type === "VariableDeclaration")
      return declaration.declarations.flatMap(({ init }) => init ?? []);
    return specifiers.flatMap((specifier) => ("local" in specifier ? specifier.local : []));
  }
  if (statement.type !== "ExpressionStatement") return [];
  const { expression } = statement;
  const isAssignment = expression.type === "AssignmentExpression";
  return isAssignment && pathOf(expression.left)?.includes("exports") ? [expression.right] : [];
}

/** The expressions whose values a module exports: directly, by a variable, or in an object. */
export function exportedValues({ body }: t.Program): Set<t.Node> {
  const variables = new Map(
    body
      .flatMap((one) => (one.type === "VariableDeclaration" ? one.declarations : []))
      .map(({ id, init }) => [pathOf(id)?.[0], init]),
  );
  const values = new Set(body.flatMap(exportedBy).map(unwrap));
  for (const value of values) {
    const held = value.type === "Identifier" && variables.get(value.name);
    if (held) values.add(unwrap(held));
    if (value.type !== "ObjectExpression") continue;
    for (const property of value.properties)
      if (property.type === "ObjectProperty") values.add(unwrap(property.value));
  }
  return values;
}
