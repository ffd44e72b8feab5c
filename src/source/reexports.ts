import type * as t from "@babel/types";
import type { ModuleModel } from "./model";
import { keyName, pathOf, targetsOf, unwrap } from "./syntax";
import { walk } from "./walk";

function required(expression: t.Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === "MemberExpression") return required(node.object);
  if (node.type !== "CallExpression" || !node.arguments[0]) return undefined;
  return pathOf(node.callee)?.join(".") === "require"
    ? keyName(node.arguments[0], true)
    : required(node.arguments[0]);
}

/** The specifier of an `import` or a `require` that binds nothing. */
function loadedForEffect(statement: t.Statement): string | undefined {
  if (statement.type === "ExpressionStatement") return required(statement.expression);
  const bindsNothing = statement.type === "ImportDeclaration" && statement.specifiers.length === 0;
  return bindsNothing ? statement.source.value : undefined;
}

/** The expressions and specifiers through which a top-level statement exports something. */
function exportedBy(statement: t.Statement): t.Node[] {
  if (statement.type === "ExportDefaultDeclaration") return [statement.declaration];
  if (statement.type === "TSExportAssignment") return [statement.expression];
  if (statement.type === "ExportNamedDeclaration")
    return statement.declaration ? [statement.declaration] : statement.specifiers;
  if (statement.type !== "ExpressionStatement") return [];
  const { expression } = statement;
  const isExports = (node: t.Node): boolean =>
    /^(?:module\.)?exports\b/.test(pathOf(node)?.join(".") ?? "");
  if (expression.type === "AssignmentExpression")
    return isExports(expression.left) ? [expression.right] : [];
  return expression.type === "CallExpression" && expression.arguments.some(isExports)
    ? expression.arguments
    : [];
}

/**
 * The specifiers of the modules whose exports this one passes on, instantiates or extends in its
 * own.
 */
export function reexportsOf({ ast }: ModuleModel): string[] {
  const imported = new Map<string, string>();
  const found = new Set<string>();
  const originOf = (node: t.Node): string | undefined => {
    if (node.type === "Identifier") return imported.get(node.name);
    return node.type === "CallExpression" ? required(node) : undefined;
  };
  for (const statement of ast.program.body) {
    if (statement.type === "ImportDeclaration" && statement.importKind !== "type") {
      for (const { local } of statement.specifiers)
        imported.set(local.name, statement.source.value);
    }
    for (const { id, init } of statement.type === "VariableDeclaration"
      ? statement.declarations
      : []) {
      const specifier = init && required(init);
      if (specifier)
        for (const target of targetsOf(id)) imported.set(keyName(target) ?? "", specifier);
    }
  }
  for (const statement of ast.program.body) {
    if (
      (statement.type === "ExportAllDeclaration" || statement.type === "ExportNamedDeclaration") &&
      statement.source
    ) {
      if (statement.exportKind !== "type") found.add(statement.source.value);
      continue;
    }
    // An index may load files only for their advise() calls.
    const loaded = loadedForEffect(statement);
    if (loaded?.startsWith(".")) found.add(loaded);
    for (const exported of exportedBy(statement)) {
      walk(exported, (node, parent) => {
        const specifier = originOf(node);
        // What is only handed to an aspect, or used in its methods, is not an aspect.
        if (
          node.type === "ClassBody" ||
          node.type === "Decorator" ||
          (parent?.type === "NewExpression" && parent.callee !== node)
        )
          return false;
        if (specifier !== undefined) found.add(specifier);
        return true;
      });
    }
  }
  return [...found];
}
