import type { PluginObj } from "@babel/core";
import * as t from "@babel/types";
import type { RunPlugins } from "./babel-pass";
import { unwrapParameterProperties } from "./class-fields";
import { lowerExperimentalDecorators } from "./experimental-decorators";
import type { FreshName } from "./fresh-names";
import { lowerExportAssignment, provideRequire, requiredSpecifiers } from "./import-equals";
import { lowerNamespaces } from "./namespaces";
import type { TypeScriptOptions } from "./options";
import { redirectPlugin, type Redirects } from "./redirects";
import { unexported } from "./tree";

export interface Lowering {
  options: TypeScriptOptions;
  /** Whether the result will run as CommonJS. */
  isCommonJs: boolean;
  run: RunPlugins;
  fresh: FreshName;
}

/**
 * Removes all that is TypeScript's own. Babel erases types and compiles enums; the rest it does
 * unlike tsc, or not at all.
 */
export function lowerTypeScript(input: t.File, lowering: Lowering): t.File {
  const { options, isCommonJs, run, fresh } = lowering;
  const redirects: Redirects = new Map();
  let file = input;

  dropShadowedImports(file.program);
  unwrapParameterProperties(file);
  lowerNamespaces(file, redirects, fresh);
  if (options.experimentalDecorators)
    lowerExperimentalDecorators(file.program, redirects, lowering);
  if (redirects.size > 0) file = run(file, redirectPlugin(redirects));

  defineAmbientConstEnums(file.program);
  t.traverseFast(file, putEnumsInBlock);
  lowerExportAssignment(file.program, isCommonJs);
  const required = requiredSpecifiers(file.program);
  file = run(file, smoothTheWay, [
    require("@babel/plugin-transform-typescript"),
    {
      allowDeclareFields: true,
      onlyRemoveTypeImports: options.verbatimModuleSyntax,
      jsxPragma: options.jsxFactory,
      jsxPragmaFrag: options.jsxFragmentFactory,
    },
  ]);
  if (!isCommonJs) provideRequire(file.program, required, fresh);
  if (options.alwaysStrict && file.program.sourceType !== "module") makeStrict(file.program);
  return file;
}

const smoothTheWay: PluginObj = {
  // The TypeScript plugin compiles `import x = require()` only where it sees that `require` will
  // exist.
  pre(file) {
    (file as unknown as Map<string, string>).set("@babel/plugin-transform-modules-*", "commonjs");
  },
  visitor: {
    // It also prints a warning about `export default aGlobal`, unless the name is inside an
    // expression.
    Program({ node, scope }) {
      for (const statement of node.body) {
        if (
          statement.type !== "ExportDefaultDeclaration" ||
          statement.declaration.type !== "Identifier"
        )
          continue;
        const { name } = statement.declaration;
        const isDeclared =
          scope.hasOwnBinding(name) ||
          node.body.some((other) => declaresType(unexported(other), name));
        if (!isDeclared) statement.declaration = t.tsNonNullExpression(statement.declaration);
      }
    },
  },
};

function declaresType(node: t.Node, name: string): boolean {
  return t.isTypeScript(node) && "id" in node && t.isIdentifier(node.id, { name });
}

/** tsc inlines the members of a `declare const enum`, so nothing else will define them. */
function defineAmbientConstEnums(program: t.Program): void {
  for (const statement of program.body) {
    const declaration = unexported(statement);
    if (declaration.type !== "TSEnumDeclaration" || !declaration.const || !declaration.declare)
      continue;
    declaration.declare = false;
    if (statement.type === "ExportNamedDeclaration") statement.exportKind = "value";
  }
}

/**
 * An import can share its name with a variable only if it is a type, but Babel takes the two for a
 * duplicate.
 */
function dropShadowedImports(program: t.Program): void {
  const values = program.body
    .map(unexported)
    .filter((node) => t.isVariableDeclaration(node) || t.isFunctionDeclaration(node));
  const names = new Set(values.flatMap((node) => Object.keys(t.getOuterBindingIdentifiers(node))));
  program.body = program.body.filter((statement) => {
    if (statement.type !== "ImportDeclaration" || statement.specifiers.length === 0) return true;
    statement.specifiers = statement.specifiers.filter(({ local }) => !names.has(local.name));
    return statement.specifiers.length > 0;
  });
}

/** Babel refuses an enum directly in a `case` or a static block. */
function putEnumsInBlock(node: t.Node): void {
  const statements =
    node.type === "SwitchCase" ? node.consequent : node.type === "StaticBlock" ? node.body : [];
  if (statements.some((statement) => t.isTSEnumDeclaration(statement)))
    statements.push(t.blockStatement(statements.splice(0)));
}

function makeStrict(program: t.Program): void {
  if (program.directives.some(({ value }) => value.value === "use strict")) return;
  program.directives.unshift(t.directive(t.directiveLiteral("use strict")));
}
