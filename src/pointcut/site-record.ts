/**
 * The contract between woven code and the runtime. Changing it needs no migration: the cache is
 * keyed by Weft's build.
 */
import type { Shadow } from "./shadow";

/**
 * The global through which woven code finds the runtime. Needing no import, it serves ESM and
 * CommonJS alike.
 */
export const RUNTIME_GLOBAL = "$weftRuntime";

/** Woven code names its module `$weft_<id>` and each site `$weft_<id>_<index>`. */
export const moduleVariable = (id: string): string => `$weft_${id}`;

/**
 * The variable that holds a site's shortcut: a function of the receiver and the arguments, with the
 * advice bound.
 */
export const shortcutVariable = (site: string): string => `${site}_run`;

/** Recognises woven code, even after another tool has stripped its comments and white space. */
export function isWoven(text: string): boolean {
  return (
    text.includes(RUNTIME_GLOBAL) &&
    /function \$weft_([0-9a-z]{10})\(\)\s*\{\s*return\s*\(?\$weft_\1_module\b/.test(text)
  );
}

/**
 * Finds the site in the text of a woven function, which names it last. A function that only
 * contains one does not match.
 */
export function siteOfFunctionText(text: string): { id: string; index: number } | undefined {
  const found = /^\$weft_([0-9a-z]{10})_(\d+)[^{}]*\}$/.exec(
    text.slice(text.lastIndexOf("$weft_")),
  );
  return found ? { id: found[1]!, index: Number(found[2]) } : undefined;
}

export type SiteDetails =
  | {
      readonly is: "function";
      /** Every call would make the same closure for the body, so the first one is kept. */
      readonly sameBody?: boolean;
      readonly hasShortcut?: boolean;
      /** It is written inside a function or a loop. */
      readonly repeated?: boolean;
      /** The constructor of a subclass, which has no `this` until it calls `super()`. */
      readonly lateThis?: boolean;
    }
  | {
      readonly is: "field";
      /**
       * The module seals objects, so an object that cannot be told from a frozen one is taken to be
       * sealed.
       */
      readonly seals?: boolean;
      /** Its constructor is sloppy code, where a refused assignment does not throw. */
      readonly sloppy?: boolean;
    }
  | {
      readonly is: "class";
      readonly once?: boolean;
      /** Advice on inherited methods, or an introduction, may apply. */
      readonly watched?: boolean;
    }
  | { readonly is: "call"; readonly key?: string; readonly via?: "call" | "apply" }
  | { readonly is: "new"; readonly text: string };

/** One row of a woven module's table. */
export type SiteRecord = SiteDetails & { readonly shadow: Omit<Shadow, "location"> };
