/** An entry of `includePaths`, `excludePaths` or `aspects`: a folder, a file or a glob. */
import { existsSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { globMatcher, isGlob } from "../pointcut/names";

export interface PathPattern {
  /** The absolute path before the first wildcard. */
  readonly base: string;
  /** The rest, if there is a wildcard. */
  readonly glob?: string;
}

export function toPosix(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}

/** Windows reports a drive as `c:` or `C:`, depending on who started the program. */
export function withCapitalDrive(path: string): string {
  return path[1] === ":" ? path.charAt(0).toUpperCase() + path.slice(1) : path;
}

/**
 * The part of `path` below `folder` with forward slashes, an empty string if they are the same, or
 * undefined.
 */
export function below(givenFolder: string, givenPath: string): string | undefined {
  const folder = withCapitalDrive(givenFolder);
  const path = withCapitalDrive(givenPath);
  if (path === folder) return "";
  const prefix = folder.endsWith(sep) ? folder : folder + sep;
  return path.startsWith(prefix) ? toPosix(path.slice(prefix.length)) : undefined;
}

/** In a monorepo a package may be installed further up, where Node would find it too. */
function installedAt(folder: string, entry: string): string | undefined {
  const path = join(folder, entry);
  return existsSync(path)
    ? path
    : dirname(folder) === folder
      ? undefined
      : installedAt(dirname(folder), entry);
}

/** A name that exists as written is not a glob, whatever brackets it has. */
export function pathPattern(root: string, entry: string): PathPattern {
  const segments = entry.replace(/(?<=.)\/+$/, "").split("/");
  const first = segments.findIndex(
    (segment, i) =>
      isGlob(segment) && !existsSync(resolve(root, segments.slice(0, i + 1).join("/"))),
  );
  const literal = segments.slice(0, first < 0 ? undefined : first).join("/");
  const base =
    (/^(?:\.\/)?node_modules\//.test(literal) && installedAt(root, literal)) ||
    resolve(root, literal);
  return first < 0 ? { base } : { base, glob: segments.slice(first).join("/") };
}

/**
 * Tests a path below the pattern's base. A glob that matches a folder matches all that is in it.
 */
export function matcherOf({ glob }: PathPattern): (rest: string) => boolean {
  if (glob === undefined) return () => true;
  const itself = globMatcher(glob);
  const contents = glob.endsWith("**") ? itself : globMatcher(`${glob}/**`);
  return (rest) => itself(rest) || contents(rest);
}
