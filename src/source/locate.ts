/** Finds the file behind an import or `require` without loading it. */
import { realpathSync, statSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const EXTENSIONS = [".js", ".ts", ".mjs", ".mts", ".cjs", ".cts"];

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() === true;
  } catch {
    return false;
  }
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:[\\/]|$)/.test(specifier) || isAbsolute(specifier);
}

/**
 * The file that a path means in TypeScript or CommonJS: `x.js` may be `x.ts`, and `x` may be `x.js`
 * or `x/index.js`.
 */
export function completePath(path: string): string | undefined {
  return [
    path,
    path.replace(/\.([cm]?)js$/, ".$1ts"),
    ...EXTENSIONS.map((extension) => path + extension),
    ...EXTENSIONS.map((extension) => join(path, `index${extension}`)),
  ].find(isFile);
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
  const path =
    (isRelative(specifier)
      ? completePath(resolve(dirname(importer), specifier))
      : attempt(asImport)) ?? attempt(() => createRequire(importer).resolve(specifier));
  return path && realpathSync(path);
}
