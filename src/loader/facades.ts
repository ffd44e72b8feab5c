/** ES modules that stand in for a file which Node could not import as it is. */
import { readFileSync } from "node:fs";
import { locate } from "../source/locate";
import { readText } from "../source/read-text";
import { needsCompiler } from "../source/source-file";
import { resolveSource } from "../typescript/resolve";
import { scanExports } from "../weaver/commonjs-exports";
import type { Sources } from "./sources";

/** A module that requires the file, and exports these properties of it. */
function facade(path: string, names: Iterable<string>, defaultExport = "exports"): string {
  const exported = [...new Set(names)]
    .filter((name) => name !== "default")
    .map((name) => JSON.stringify(name));
  return [
    'import { createRequire } from "node:module";',
    `const exports = createRequire(import.meta.url)(${JSON.stringify(path)});`,
    `export default ${defaultExport};`,
    ...exported.map(
      (name, i) => `const export${i} = exports[${name}]; export { export${i} as ${name} };`,
    ),
  ].join("\n");
}

function exportedNames(
  path: string,
  code: string,
  sources: Sources,
  seen = new Set([path]),
): string[] {
  const { exports, reexports } = scanExports(code);
  const { tsconfig } = sources.transformer.data.config;
  const passedOn = reexports.flatMap((specifier) => {
    const source = needsCompiler(path) ? resolveSource(specifier, path, tsconfig) : undefined;
    const next = source ?? locate(specifier, path);
    if (next === undefined || seen.has(next)) return [];
    const text = readFileSync(next, "utf8");
    const loaded = needsCompiler(next) ? sources.load(next, text) : undefined;
    const runnable = loaded?.format === "module" ? sources.loadAsCommonJs(next) : loaded;
    return exportedNames(next, runnable?.code ?? text, sources, seen.add(next));
  });
  return [...exports, ...passedOn];
}

/**
 * Node looks for a CommonJS file's named exports in the file itself, and finds none in TypeScript.
 * `code` is what the file compiles to.
 */
export function commonJsFacade(path: string, code: string, sources: Sources): string {
  return facade(path, exportedNames(path, code, sources));
}

/** For an ES module that has been run as CommonJS, and must not run again. */
export function convertedModuleFacade(path: string, sources: Sources): string {
  const code = sources.loadAsCommonJs(path)?.code ?? "";
  return facade(path, exportedNames(path, code, sources), "exports.default");
}

/** Like a bundler, it exports the keys of an object too. */
export function jsonFacade(path: string): string {
  let value: unknown;
  try {
    value = JSON.parse(readText(path));
  } catch {
    // Requiring the file reports the mistake, with the file's name.
  }
  const isRecord = typeof value === "object" && value !== null && !Array.isArray(value);
  return facade(path, isRecord ? Object.keys(value as object) : []);
}
