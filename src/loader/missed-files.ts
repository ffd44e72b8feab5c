/** Finds files that should have been woven but were loaded where no hook could see them. */
import { readFileSync } from "node:fs";
import { isWoven } from "../pointcut/site-record";
import { locate } from "../reflection/locate";
import { extensionOf } from "../reflection/source-file";
import { loadedModules } from "../runtime/module";
import type { Sources } from "./sources";

/** Good enough for a warning, and it needs no parser. */
const STATIC_IMPORT =
  /(?:^|[;}\n])\s*(?:import|export)\b(?:[^'"`;()=]*?\bfrom)?\s*(['"])([^'"\n]+)\1/g;

/**
 * Those of `paths` that weaving would change, but that the runtime has not seen, as they are named
 * in messages.
 */
export function unwoven(paths: Iterable<string>, sources: Sources): string[] {
  const seen = new Set(loadedModules().map((module) => module.home.file));
  return [...paths].flatMap((path) => {
    const name =
      sources.transformer.weaves(path) && extensionOf(path) !== ""
        ? sources.transformer.scope.find(path)
        : undefined;
    return name &&
      !seen.has(name.file) &&
      isWoven(sources.load(path, readFileSync(path, "utf8"))?.code ?? "")
      ? [name.file]
      : [];
  });
}

/** The files that an ES module imports statically, directly or not. */
export function staticImports(path: string, text: string, found = new Set<string>()): Set<string> {
  for (const [, , specifier] of text.matchAll(STATIC_IMPORT)) {
    const imported = locate(specifier!, path);
    if (imported === undefined || found.has(imported) || extensionOf(imported) === "") continue;
    staticImports(imported, readFileSync(imported, "utf8"), found.add(imported));
  }
  return found;
}
