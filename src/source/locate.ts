/** Finds the file behind an import or `require` without loading it. */
import { existsSync, realpathSync, statSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, extname, isAbsolute, join, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { needsCompiler } from "./source-file";

const JAVASCRIPT_FIRST = [".js", ".ts", ".mjs", ".mts", ".cjs", ".cts", ".tsx", ".jsx"];
const TYPESCRIPT_FIRST = [".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", ".cts", ".cjs"];
const SOURCE_EXTENSIONS: Record<string, readonly string[]> = {
  ".js": [".ts", ".tsx", ".jsx"],
  ".jsx": [".tsx"],
  ".mjs": [".mts"],
  ".cjs": [".cts"],
};

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() === true;
  } catch {
    return false;
  }
}

/** Under Node's permission model, `existsSync` throws for a path that may not be read. */
export function exists(path: string): boolean {
  try {
    return existsSync(path);
  } catch {
    return false;
  }
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:[\\/]|$)/.test(specifier) || isAbsolute(specifier);
}

/** Like `resolve`, but ends with a separator where the specifier can only mean a folder. */
export function keepingFolder(base: string, specifier: string): string {
  const isFolder = /(?:^|[\\/])\.{0,2}$/.test(specifier);
  return resolve(base, specifier) + (isFolder ? sep : "");
}

/** The files that tsc compiles to this one. */
export function sourcesOf(path: string): string[] {
  const extension = extname(path);
  const stem = path.slice(0, path.length - extension.length);
  return (SOURCE_EXTENSIONS[extension] ?? []).map((source) => stem + source);
}

function withExtension(path: string, extensions: readonly string[]): string[] {
  const asFile = path.endsWith(sep) ? [] : extensions.map((extension) => path + extension);
  return [...asFile, ...extensions.map((extension) => join(path, `index${extension}`))];
}

/** The file that a path means in JavaScript: itself, or else `x.ts` for `x.js`, `x.js` for `x`. */
export function completePath(path: string): string | undefined {
  return [path, ...sourcesOf(path), ...withExtension(path, JAVASCRIPT_FIRST)].find(isFile);
}

/** The file that a path means in TypeScript, where a source comes before an output beside it. */
export function completeSourcePath(path: string): string | undefined {
  return [...sourcesOf(path), path, ...withExtension(path, TYPESCRIPT_FIRST)].find(isFile);
}

function attempt(find: () => string): string | undefined {
  try {
    const path = find();
    return isFile(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The real path of the file that `specifier` names from the file `importer`, or undefined for none
 * or a built-in.
 */
export function locate(specifier: string, importer: string): string | undefined {
  if (isBuiltin(specifier)) return undefined;
  const asImport = (): string => {
    const resolver = require("import-meta-resolve") as {
      resolve(specifier: string, parent: string): string;
    };
    return fileURLToPath(resolver.resolve(specifier, pathToFileURL(importer).href));
  };
  const complete = needsCompiler(importer) ? completeSourcePath : completePath;
  const imported = isRelative(specifier)
    ? complete(keepingFolder(dirname(importer), specifier))
    : attempt(asImport);
  const path = imported ?? attempt(() => createRequire(importer).resolve(specifier));
  return path && realpathSync(path);
}
