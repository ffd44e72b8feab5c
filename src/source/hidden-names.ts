/**
 * Follows the name of a decorator or an interface through imports, to what other files call it and
 * to the interfaces that it extends there.
 */
import type * as t from "@babel/types";
import type { ModuleModel } from "./model";
import { synonymsIn } from "./synonyms";
import { keyName, pathOf } from "./syntax";

/** Gives the module that `specifier` names from `importer`, or undefined to go no further. */
export type ModuleFinder = (specifier: string, importer: ModuleModel) => ModuleModel | undefined;

function defaultNameOf(declaration: t.Node): string | undefined {
  if ("id" in declaration) return declaration.id ? keyName(declaration.id) : undefined;
  return pathOf(declaration)?.at(-1);
}

class Search {
  readonly found = new Set<string>();
  private readonly asked = new Map<ModuleModel, Set<string>>();

  constructor(private readonly find: ModuleFinder) {}

  private isNew(module: ModuleModel, question: string): boolean {
    const asked = this.asked.get(module) ?? new Set();
    const isNew = !asked.has(question);
    this.asked.set(module, asked.add(question));
    return isNew;
  }

  local(module: ModuleModel, written: string): void {
    const imports = module.ast.program.body.filter((node) => node.type === "ImportDeclaration");
    for (const name of synonymsIn(module.ast).withMeanings([written])) {
      if (!this.isNew(module, `local ${name}`)) continue;
      this.found.add(name);
      for (const statement of imports) this.imported(module, statement, name);
    }
  }

  private imported(module: ModuleModel, statement: t.ImportDeclaration, name: string): void {
    for (const specifier of statement.specifiers) {
      const { local, type } = specifier;
      if (type === "ImportNamespaceSpecifier") {
        if (module.text.includes(`${local.name}.${name}`))
          this.from(module, statement.source, name);
      } else if (local.name === name) {
        const imported = type === "ImportSpecifier" ? keyName(specifier.imported) : "default";
        this.from(module, statement.source, imported);
      }
    }
  }

  private from(importer: ModuleModel, source: t.StringLiteral, name: string | undefined): void {
    const module = this.find(source.value, importer);
    if (!module || name === undefined || !this.isNew(module, `export ${name}`)) return;
    for (const statement of module.ast.program.body) this.exported(module, statement, name);
  }

  private exported(module: ModuleModel, statement: t.Statement, name: string): void {
    if (statement.type === "ExportAllDeclaration" && name !== "default")
      this.from(module, statement.source, name);
    if (statement.type === "ExportDefaultDeclaration" && name === "default") {
      const declared = defaultNameOf(statement.declaration);
      if (declared !== undefined) this.local(module, declared);
    }
    if (statement.type !== "ExportNamedDeclaration") return;
    const { declaration, specifiers, source } = statement;
    if (declaration && declares(declaration, name)) this.local(module, name);
    for (const specifier of specifiers) {
      if (specifier.type !== "ExportSpecifier" || keyName(specifier.exported) !== name) continue;
      if (name !== "default") this.found.add(name);
      if (source) this.from(module, source, keyName(specifier.local));
      else this.local(module, specifier.local.name);
    }
  }
}

function declares(declaration: t.Declaration, name: string): boolean {
  const parts =
    declaration.type === "VariableDeclaration" ? declaration.declarations : [declaration];
  return parts.some((part) => defaultNameOf(part) === name);
}

/** The names that `known` lead to in other files, and that are not among them. */
export function namesBehind(
  known: readonly string[],
  module: ModuleModel,
  find: ModuleFinder,
): string[] {
  const search = new Search(find);
  for (const name of known) search.local(module, name);
  return [...search.found].filter((name) => !known.includes(name));
}
