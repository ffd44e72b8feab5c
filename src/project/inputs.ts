/** The files that the loader may ask a prebuilt cache for. */
import { readFileSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, resolve, sep } from "node:path";
import { unescape } from "node:querystring";
import { messageOf, WeftError } from "../errors";
import type { Project } from "./project";
import { sourceFilesOf } from "./source-files";
import type { Transformer } from "./transformer";
import { isFile, isRelative, locate } from "../source/locate";
import { readText } from "../source/read-text";
import { extensionOf, needsCompiler } from "../source/source-file";
import { resolveAfterFailure, resolveSource, sourceBehind } from "../typescript/resolve";

// Imports are found without parsing, which an unchanged tree should not need. A false find costs
// one spare entry.
const SPECIFIER =
  /\b(?:from|import|require|URL|Worker|fork)\s*(?:\(\s*(?:\/\*.*?\*\/\s*)?)?(["'`])([^"'`\n]+)\1/g;
const COMMENTED_LINE = /^[ \t]*(?:\/\/|\*\s|\/\*(?!.*\*\/[ \t]*\S)).*/gm;
const TYPE_IMPORT =
  /\b(?:import|export)\s+type\s*(?:\{[^{}]*\}|\*(?:\s*as\s+[\w$]+)?|[\w$]+)\s*from\b/g;

const isCompiledByLoader = (path: string): boolean =>
  needsCompiler(path) && !/\.d\.[cm]?ts$/.test(path);
const isInstalled = (path: string): boolean => path.includes(`${sep}node_modules${sep}`);

/** The file's name in messages and in the cache. */
export function fileOf(transformer: Transformer, path: string): string {
  const { scope } = transformer;
  const woven = transformer.weaves(path) ? scope.find(path) : undefined;
  return (woven ?? scope.nameOf(path)).file;
}

export function readSource(transformer: Transformer, path: string): string {
  try {
    return needsCompiler(path) ? readText(path) : readFileSync(path, "utf8");
  } catch (error) {
    throw new WeftError(
      `${fileOf(transformer, path)}: cannot read this file: ${messageOf(error)}. ` +
        'Make it readable, or add it to "excludePaths".',
    );
  }
}

/** `import` takes a URL, where `require` takes a path. */
function withDecoded(specifier: string): string[] {
  return isRelative(specifier) && /[%?#]/.test(specifier)
    ? [specifier, unescape(specifier.replace(/[?#].*/, ""))]
    : [specifier];
}

function specifiersIn(path: string): string[] {
  try {
    const code = readText(path).replace(COMMENTED_LINE, "").replace(TYPE_IMPORT, "");
    return [...code.matchAll(SPECIFIER)].flatMap(([, , specifier = ""]) => withDecoded(specifier));
  } catch {
    // If the file needs an entry, making it reports this.
    return [];
  }
}

function locateInPackage(
  specifier: string,
  importer: string,
  tsconfig?: string,
): string | undefined {
  try {
    const found = locate(specifier, importer) ?? createRequire(importer).resolve(specifier);
    return sourceBehind(found, importer, tsconfig) ?? found;
  } catch (error) {
    return resolveAfterFailure(error, specifier, importer);
  }
}

/** The real path of the file that the loader would load. */
function locateAsLoader(
  specifier: string,
  importer: string,
  tsconfig?: string,
): string | undefined {
  if (!needsCompiler(importer)) return locate(specifier, importer);
  try {
    const found =
      resolveSource(specifier, importer, tsconfig) ??
      locateInPackage(specifier, importer, tsconfig);
    return found !== undefined && isAbsolute(found) ? realpathSync(found) : undefined;
  } catch (error) {
    // Making the importer's entry reports a broken tsconfig.json.
    if (error instanceof WeftError) return undefined;
    throw error;
  }
}

/** Nothing imports an entry script, and it may lie outside `appDir`. */
function entryScripts(root: string): string[] {
  let words: string[];
  try {
    const { main, bin, scripts } = JSON.parse(readText(join(root, "package.json"))) as Record<
      string,
      unknown
    >;
    const starts = Object.values(scripts ?? {}).filter((script) =>
      /\bloader\b/.test(String(script)),
    );
    words = JSON.stringify([main, bin, starts]).split(/[\s"'\\]+/);
  } catch {
    // A project need not have a package.json, and Node reports a broken one.
    return [];
  }
  return words
    .filter((word) => extensionOf(word) !== "")
    .map((word) => resolve(root, word))
    .filter(isFile)
    .map((path) => realpathSync(path));
}

/**
 * Sorted real paths: the files in scope, the aspects, and the TypeScript outside the scope that any
 * of them leads to.
 */
export function inputsOf(project: Project): string[] {
  const { transformer, config } = project;
  const inputs = new Set([...sourceFilesOf(project), ...transformer.data.aspectPaths]);
  const reached = new Set([...inputs, ...entryScripts(config.root)]);
  const asked = new Set<string>();
  for (const path of reached) {
    if (isCompiledByLoader(path)) inputs.add(path);
    // Published JavaScript imports no TypeScript, and following it would read most of node_modules.
    if (isInstalled(path) && !isCompiledByLoader(path)) continue;
    for (const specifier of specifiersIn(path)) {
      const question = `${dirname(path)}\0${needsCompiler(path)}\0${specifier}`;
      if (asked.has(question) || /^weft-aop(?:\/|$)/.test(specifier)) continue;
      asked.add(question);
      const found = locateAsLoader(specifier, path, config.tsconfig);
      if (found !== undefined && extensionOf(found) !== "") reached.add(found);
    }
  }
  return [...inputs].sort();
}
