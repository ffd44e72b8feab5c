/** Matching of name patterns and module globs. */
import type { ModuleName } from "./shadow";
import { nodesOf, type Names, type Pointcut } from "./tree";

export function hasWildcard(pattern: string): boolean {
  return pattern.includes("*") || pattern.includes("?");
}

/**
 * Goes back only to the latest `*`, so no pattern takes more than quadratic time, unlike a regular
 * expression.
 */
function matchesWildcards(pattern: string, name: string): boolean {
  let p = 0;
  let n = 0;
  let star = -1;
  let resume = 0;
  while (n < name.length) {
    if (pattern[p] === "*") {
      star = p++;
      resume = n;
    } else if (pattern[p] === "?") {
      p++;
      n += (name.codePointAt(n) ?? 0) > 0xffff ? 2 : 1;
    } else if (pattern[p] === name[n]) {
      p++;
      n++;
    } else if (star >= 0) {
      p = star + 1;
      n = ++resume;
    } else {
      return false;
    }
  }
  while (pattern[p] === "*") p++;
  return p === pattern.length;
}

/** A private name matches with or without its `#`. */
export function matchesName(patterns: Names, name: string): boolean {
  return patterns.some(
    (pattern) =>
      matchesWildcards(pattern, name) ||
      (name[0] === "#" && matchesWildcards(pattern, name.slice(1))),
  );
}

const GLOB_SYNTAX = /[*?[\]{}()!|]/;
let micromatch: typeof import("micromatch") | undefined;
const globs = new Map<string, (path: string) => boolean>();

export function isGlob(text: string): boolean {
  return GLOB_SYNTAX.test(text);
}

function compile(glob: string): (path: string) => boolean {
  if (glob === "**") return () => true;
  if (!isGlob(glob)) return (path) => path === glob;
  // The usual shapes need no library, which saves a warm start from loading one.
  const folder = glob.slice(0, glob.lastIndexOf("/") + 1);
  const last = glob.slice(folder.length);
  if (!isGlob(folder) && last === "**")
    return (path) => path.startsWith(folder) || `${path}/` === folder;
  if (!isGlob(folder) && last === "*")
    return (path) => path.startsWith(folder) && !path.includes("/", folder.length);
  micromatch ??= require("micromatch") as typeof import("micromatch");
  const expression = micromatch.makeRe(glob, { dot: true });
  return (path) => path === glob || expression.test(path);
}

/** A test for paths with forward slashes. */
export function globMatcher(glob: string): (path: string) => boolean {
  let matcher = globs.get(glob);
  if (!matcher) globs.set(glob, (matcher = compile(glob)));
  return matcher;
}

export function matchesModule(
  glob: string | undefined,
  { module, extension }: ModuleName,
): boolean {
  if (glob === undefined) return true;
  const matches = globMatcher(glob);
  // Wildcards do not match "..", and "fs" is another name for "node:fs".
  const short = module.replace(/^(?:(?:\.\.\/)+|node:)/, "");
  // As in an import, a folder or package stands for its index.
  return (
    matches(module) ||
    matches(short) ||
    short === `${glob}/index` ||
    (extension !== undefined && (matches(module + extension) || matches(short + extension)))
  );
}

/** A module may be written with its extension, and takes in all that is below it. */
export function matchesImport(glob: string, module: string): boolean {
  const bare = glob.replace(/\.[cm]?[jt]sx?$/, "");
  const parts = module.split("/");
  return parts.some((_, i) => matchesModule(bare, { module: parts.slice(0, i + 1).join("/") }));
}

export function globsOf(node: Pointcut): readonly (string | undefined)[] {
  if ("member" in node) return [node.member.module];
  if ("pattern" in node) return [node.pattern.module];
  if ("modules" in node) return node.modules;
  return "module" in node ? [node.module] : [];
}

/** A glob may need a library, which must not be loaded in the middle of weaving or of a call. */
export function prepareGlobs(pointcut: Pointcut): void {
  const written = nodesOf(pointcut).flatMap(globsOf);
  written.filter((glob) => glob !== undefined).forEach(globMatcher);
}
