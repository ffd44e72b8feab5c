/**
 * Opens a `new`. Without advice the site hands the constructor back, and the engine constructs it
 * as written.
 */
import type * as t from "@babel/types";
import type { SiteDetails } from "../pointcut/site-record";
import { calleeText } from "./callee-text";
import { siteFunction } from "./snippets";
import type { Weaving } from "./weaving";

export function openNew(weaving: Weaving, site: string, { callee }: t.NewExpression): SiteDetails {
  weaving.wrapExpression(callee, `(${siteFunction(site, "callee")}(`, "))");
  return { is: "new", text: calleeText(callee) };
}
