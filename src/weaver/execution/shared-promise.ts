/**
 * After-advice has to subscribe to a promise, and cannot see who has done so already. The source
 * sometimes shows that somebody has, or that it is another's job.
 */
import type * as t from "@babel/types";
import { isMember, keyName, pathOf } from "../../source/syntax";
import type { Subject } from "./subject";

/** The receiver in `promise.catch(...)`, `then` or `finally`, as text. */
function subscribedIn(call: t.Node): string | undefined {
  if (!("callee" in call) || !isMember(call.callee)) return undefined;
  const method = keyName(call.callee.property, call.callee.computed);
  const subscribes = method === "then" || method === "catch" || method === "finally";
  return subscribes ? pathOf(call.callee.object)?.join(".") : undefined;
}

/** Whether a promise that the function returns is looked after, whatever its caller does. */
export function sharesPromise({ node, scope: { calls, returned } }: Subject): boolean {
  if (node.async || node.generator || returned.length === 0) return false;
  // With no call it can make no promise, and can only hand back one that it found.
  if (calls.length === 0) return true;
  const subscribed = calls.flatMap((call) => subscribedIn(call) ?? []);
  return (
    subscribed.length > 0 &&
    returned.every((value) => subscribed.includes(pathOf(value)?.join(".") ?? ""))
  );
}
