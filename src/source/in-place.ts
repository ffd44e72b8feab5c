/**
 * Follows a function that is written in place outwards, through the calls and literals around it.
 */
import type * as t from "@babel/types";
import { passesOnInitialValue } from "./compiled-functions";
import type { Invocation } from "./model";
import { givesSameObject } from "./naming";
import { oneOf } from "./one-of";
import { isFunction, isMember, isTypeWrapper, keyName, memberKeyName, unwrap } from "./syntax";

/** A node with the way back to the program. */
export interface Spot {
  readonly node: t.Node;
  readonly parent?: Spot;
}

/** One move outwards, to an expression that contains or continues the previous one. */
type Step =
  | { readonly as: "same" | "element" | "property" | "awaited"; readonly to: Spot }
  | { readonly as: "argument" | "receiver"; readonly to: Spot; readonly call: Invocation };

/** The language's own functions that use a callback, and never give it back in a wrapper. */
const CONSUMING_METHODS = oneOf(`
  map flatMap filter find findLast findIndex findLastIndex forEach some every reduce reduceRight
  sort toSorted replace replaceAll then catch finally
`);
const CONSUMING_FUNCTIONS = /^(?:set(?:Timeout|Interval|Immediate)|queueMicrotask|Promise)$/;
const ROUTING_METHODS = /^(?:get|post|put|patch|delete|head|options|all|use)$/;
/** What compilers hand the body of an async function to. Nobody wrote that callback. */
const COMPILER_HELPERS = /^__(?:awaiter|generator|async|asyncGenerator)$/;

/** `ancestors` ends with the node's parent. */
export function spotOf(node: t.Node, ancestors: readonly t.Node[]): Spot {
  let parent: Spot | undefined;
  for (const ancestor of ancestors) parent = { node: ancestor, parent };
  return { node, parent };
}

export function ancestorsOf(spot: Spot): t.Node[] {
  const ancestors: t.Node[] = [];
  for (let outer = spot.parent; outer; outer = outer.parent) ancestors.push(outer.node);
  return ancestors.reverse();
}

export function isInvocation(node: t.Node): node is Invocation {
  return (
    node.type === "CallExpression" ||
    node.type === "OptionalCallExpression" ||
    node.type === "NewExpression"
  );
}

function calledName({ callee }: Invocation): string {
  const node = unwrap(callee);
  return (isMember(node) ? keyName(node.property, node.computed) : keyName(node)) ?? "";
}

function consumesCallback(call: Invocation): boolean {
  const isMethod = isMember(unwrap(call.callee));
  return (isMethod ? CONSUMING_METHODS : CONSUMING_FUNCTIONS).test(calledName(call));
}

/** `router.get("/a", fn)` gives back the router, which in Express is a function but no wrapper. */
function addsRoute(call: Invocation): boolean {
  const [first] = call.arguments;
  const hasPath = first !== undefined && keyName(first, true)?.startsWith("/") === true;
  return hasPath && isMember(call.callee) && ROUTING_METHODS.test(calledName(call));
}

/** `a` in `a.b()`. */
function receiverOf({ callee }: Invocation): t.Node | undefined {
  return isMember(callee) ? callee.object : undefined;
}

/** The parts of an expression whose value may be its own, such as the branches of `a ? b : c`. */
export function alternativesOf(node: t.Node): readonly t.Node[] {
  if (isTypeWrapper(node)) return [node.expression];
  switch (node.type) {
    case "ConditionalExpression":
      return [node.consequent, node.alternate];
    case "LogicalExpression":
      return [node.left, node.right];
    case "SequenceExpression":
      return node.expressions.slice(-1);
    case "SpreadElement":
      return [node.argument];
    case "CallExpression":
      if (givesSameObject(node)) return node.arguments;
      return node.arguments.filter((argument) => passesOnInitialValue(node, argument));
    default:
      return [];
  }
}

function stepFrom({ node, parent }: Spot): Step | undefined {
  if (!parent) return undefined;
  const outer = parent.node;
  if (alternativesOf(outer).includes(node)) return { as: "same", to: parent };
  if (isInvocation(outer)) {
    const isPassed = outer.callee !== node && !COMPILER_HELPERS.test(calledName(outer));
    return isPassed ? { as: "argument", to: parent, call: outer } : undefined;
  }
  if (outer.type === "ArrayExpression") return { as: "element", to: parent };
  if (outer.type === "AwaitExpression") return { as: "awaited", to: parent };
  if (outer.type === "ObjectExpression") return { as: "property", to: parent };

  const to = parent.parent;
  if (!to) return undefined;
  if (outer.type === "ObjectProperty")
    return outer.value === node ? { as: "property", to } : undefined;
  if (!isInvocation(to.node) || to.node.callee !== outer || receiverOf(to.node) !== node)
    return undefined;
  if (calledName(to.node) === "bind" && isFunction(node)) return { as: "same", to };
  return { as: "receiver", to, call: to.node };
}

