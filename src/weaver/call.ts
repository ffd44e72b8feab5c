/**
 * Opens a call site. Only the callee is wrapped, so arguments, optional chains and the order of
 * evaluation stay as written.
 */
import type { SiteDetails } from "../pointcut/site-record";
import type { CallModel } from "../source/model";
import { calleeOf, isMember, keyName } from "../source/syntax";
import { siteFunction, type Weaving } from "./weaving";

export function openCall(
  weaving: Weaving,
  site: string,
  node: CallModel["node"],
  via: "call" | "apply" | undefined,
): SiteDetails {
  const callee = calleeOf(node);
  if (callee.type === "Import") {
    weaving.wrapExpression(
      callee,
      `${siteFunction(site, "callee")}((specifier, options) => `,
      "(specifier, options))",
    );
    return { is: "call" };
  }
  if (!isMember(callee)) {
    weaving.wrapExpression(callee, `${siteFunction(site, "callee")}(`, ")");
    return { is: "call" };
  }

  weaving.wrapExpression(callee.object, `${siteFunction(site, "receiver")}(`, ")");
  // The wrapper ends an optional chain, so the next link has to be optional itself.
  if (callee.type === "OptionalMemberExpression" && !callee.optional) {
    weaving.edits.insert(
      weaving.edits.find(callee.computed ? "[" : ".", callee.object.end!),
      callee.computed ? "?." : "?",
    );
  }
  return { is: "call", key: keyName(callee.property, callee.computed), via };
}
