/** Finds files that should have been woven but were loaded where no hook could see them. */
import { readFileSync } from "node:fs";
import { isWoven } from "../pointcut/site-record";
import { locate } from "../source/locate";
import { extensionOf } from "../source/source-file";
import { loadedModules } from "../runtime/loaded-modules";
import type { Transformer } from "../project/transformer";

/** Good enough for a warning, and it needs no parser. */
const STATIC_IMPORT =
  /(?:^|[;}\n])\s*(?:import|export)\b(?:[^'"`;()=]*?\bfrom)?\s*(['"])([^'"\n]+)\1/g;

/**
 * Those of `paths` that weaving would change, but that the runtime has not seen, as they are named
 * in messages. `weave` gives the code that would have run.
 */
export function unwoven(
  paths: Iterable<string>,
  transformer: Transformer,
  weave: (path: string, text: string) => { readonly code?: string } | undefined,
): string[] {
  const seen = new Set(loadedModules().map((module) => module.location.file));
  return [...paths].flatMap((path) => {
    if (!transformer.weaves(path) || extensionOf(path) === "") return [];
    const { file } = transformer.scope.find(path) ?? transformer.scope.nameOf(path);
    if (seen.has(file)) return [];
    const code = weave(path, readFileSync(path, "utf8"))?.code ?? "";
    return isWoven(code) ? [file] : [];
  });
}

/** The files that an ES module imports statically, directly or not. */
export function staticImports(path: string, text: string, found = new Set<string>()): Set<string> {
  for (const [, , specifier = ""] of text.matchAll(STATIC_IMPORT)) {
    const imported = locate(specifier, path);
    if (imported === undefined || found.has(imported) || extensionOf(imported) === "") continue;
    staticImports(imported, readFileSync(imported, "utf8"), found.add(imported));
  }
  return found;
}
