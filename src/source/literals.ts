import type * as t from "@babel/types";
import { memberKeyName, unwrap } from "./syntax";

/** What `literalValue` gives for an expression whose value takes running code. */
export const NOT_LITERAL = Symbol("not a literal");

/** Gives the value of a name or member expression, or `NOT_LITERAL`. */
export type LookUp = (node: t.Node) => unknown;

/* eslint-disable @typescript-eslint/no-explicit-any -- the operators apply to whichever primitives the source holds */
const BINARY: Partial<Record<string, (left: any, right: any) => unknown>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  "|": (a, b) => a | b,
  "&": (a, b) => a & b,
  "^": (a, b) => a ^ b,
};
const UNARY: Partial<Record<string, (value: any) => unknown>> = {
  "-": (a) => -a,
  "+": (a) => +a,
  "!": (a) => !a,
  "~": (a) => ~a,
  void: () => undefined,
};
/* eslint-enable @typescript-eslint/no-explicit-any */

/** Evaluates literals, arrays and objects of them, and arithmetic on them. */
export function literalValue(expression: t.Node, lookUp: LookUp = () => NOT_LITERAL): unknown {
  const node = unwrap(expression);
  const from = (
    nodes: readonly (t.Node | null)[],
    build: (values: unknown[]) => unknown,
  ): unknown => {
    const values = nodes.map((item) => (item ? literalValue(item, lookUp) : undefined));
    return values.includes(NOT_LITERAL) ? NOT_LITERAL : build(values);
  };
  switch (node.type) {
    case "StringLiteral":
    case "NumericLiteral":
    case "BooleanLiteral":
      return node.value;
    case "NullLiteral":
      return null;
    case "TemplateLiteral":
      return from(node.expressions, (values) =>
        node.quasis
          .map((quasi, i) => quasi.value.cooked + (i < values.length ? String(values[i]) : ""))
          .join(""),
      );
    case "ArrayExpression":
      return from(node.elements, (values) => values);
    case "ObjectExpression": {
      const properties = node.properties.filter(
        (property) => property.type === "ObjectProperty" && memberKeyName(property) !== undefined,
      ) as t.ObjectProperty[];
      if (properties.length < node.properties.length) return NOT_LITERAL;
      return from(
        properties.map(({ value }) => value),
        (values) =>
          Object.fromEntries(properties.map((property, i) => [memberKeyName(property), values[i]])),
      );
    }
    case "UnaryExpression":
      return from([node.argument], ([value]) =>
        (UNARY[node.operator] ?? (() => NOT_LITERAL))(value),
      );
    case "BinaryExpression":
      return from([node.left, node.right], ([left, right]) =>
        (BINARY[node.operator] ?? (() => NOT_LITERAL))(left, right),
      );
    default:
      return node.type === "Identifier" && node.name === "undefined" ? undefined : lookUp(node);
  }
}

/** The initialiser of the module's top-level `const` of that name. */
export function topLevelConstant(program: t.Program, name: string): t.Expression | undefined {
  for (const statement of program.body) {
    const declaration =
      statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
    if (declaration?.type !== "VariableDeclaration" || declaration.kind !== "const") continue;
    const found = declaration.declarations.find(
      ({ id }) => id.type === "Identifier" && id.name === name,
    );
    if (found) return found.init ?? undefined;
  }
  return undefined;
}
