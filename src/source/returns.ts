/** Finds the function that returns a value, and the key under which it does. */
import type * as t from "@babel/types";
import { variableIn } from "./borrowed";
import { alternativesOf, type Spot } from "./in-place";
import { isFunction, memberKeyName } from "./syntax";
import { walk } from "./walk";

export interface Returned {
  readonly factory: t.Function;
  /** It is a property of the object that the factory returns. */
  readonly key?: string;
}

const CONTAINS_STATEMENTS = /Statement$|^SwitchCase$|^CatchClause$/;

function functionAround({ parent }: Spot): t.Function | undefined {
  for (let outer = parent; outer; outer = outer.parent)
    if (isFunction(outer.node)) return outer.node;
  return undefined;
}

function resultsOf({ body }: t.Function): t.Node[] {
  const results: t.Node[] = [];
  const add = (value: t.Node): void => {
    const alternatives = alternativesOf(value);
    if (alternatives.length === 0) results.push(value);
    alternatives.forEach(add);
  };
  walk(body, (node) => {
    if (node.type === "ReturnStatement" && node.argument) add(node.argument);
    return CONTAINS_STATEMENTS.test(node.type);
  });
  return results;
}

const returnedVariables = new WeakMap<t.Function, Map<string, Returned>>();

/** The variables in `return a` and `return { a, key: b }`. */
function variablesReturnedBy(factory: t.Function): Map<string, Returned> {
  let variables = returnedVariables.get(factory);
  if (variables) return variables;
  returnedVariables.set(factory, (variables = new Map()));
  for (const result of resultsOf(factory)) {
    if (result.type === "Identifier") variables.set(result.name, { factory });
    if (result.type !== "ObjectExpression") continue;
    for (const property of result.properties) {
      const variable = variableIn(property);
      const key = property.type === "ObjectProperty" ? memberKeyName(property) : undefined;
      if (variable !== undefined && key !== undefined) variables.set(variable, { factory, key });
    }
  }
  return variables;
}

/** How the function around `at` returns its variable of that name. */
export function returnOfVariable(name: string, at: Spot): Returned | undefined {
  const factory = functionAround(at);
  return factory && variablesReturnedBy(factory).get(name);
}

/** How the value is returned: at once, or through the variable that it is declared as. */
export function returnOf(value: Spot): Returned | undefined {
  const { node } = value;
  const parent = value.parent?.node;
  if (node.type === "FunctionDeclaration" && node.id) return returnOfVariable(node.id.name, value);
  if (parent?.type === "VariableDeclarator" && parent.id.type === "Identifier")
    return returnOfVariable(parent.id.name, value);
  const isResult =
    parent?.type === "ReturnStatement" ||
    (parent?.type === "ArrowFunctionExpression" && parent.body === node);
  const factory = isResult ? functionAround(value) : undefined;
  return factory && { factory };
}
