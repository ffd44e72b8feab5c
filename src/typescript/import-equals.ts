import * as t from "@babel/types";
import type { FreshName } from "./fresh-names";
import { assign, declare, member, unexported } from "./tree";

/** `export = x` takes effect last, wherever it is written, and tsc drops it from an ES module. */
export function lowerExportAssignment(program: t.Program, isCommonJs: boolean): void {
  const statement = program.body.find((node) => node.type === "TSExportAssignment");
  if (!statement) return;
  program.body.splice(program.body.indexOf(statement), 1);
  if (isCommonJs && !namesOnlyTypes(statement.expression, program)) {
    program.body.push(assign(member("module", "exports"), statement.expression));
  }
}

function namesOnlyTypes(expression: t.Expression, program: t.Program): boolean {
  if (expression.type !== "Identifier") return false;
  const { name } = expression;
  const nodes = program.body.map(unexported);
  const isType = (node: t.Node) =>
    (t.isTSInterfaceDeclaration(node) || t.isTSTypeAliasDeclaration(node)) && node.id.name === name;
  const isValue = (node: t.Node) =>
    name in t.getOuterBindingIdentifiers(node) ||
    (t.isTSEnumDeclaration(node) && node.id.name === name);
  return nodes.some(isType) && !nodes.some((node) => !isType(node) && isValue(node));
}

/** Where the specifier of each `import x = require("specifier")` is. */
export function requiredSpecifiers(program: t.Program): Set<t.Node["loc"]> {
  const locations = new Set<t.Node["loc"]>();
  for (const node of program.body.map(unexported)) {
    if (
      node.type === "TSImportEqualsDeclaration" &&
      node.moduleReference.type === "TSExternalModuleReference"
    ) {
      locations.add(node.moduleReference.expression.loc);
    }
  }
  return locations;
}

/**
 * Gives those imports a `require` to call in an ES module, under a name that the module's own code
 * cannot see.
 */
export function provideRequire(
  program: t.Program,
  specifiers: Set<t.Node["loc"]>,
  fresh: FreshName,
): void {
  if (specifiers.size === 0) return;
  const [create, name] = [fresh("_createRequire"), fresh("_require")];
  t.traverseFast(program, (node) => {
    if (node.type === "CallExpression" && specifiers.has(node.arguments[0]?.loc))
      node.callee = t.identifier(name);
  });
  const url = t.memberExpression(
    t.metaProperty(t.identifier("import"), t.identifier("meta")),
    t.identifier("url"),
  );
  program.body.unshift(
    t.importDeclaration(
      [t.importSpecifier(t.identifier(create), t.identifier("createRequire"))],
      t.stringLiteral("node:module"),
    ),
    declare("const", name, t.callExpression(t.identifier(create), [url])),
  );
}
