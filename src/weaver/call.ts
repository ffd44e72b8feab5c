/**
 * Opens a call site. Only the callee is wrapped, so arguments, optional chains and the order of
 * evaluation stay as written.
 */
import type { SiteDetails } from "../pointcut/site-record";
import type { CallModel } from "../source/model";
import { calleeOf, isMember, keyName } from "../source/syntax";
import { calleeText } from "./callee-text";
import { endAt } from "./edits";
import { siteFunction } from "./snippets";
import type { Weaving } from "./weaving";

export function openCall(
  weaving: Weaving,
  site: string,
  node: CallModel["node"],
  via: "call" | "apply" | undefined,
): SiteDetails {
  const callee = calleeOf(node);
  const optional = (node.type === "OptionalCallExpression" && node.optional) || undefined;
  const details = { is: "call", text: calleeText(callee), optional } as const;
  if (callee.type === "Import") {
    weaving.wrapExpression(
      callee,
      `${siteFunction(site, "callee")}((specifier, options) => `,
      "(specifier, options))",
    );
    return details;
  }
  if (!isMember(callee)) {
    weaving.wrapExpression(callee, `${siteFunction(site, "callee")}(`, ")");
    return details;
  }

  weaving.wrapExpression(callee.object, `${siteFunction(site, "receiver")}(`, ")");
  // The wrapper ends an optional chain, so the next link has to be optional itself.
  if (callee.type === "OptionalMemberExpression" && !callee.optional) {
    weaving.edits.insert(
      weaving.edits.find(callee.computed ? "[" : ".", endAt(callee.object)),
      callee.computed ? "?." : "?",
    );
  }
  return { ...details, key: keyName(callee.property, callee.computed), via };
}
