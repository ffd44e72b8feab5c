/** What the synchronous and the asynchronous hooks have in common. */
import { isBuiltin } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { completePath, isRelative } from "../source/locate";
import { failClosed } from "./fail";
import { isCompilable } from "./sources";

export interface LoadContext {
  readonly format?: string | null;
}

export interface LoadResult {
  readonly format?: string | null;
  readonly source?: string | ArrayBuffer | NodeJS.TypedArray | null;
}

export interface ResolveContext {
  readonly parentURL?: string;
}

const decoder = new TextDecoder();

export function textOf(source: NonNullable<LoadResult["source"]>): string {
  return typeof source === "string" ? source : decoder.decode(source);
}

/**
 * The file behind a module's URL. import-in-the-middle's wrappers have the URL of the file, but not
 * its text.
 */
export function pathOf(url: string): string | undefined {
  return url.startsWith("file:") && !/[?&]iitm=/.test(url) ? fileURLToPath(url) : undefined;
}

export function isScript(format: LoadResult["format"]): boolean {
  return format === undefined || format === null || /^(?:module|commonjs|typescript)/.test(format);
}

export function plainFormat(format: LoadResult["format"]): "module" | "commonjs" | undefined {
  return format?.startsWith("module")
    ? "module"
    : format?.startsWith("commonjs")
      ? "commonjs"
      : undefined;
}

/**
 * Node resolves TypeScript to no plain format, so a loader that means to compile it has. Ask before
 * `next` changes the context.
 */
export function isClaimed({ format }: LoadContext): boolean {
  return format === "module" || format === "commonjs";
}

/**
 * Given a format, Node only reads a TypeScript file. Left to find one, it would refuse the file or
 * its enums.
 */
export function contextFor<Context extends LoadContext>(
  path: string | undefined,
  context: Context,
): Context {
  return path !== undefined && isCompilable(path) && !plainFormat(context.format)
    ? { ...context, format: "module" }
    : context;
}

/**
 * The file that `paths` or `baseUrl` in tsconfig.json give for a bare specifier. Packages and
 * declarations are left to Node.
 */
export function aliasedFile(specifier: string, importer: string): string | undefined {
  if (isBuiltin(specifier)) return undefined;
  const { aliasedPaths } =
    require("../typescript/tsconfig") as typeof import("../typescript/tsconfig");
  return failClosed(() => aliasedPaths(specifier, importer))
    .map(completePath)
    .find(
      (path) =>
        path !== undefined &&
        /\.(?:[cm]?[jt]s|json)$/.test(path) &&
        !/\.d\.[cm]?ts$|[\\/]node_modules[\\/]/.test(path),
    );
}

/**
 * In TypeScript, `./x.js` may mean `x.ts`, the extension may be left out, and tsconfig.json may
 * define aliases.
 */
export function typeScriptSpecifier(specifier: string, { parentURL }: ResolveContext): string {
  if (!parentURL?.startsWith("file:") || !isCompilable(new URL(parentURL).pathname))
    return specifier;
  if (!isRelative(specifier)) {
    const aliased = aliasedFile(specifier, fileURLToPath(parentURL));
    return aliased === undefined ? specifier : pathToFileURL(aliased).href;
  }
  const url = new URL(specifier, parentURL);
  const written = fileURLToPath(url);
  const path = completePath(written);
  return path === undefined || path === written
    ? specifier
    : pathToFileURL(path).href + url.search + url.hash;
}
