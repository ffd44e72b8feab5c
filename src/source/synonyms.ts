/** The other names that a file gives to a decorator or an interface. */
import type * as t from "@babel/types";
import type { AnnotationModel } from "./model";
import { keyName, memberKeyName, pathOf } from "./syntax";

/** `name` stands for `meaning`, or is an interface that includes it. */
type Link = readonly [name: string | undefined, meaning: string | undefined];

function lastName(node: t.Node | null | undefined): string | undefined {
  return node ? pathOf(node)?.at(-1) : undefined;
}

/** The types that something which has the type `node` also has, as they are written. */
export function includedTypes(node: t.Node): t.Node[] {
  switch (node.type) {
    case "TSInterfaceDeclaration":
      return (node.extends ?? []).flatMap(includedTypes);
    case "ClassDeclaration":
    case "ClassExpression":
      return (node.implements ?? []).flatMap(includedTypes).concat(node.superClass ?? []);
    case "TSTypeAliasDeclaration":
    case "TSParenthesizedType":
      return includedTypes(node.typeAnnotation);
    case "TSIntersectionType":
      return node.types.flatMap(includedTypes);
    case "TSExpressionWithTypeArguments":
      return [node.expression];
    case "TSTypeReference":
      return [node.typeName];
    default:
      return [];
  }
}

/** `const a = b.c` and `const { c: a } = b`. */
function linksOfVariable({ id, init }: t.VariableDeclarator): Link[] {
  if (id.type !== "ObjectPattern") return [[keyName(id), lastName(init)]];
  return id.properties
    .filter((property) => property.type === "ObjectProperty")
    .map((property) => [keyName(property.value), memberKeyName(property)]);
}

function linksOf(node: t.Node | null | undefined): Link[] {
  switch (node?.type) {
    case "Program":
    case "TSModuleBlock":
      return node.body.flatMap(linksOf);
    case "TSModuleDeclaration":
      return linksOf(node.body);
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return linksOf(node.declaration);
    case "ImportDeclaration":
      return node.specifiers.flatMap(linksOf);
    case "ImportSpecifier":
      return [[node.local.name, keyName(node.imported)]];
    case "TSImportEqualsDeclaration":
      return [[node.id.name, lastName(node.moduleReference)]];
    case "VariableDeclaration":
      return node.kind === "const" ? node.declarations.flatMap(linksOfVariable) : [];
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
    case "ClassDeclaration":
      return includedTypes(node).map((type) => [node.id?.name, lastName(type)]);
    default:
      return [];
  }
}

export class Synonyms {
  private readonly meanings = new Map<string, string[]>();
  /** From what a module exports to what this one imports it as. */
  private readonly localNames = new Map<string, string[]>();

  constructor(program: t.Program) {
    const imports = program.body.filter(({ type }) => type === "ImportDeclaration");
    for (const link of linksOf(program)) record(this.meanings, link);
    for (const [local, imported] of imports.flatMap(linksOf))
      record(this.localNames, [imported, local]);
  }

  /** The names, followed by all that they stand for or extend. */
  withMeanings(names: readonly string[]): string[] {
    const all = new Set(names);
    for (const name of all) this.meanings.get(name)?.forEach((meaning) => all.add(meaning));
    return [...all];
  }

  /** What else a decorator is called. A docblock tag is only text, and has no other name. */
  ofAnnotation({ name, nodes }: AnnotationModel): string[] {
    if (!nodes) return [];
    return this.withMeanings([name, ...(this.localNames.get(name) ?? [])]).slice(1);
  }
}

function record(links: Map<string, string[]>, [from, to]: Link): void {
  if (from === undefined || to === undefined || from === to || to === "default") return;
  links.set(from, [...(links.get(from) ?? []), to]);
}

const known = new WeakMap<t.Program, Synonyms>();

export function synonymsIn({ program }: t.File): Synonyms {
  const synonyms = known.get(program) ?? new Synonyms(program);
  known.set(program, synonyms);
  return synonyms;
}
