/**
 * Without synchronous hooks, Node looks for a CommonJS file's named exports in the file itself, and
 * finds none in TypeScript.
 */
import { readFileSync } from "node:fs";
import { locate } from "../source/locate";
import { scanExports } from "../weaver/commonjs-exports";
import { isCompilable, type Sources } from "./sources";

function exportedNames(path: string, code: string, sources: Sources, seen: Set<string>): string[] {
  const { exports, reexports } = scanExports(code);
  return [
    ...exports,
    ...reexports.flatMap((specifier) => {
      const next = locate(specifier, path);
      if (next === undefined || seen.has(next)) return [];
      const text = readFileSync(next, "utf8");
      return exportedNames(
        next,
        (isCompilable(next) && sources.load(next, text)?.code) || text,
        sources,
        seen.add(next),
      );
    }),
  ];
}

/**
 * An ES module that requires the file and exports what it does. Undefined if it has no named
 * exports.
 */
export function facadeOf(path: string, code: string, sources: Sources): string | undefined {
  const names = [...new Set(exportedNames(path, code, sources, new Set([path])))].filter(
    (name) => name !== "default",
  );
  if (names.length === 0) return undefined;
  return [
    'import { createRequire } from "node:module";',
    `const exports = createRequire(import.meta.url)(${JSON.stringify(path)});`,
    "export default exports;",
    ...names.map(
      (name, i) =>
        `const export${i} = exports[${JSON.stringify(name)}]; export { export${i} as ${JSON.stringify(name)} };`,
    ),
  ].join("\n");
}
