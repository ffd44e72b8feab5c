/** The way from a woven function back to its site, which its text names. */
import type { Shadow } from "../pointcut/shadow";
import { siteOfFunctionText } from "../pointcut/site-record";
import { sourceOf } from "./intrinsics";

interface Indexed {
  readonly id: string;
  site(index: number): { readonly shadow: Shadow };
}

const latestById = new Map<string, WeakRef<Indexed>>();

export function indexModule(module: Indexed): void {
  latestById.set(module.id, new WeakRef(module));
}

/**
 * The site that the function names first, in the latest copy of its module. In a function that is
 * not woven itself, that may be a call or a field.
 */
export function firstSiteIn(fn: object): { readonly shadow: Shadow } | undefined {
  const found = siteOfFunctionText(sourceOf(fn));
  return found && latestById.get(found.id)?.deref()?.site(found.index);
}
