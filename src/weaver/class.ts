/**
 * Lets the runtime see a class, through static blocks: they add no key to it, and need no name for
 * it.
 */
import type * as t from "@babel/types";
import type { SiteDetails } from "../pointcut/site-record";
import type { TypeModel } from "../source/model";
import { endAt, startAt } from "./edits";
import type { Selection } from "./select";
import { isInItsModule } from "./snippets";
import type { Weaving } from "./weaving";

export function staticBlock(site: string, call: string): string {
  return `static { if (${isInItsModule(site)}) ${site}().${call}; }`;
}

/** The first block runs when the methods exist and no static initialiser has run. */
export function openClass(
  weaving: Weaving,
  site: string,
  model: TypeModel,
  { body }: t.Class,
  selection: Selection,
): SiteDetails {
  weaving.edits.insert(startAt(body) + 1, ` ${staticBlock(site, "define(this)")}`);
  return {
    is: "class",
    once: model.place.once || undefined,
    watched: selection.watched.has(model) || undefined,
  };
}

/** The last block runs after every static initialiser. */
export function openStaticInitialization(weaving: Weaving, site: string, { body }: t.Class): void {
  weaving.edits.insert(endAt(body) - 1, `; ${staticBlock(site, "initialize(this)")} `);
}
