import * as t from "@babel/types";
import type { Helpers } from "./decorator-helpers";
import type { ImportedTypes } from "./imported-types";
import { voidZero } from "./tree";
import { findType } from "./type-lookup";

export interface TypeContext {
  /** The nodes around the type, outermost first. */
  enclosing: t.Node[];
  strictNullChecks: boolean;
  imports: ImportedTypes;
  helpers: Helpers;
}

/** The name of a global constructor, "undefined", or an expression whose value will tell. */
type Alternative = string | t.Expression;

const CONSTRUCTORS: Partial<Record<t.Node["type"], string>> = {
  TSVoidKeyword: "undefined",
  TSUndefinedKeyword: "undefined",
  TSNullKeyword: "undefined",
  TSNeverKeyword: "undefined",
  TSFunctionType: "Function",
  TSConstructorType: "Function",
  TSArrayType: "Array",
  TSTupleType: "Array",
  TSBooleanKeyword: "Boolean",
  BooleanLiteral: "Boolean",
  TSStringKeyword: "String",
  TSTemplateLiteralType: "String",
  StringLiteral: "String",
  TemplateLiteral: "String",
  TSNumberKeyword: "Number",
  NumericLiteral: "Number",
  TSBigIntKeyword: "BigInt",
  BigIntLiteral: "BigInt",
  TSSymbolKeyword: "Symbol",
};

/**
 * The constructor that stands for a type in decorator metadata. A union has one only if all its
 * parts agree.
 */
export function runtimeType(type: t.TSType | undefined, context: TypeContext): t.Expression {
  const alternatives = [...new Set(alternativesOf(type, context, []))];
  const [first = "undefined"] = alternatives;
  if (alternatives.length <= 1 && typeof first === "string")
    return first === "undefined" ? voidZero() : t.identifier(first);
  const values = alternatives.map((alternative) =>
    typeof alternative === "string" ? t.identifier(alternative) : alternative,
  );
  return context.helpers.call(
    "designType",
    ...values.map((value) => t.arrowFunctionExpression([], value)),
  );
}

/** `via` lists the aliases and type parameters that led here. */
function alternativesOf(
  type: t.Node | null | undefined,
  context: TypeContext,
  via: t.Node[],
): Alternative[] {
  const of = (inner: t.Node) => alternativesOf(inner, context, via);
  const ofAll = (types: t.Node[]) =>
    types.filter((part) => !addsNothing(part, context)).flatMap(of);
  switch (type?.type) {
    case undefined:
      return ["Object"];
    case "TSParenthesizedType":
      return of(type.typeAnnotation);
    case "TSLiteralType":
      return of(type.literal.type === "UnaryExpression" ? type.literal.argument : type.literal);
    case "TSTypeOperator":
      return type.operator === "readonly" ? of(type.typeAnnotation) : ["Object"];
    case "TSTypePredicate":
      return [type.asserts ? "undefined" : "Boolean"];
    case "TSUnionType":
      return ofAll(type.types);
    case "TSConditionalType":
      return ofAll([type.trueType, type.falseType]);
    case "TSIntersectionType":
      return intersectionOf(type.types, ofAll, via.length > 0);
    case "TSTypeReference":
      return referenceTo(type.typeName, context, via);
    default:
      return [CONSTRUCTORS[type!.type] ?? "Object"];
  }
}

function addsNothing({ type }: t.Node, { strictNullChecks }: TypeContext): boolean {
  return (
    type === "TSNeverKeyword" ||
    (!strictNullChecks && (type === "TSNullKeyword" || type === "TSUndefinedKeyword"))
  );
}

function intersectionOf(
  types: t.TSType[],
  ofAll: (types: t.Node[]) => Alternative[],
  isAliased: boolean,
): Alternative[] {
  if (types.some((part) => part.type === "TSNeverKeyword")) return ["undefined"];
  const parts = ofAll(types.filter((part) => part.type !== "TSUnknownKeyword"));
  // Behind an alias tsc looks at the type rather than its spelling, and sees that a branded string
  // is a string.
  const primitives = parts.filter((part) => part === "String" || part === "Number");
  return isAliased && primitives.length > 0 ? primitives : parts;
}

function referenceTo(entity: t.TSEntityName, context: TypeContext, via: t.Node[]): Alternative[] {
  const [name, ...path] = namesIn(entity);
  const found = findType(name, context.enclosing);
  const valueAt = (root: t.Expression) =>
    path.reduce<t.Expression>((object, key) => t.memberExpression(object, t.identifier(key)), root);

  if (!found && (name === "Array" || name === "ReadonlyArray")) return ["Array"];
  if (found?.kind === "constructor" && path.length === 0) return [found.name];
  if (found?.kind === "alias" && path.length === 0) {
    return via.includes(found.node)
      ? ["Object"]
      : alternativesOf(found.type, context, [...via, found.node]);
  }
  // tsc does not follow an alias to a class.
  if (via.length > 0 && found?.kind !== "enum") return ["Object"];
  if (found?.kind !== "import") return [valueAt(t.identifier(name))];
  const imported = context.imports.valueOf(found.declaration, found.specifier);
  return [imported ? valueAt(imported) : "Object"];
}

function namesIn(entity: t.TSEntityName): [string, ...string[]] {
  return entity.type === "Identifier"
    ? [entity.name]
    : [...namesIn(entity.left), entity.right.name];
}
