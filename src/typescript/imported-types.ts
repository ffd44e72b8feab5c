import * as t from "@babel/types";
import type { Helpers } from "./decorator-helpers";
import { copy, declare, member } from "./tree";
import type { ImportSpecifier } from "./type-lookup";
import type { Lowering } from "./typescript";

export interface ImportedTypes {
  /**
   * An expression for whatever value an imported name has, or undefined if it was imported with
   * `type`.
   */
  valueOf(declaration: t.ImportDeclaration, specifier: ImportSpecifier): t.Expression | undefined;
  /** Adds the imports that those expressions need. */
  addTo(program: t.Program): void;
}

/**
 * Metadata needs the classes among imported types, and one file cannot tell them from interfaces.
 * Importing a missing name is fatal in an ES module, but reading it from the module's namespace is
 * not, so that is how they are reached.
 */
export function importedTypes(
  helpers: Helpers,
  { options, isCommonJs, fresh }: Lowering,
): ImportedTypes {
  const namespaces = new Map<t.Statement, string>();

  function load(declaration: t.ImportDeclaration, name: string): t.Statement {
    const source = t.stringLiteral(declaration.source.value);
    if (isCommonJs) return declare("const", name, helpers.call("requireIfPresent", source));
    const statement = t.importDeclaration([t.importNamespaceSpecifier(t.identifier(name))], source);
    statement.attributes = declaration.attributes?.map(copy);
    return statement;
  }

  return {
    valueOf(declaration, specifier) {
      if (
        declaration.importKind === "type" ||
        t.isImportSpecifier(specifier, { importKind: "type" })
      )
        return undefined;
      if (options.verbatimModuleSyntax) return t.identifier(specifier.local.name);

      if (!namespaces.has(declaration)) namespaces.set(declaration, fresh("_types"));
      const name = namespaces.get(declaration)!;
      if (specifier.type === "ImportNamespaceSpecifier") return t.identifier(name);
      const imported =
        specifier.type === "ImportSpecifier" ? specifier.imported : t.identifier("default");
      const key = imported.type === "Identifier" ? imported.name : imported.value;
      const isPlain = t.isValidIdentifier(key, false);
      const value = isPlain
        ? member(name, key)
        : t.memberExpression(t.identifier(name), t.stringLiteral(key), true);
      return isCommonJs && key === "default"
        ? t.conditionalExpression(member(name, "__esModule"), value, t.identifier(name))
        : value;
    },

    addTo(program) {
      program.body = program.body.flatMap((statement) => {
        const name = namespaces.get(statement);
        return name ? [statement, load(statement as t.ImportDeclaration, name)] : statement;
      });
    },
  };
}
