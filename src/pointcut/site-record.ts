/** The contract between woven code and the runtime. */
import type { Shadow } from "./shadow";

/**
 * The global through which woven code finds the runtime. Needing no import, it serves ESM and
 * CommonJS alike.
 */
export const RUNTIME_GLOBAL = "$weftRuntime";

/** Woven code names its module `$weft_<id>` and each site `$weft_<id>_<index>`. */
export const moduleVariable = (id: string): string => `$weft_${id}`;

/**
 * Woven code can outlive the Weft that made it, in the output of a build. Raise this with any
 * change to the contract, so that such code is refused instead of misread.
 */
export const WOVEN_FORMAT = 2;

/** A woven function gives its hook this many arguments one by one, and more than that as a list. */
export const INLINE_ARGUMENTS = 3;

/** Recognises woven code, even after another tool has stripped its comments and white space. */
export function isWoven(text: string): boolean {
  return (
    text.includes(RUNTIME_GLOBAL) &&
    /function \$weft_([0-9a-z]{10})\(\)\s*\{\s*return\s*\(?\$weft_\1_module\b/.test(text)
  );
}

const COMMENTS = /\/\*[^]*?\*\/|\/\/.*/g;
/** A function's head, and what follows up to any second brace. */
const FUNCTION_START = /^(?:(?!=>)[^{])*(?:=>\s*)?\{[^{]*$/;

/**
 * Finds the site in the text of a woven function, which names it first. A function that only
 * contains one does not match.
 */
export function siteOfFunctionText(text: string): { id: string; index: number } | undefined {
  const found = /\$weft_([0-9a-z]{10})_(\d+)\b/.exec(text);
  if (!found?.[1]) return undefined;
  const isOwn = FUNCTION_START.test(text.slice(0, found.index).replace(COMMENTS, ""));
  return isOwn ? { id: found[1], index: Number(found[2]) } : undefined;
}

export type SiteDetails =
  | {
      readonly is: "function";
      /** Its body has become an inner function. Otherwise `proceed()` calls the function again. */
      readonly wrapped?: boolean;
      /** A promise that it returns is looked after, whatever its caller does. */
      readonly sharesPromise?: boolean;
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
  | {
      readonly is: "call";
      /** The callee as the engine's messages write it. */
      readonly text: string;
      readonly key?: string;
      readonly via?: "call" | "apply";
      /** It is written `callee?.()`. */
      readonly optional?: boolean;
    }
  | { readonly is: "new"; readonly text: string };

/** One row of a woven module's table. */
export type SiteRecord = SiteDetails & { readonly shadow: Omit<Shadow, "location"> };
