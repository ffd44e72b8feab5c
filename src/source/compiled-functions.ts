/**
 * Finds functions in the wrappers that tsc puts around them in order to apply standard decorators.
 */
import type * as t from "@babel/types";
import { keyName, memberKeyName, pathOf } from "./syntax";

function isCallOf(node: t.Node | undefined, helper: string): node is t.CallExpression {
  return node?.type === "CallExpression" && pathOf(node.callee)?.at(-1) === helper;
}

/**
 * A field's value becomes `__runInitializers(this, list, value)`, and the next field's
 * `(__runInitializers(...), value)`.
 */
export function passesOnInitialValue(parent: t.Node, child: t.Node): boolean {
  // esbuild keeps a function's name with `__name(value, "name")`.
  const named = isCallOf(parent, "__name") ? parent.arguments[0] : undefined;
  if (named === child) return true;
  if (parent.type !== "SequenceExpression")
    return isCallOf(parent, "__runInitializers") && parent.arguments[2] === child;
  return (
    parent.expressions.at(-1) === child &&
    parent.expressions.slice(0, -1).every((step) => isCallOf(step, "__runInitializers"))
  );
}

/** Whether the context that `__esDecorate` is given has `static: true`. */
export function isStaticContext(context: t.Node | undefined): boolean {
  return (
    context?.type === "ObjectExpression" &&
    context.properties.some(
      (entry) =>
        entry.type === "ObjectProperty" &&
        memberKeyName(entry) === "static" &&
        entry.value.type === "BooleanLiteral" &&
        entry.value.value,
    )
  );
}

/**
 * A decorated `#method` becomes `__esDecorate(this, d = { value: __setFunctionName(function () {},
 * "#method") }, list, { static })`.
 */
export function decoratedPrivateMethod(
  ancestors: readonly t.Node[],
): { name: string; isStatic: boolean } | undefined {
  const naming = ancestors.at(-1);
  const property = ancestors.at(-2);
  const decorating = ancestors.at(-5);
  if (
    !isCallOf(naming, "__setFunctionName") ||
    !isCallOf(decorating, "__esDecorate") ||
    property?.type !== "ObjectProperty" ||
    memberKeyName(property) !== "value"
  )
    return undefined;
  const name = naming.arguments[1] && keyName(naming.arguments[1], true);
  const context = decorating.arguments[3];
  if (name === undefined || context?.type !== "ObjectExpression") return undefined;
  return { name, isStatic: isStaticContext(context) };
}