function partsOf(node: t.Node): readonly (t.Node | null)[] {
  if (isInvocation(node)) return node.arguments;
  if (node.type === "ArrayExpression") return node.elements;
  return node.type === "ObjectExpression" ? node.properties : [];
}

function containsFunction(node: t.Node | null | undefined, inObjects: boolean): boolean {
  if (!node) return false;
  if (isFunction(node)) return true;
  const contains = (part: t.Node | null | undefined): boolean => containsFunction(part, inObjects);
  if (node.type === "ObjectProperty") return contains(node.value);
  if (node.type === "ObjectExpression" && !inObjects) return false;
  if (!isInvocation(node))
    return alternativesOf(node).some(contains) || partsOf(node).some(contains);
  return !consumesCallback(node) && (node.arguments.some(contains) || contains(receiverOf(node)));
}

const lastParts = new WeakMap<t.Node, t.Node | null>();

/**
 * The argument, element or property with the last function that is written in place. One in an
 * object counts only if there is no other, since `wrap(fn, { onError() {} })` is about `fn`.
 */
function lastFunctionIn(node: t.Node): t.Node | null {
  let last = lastParts.get(node);
  if (last === undefined) {
    const parts = partsOf(node);
    const direct = parts.filter((part) => containsFunction(part, false));
    last =
      direct.find((part) => part && "key" in part && memberKeyName(part) === "handler") ??
      direct.at(-1) ??
      parts.findLast((part) => containsFunction(part, true)) ??
      null;
    lastParts.set(node, last);
  }
  return last;
}

/** Whether the expression that `step` leads to has no later function than the one in `from`. */
function staysLast(from: Spot, step: Step): boolean {
  if (step.as === "same" || step.as === "awaited") return true;
  if (step.as === "receiver") return lastFunctionIn(step.call) === null;
  const last = lastFunctionIn(step.to.node);
  return last === from.node || last === from.parent?.node;
}

/** The calls that the function is an argument of, innermost first. */
export function callsAround(fn: Spot): Invocation[] {
  const calls: Invocation[] = [];
  for (let spot = fn, step = stepFrom(spot); step; spot = step.to, step = stepFrom(spot)) {
    if (step.as === "awaited") break;
    if (step.as === "receiver" && (calls.length === 0 || !staysLast(spot, step))) break;
    if (step.as === "argument") calls.push(step.call);
    if ("call" in step && consumesCallback(step.call)) break;
  }
  return calls;
}

/** The outermost expression that is still the same value. */
export function outermost(start: Spot): Spot {
  const step = stepFrom(start);
  return step?.as === "same" ? outermost(step.to) : start;
}

export interface Value {
  readonly spot: Spot;
  /** The outermost call on the way there, if there is one. */
  readonly wrapper?: t.CallExpression | t.OptionalCallExpression;
}

/** The expression that stands for the function: `wrap(wrap(fn))` in `const a = wrap(wrap(fn))`. */
export function valueAround(fn: Spot): Value {
  let value: Value = { spot: fn };
  for (let spot = fn, step = stepFrom(spot); step; spot = step.to, step = stepFrom(spot)) {
    if (step.as === "property" || step.as === "awaited" || !staysLast(spot, step)) break;
    if ("call" in step) {
      const { call } = step;
      const continuesWrapper = step.as === "argument" || value.wrapper !== undefined;
      if (!continuesWrapper || call.type === "NewExpression") break;
      if (consumesCallback(call) || addsRoute(call)) break;
      value = { spot: step.to, wrapper: call };
    } else if (step.as === "same" && value.spot === spot) {
      value = { ...value, spot: step.to };
    }
  }
  return value;
}

/** The dot in `.post(fn)`, as something that a comment can stand before. */
function dotOf({ callee }: Invocation, text: string): t.Node[] {
  if (!isMember(callee) || callee.computed) return [];
  return [{ ...callee.property, start: text.lastIndexOf(".", callee.property.start ?? 0) }];
}

/**
 * The nodes above which a tag marks the function. If the marks reach the top of an expression,
 * that is `top`, and a tag above its declaration or statement counts too.
 */
export function anchorsAround(fn: Spot, text: string): { anchors: t.Node[]; top?: Spot } {
  const anchors: t.Node[] = [];
  // A tag above an object literal is about the object, unless a call is made with it.
  let isInObject = false;
  let spot = fn;
  for (let step = stepFrom(spot); step; spot = step.to, step = stepFrom(spot)) {
    // A chain's first link starts where the whole chain does.
    if (!isInObject && step.as !== "receiver") anchors.push(spot.node);
    if (!isInObject && spot.parent?.node.type === "ObjectProperty") anchors.push(spot.parent.node);
    if (!staysLast(spot, step)) return { anchors };
    if (step.as === "property") isInObject = true;
    if (step.as === "argument") {
      isInObject = false;
      anchors.push(...dotOf(step.call, text));
    }
  }
  return isInObject ? { anchors } : { anchors, top: spot };
}
