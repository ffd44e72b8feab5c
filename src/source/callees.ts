/** Describes a call that a function is passed to, as it is written. */
import type * as t from "@babel/types";
import type { Signature } from "../pointcut/shadow";
import { isInvocation } from "./in-place";
import { literalValue, NOT_LITERAL } from "./literals";
import type { Invocation } from "./model";
import { displayKey } from "./naming";
import { isFunction, isMember, pathOf, unwrap } from "./syntax";

const MAX_LABEL = 100;

/** The values of the arguments, with `undefined` for those that are not literals. */
export function literalArguments(call: Invocation): unknown[] {
  return call.arguments
    .map((argument) => literalValue(argument))
    .map((value) => (value === NOT_LITERAL ? undefined : value));
}

function takesFunction(node: t.Node): boolean {
  if (isFunction(node)) return true;
  return isInvocation(node) && node.arguments.map(unwrap).some(takesFunction);
}

/**
 * Leaves out the links of a chain that were given a function themselves, so that each route of
 * `router.get("/a", f).post("/b", g)` is on `router`.
 */
function receiverText(receiver: t.Node, text: string): string {
  let node = unwrap(receiver);
  while (isInvocation(node) && takesFunction(node)) {
    const callee = unwrap(node.callee);
    if (!isMember(callee)) break;
    node = unwrap(callee.object);
  }
  return calleeText(node, text);
}

/** `router.get`, or `app.route("/a").get`. */
export function calleeText(callee: t.Node, text: string): string {
  const node = unwrap(callee);
  if (isInvocation(node)) return callText(node, text);
  if (node.type === "Super") return "super";
  if (!isMember(node)) return pathOf(node)?.join(".") ?? "(...)";
  const key = displayKey(node.property, node.computed, text);
  return receiverText(node.object, text) + (key.startsWith("[") ? key : `.${key}`);
}

/** `router.get("/tags")`: the callee, and the first argument if that is a string. */
export function callText(call: Invocation, text: string): string {
  const [first] = call.arguments;
  const value = first && literalValue(first);
  const label = typeof value === "string" ? JSON.stringify(value.slice(0, MAX_LABEL)) : "";
  return `${calleeText(call.callee, text)}(${label})`;
}

/** What a chain of calls starts from: `router` in `router.route("/a").get(f)`. */
function startOfChain(receiver: t.Node): string[] | undefined {
  let node = unwrap(receiver);
  while (isInvocation(node)) {
    const callee = unwrap(node.callee);
    node = isMember(callee) ? unwrap(callee.object) : callee;
  }
  return pathOf(node);
}

/** The ways in which a pointcut may spell the callee without knowing where it comes from. */
export function writtenSignatures(call: Invocation, text: string): Signature[] {
  const callee = unwrap(call.callee);
  // In `wrap(options)(fn)` it is `wrap` that the reader sees being given the function.
  if (isInvocation(callee)) return writtenSignatures(callee, text);
  if (!isMember(callee)) return [{ name: calleeText(callee, text) }];
  const name = displayKey(callee.property, callee.computed, text);
  const path = startOfChain(callee.object) ?? [""];
  const receivers = new Set([path.join("."), path.at(-1)]);
  return [...receivers].map((className) => ({ className, name }));
}
