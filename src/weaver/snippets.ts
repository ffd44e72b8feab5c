/** Pieces of woven code that several kinds of join point share. */

/** Text that goes around some of the user's. */
export interface Surround {
  readonly before: string;
  readonly after: string;
}

/** A JavaScript string literal that stays on one line. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\u2028\u2029]/g,
    (separator) => `\\u${separator.charCodeAt(0).toString(16)}`,
  );
}

/** A property key for an object literal, where a plain `__proto__` would set the prototype. */
export function literalKey(name: string): string {
  return name === "__proto__" ? `[${quote(name)}]` : quote(name);
}

/**
 * Wraps a function or class expression so that it takes `name`, which stack traces show, without
 * binding that name.
 */
export function named(name: string, prefix = ""): Surround {
  return { before: `{ ${literalKey(name)}: ${prefix}`, after: ` }[${quote(name)}]` };
}

/**
 * True only in the module that declares the function `variable`. Code that was sent elsewhere as
 * text takes the plain path instead.
 */
export function isInItsModule(variable: string): string {
  return `typeof ${variable} === "function"`;
}

/** An expression for one of a site's functions. Outside its module, that changes nothing. */
export function siteFunction(site: string, name: string): string {
  return `(${isInItsModule(site)} ? ${site}().${name} : (value) => value)`;
}
