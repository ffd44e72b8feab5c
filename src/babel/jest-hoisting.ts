import type * as t from "@babel/types";
import { walk } from "../source/walk";

/** By the names that Jest looks for unless told otherwise. */
export function isTestFile(path: string): boolean {
  return /[\\/]__tests__[\\/]|[\\/.](?:test|spec)\.[cm]?[jt]sx?$/.test(path);
}

/**
 * Undoes the weaving of a call of one of `jest`'s methods: `0, (...)(jest).mock()` is `jest.mock()`
 * again.
 */
function closeCallSite(statement: t.ExpressionStatement): void {
  const { expression } = statement;
  const call =
    expression.type === "SequenceExpression" && !expression.expressions[0]!.loc
      ? expression.expressions[1]
      : undefined;
  let link = call;
  while (link?.type === "CallExpression" && link.callee.type === "MemberExpression") {
    const { object } = link.callee;
    const wrapped =
      object.type === "CallExpression" && object.callee.type === "ConditionalExpression"
        ? object.arguments[0]
        : undefined;
    if (wrapped?.type === "Identifier" && wrapped.name === "jest") {
      link.callee.object = wrapped;
      statement.expression = call!;
    }
    link = object as t.Expression;
  }
}

/**
 * Jest moves `jest.mock` above the imports, but only if it is written just so and its factory uses
 * no outer names but `mock...`.
 */
export function keepMocksHoistable({ program }: t.File): void {
  const sites: t.Identifier[] = [];
  let usesJest = false;
  walk(program, (node) => {
    if (node.type === "ExpressionStatement") closeCallSite(node);
    if (node.type !== "Identifier") return;
    usesJest ||= node.name === "jest";
    if (/^\$weft_\w{10}(?:_\d+)?$/.test(node.name)) sites.push(node);
  });
  if (usesJest) for (const site of sites) site.name = `mock${site.name}`;
}
