import * as t from "@babel/types";
import { statementsOf, unexported } from "./tree";

export type ImportSpecifier = t.ImportDeclaration["specifiers"][number];

export type FoundType =
  /** A class, or anything else that has a value of the same name. */
  | { kind: "value" }
  /** An enum whose members must be computed. */
  | { kind: "enum" }
  | { kind: "constructor"; name: string }
  /** A type alias, or a type parameter, which stands for its constraint. */
  | { kind: "alias"; node: t.Node; type: t.Node | null | undefined }
  | { kind: "import"; declaration: t.ImportDeclaration; specifier: ImportSpecifier };

/** What a name means as a type, as far as its own file says. Babel's scopes track values only. */
export function findType(name: string, enclosing: t.Node[]): FoundType | undefined {
  for (const node of enclosing.toReversed()) {
    const generics = "typeParameters" in node ? node.typeParameters : undefined;
    const parameter = t.isTSTypeParameterDeclaration(generics)
      ? generics.params.find((candidate) => candidate.name === name)
      : undefined;
    if (parameter) return { kind: "alias", node: parameter, type: parameter.constraint };

    const found = (statementsOf(node) ?? []).flatMap(
      (statement) => declaredBy(unexported(statement), name) ?? [],
    );
    // An interface may only be adding members to a class.
    if (found.length > 0) return found.find(({ kind }) => kind === "value") ?? found[0];
  }
  return undefined;
}

function declaredBy(node: t.Node, name: string): FoundType | undefined {
  if (node.type === "ImportDeclaration") {
    const specifier = node.specifiers.find(({ local }) => local.name === name);
    return specifier && { kind: "import", declaration: node, specifier };
  }
  if (!("id" in node) || !t.isIdentifier(node.id, { name })) return undefined;
  switch (node.type) {
    // A decorated class has become an expression by the time the statements after it are lowered.
    case "ClassDeclaration":
    case "ClassExpression":
      return { kind: "value" };
    case "TSImportEqualsDeclaration":
      return node.importKind === "type"
        ? { kind: "constructor", name: "Object" }
        : { kind: "value" };
    case "TSTypeAliasDeclaration":
      return { kind: "alias", node, type: node.typeAnnotation };
    case "TSInterfaceDeclaration":
      return {
        kind: "constructor",
        name: node.body.body.some((element) => t.isTSCallSignatureDeclaration(element))
          ? "Function"
          : "Object",
      };
    case "TSEnumDeclaration":
      return enumType(node);
    default:
      return undefined;
  }
}

/**
 * Decided here where possible, because the enum may be defined after the class that mentions it.
 */
function enumType({ members }: t.TSEnumDeclaration): FoundType {
  if (members.every(({ initializer }) => !initializer || t.isNumericLiteral(initializer)))
    return { kind: "constructor", name: "Number" };
  if (members.every(({ initializer }) => t.isStringLiteral(initializer)))
    return { kind: "constructor", name: "String" };
  return { kind: "enum" };
}
