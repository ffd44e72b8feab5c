/** Leaves the cache as a build into an empty folder would. */
import { chmodSync, statSync } from "node:fs";
import { basename } from "node:path";
import { isOrphan, type CacheFile } from "../cache/prune";
import { removeQuietly } from "../cache/store";
import { displayPath } from "../config/read";
import { codeOf, messageOf, WeftError } from "../errors";
import type { Project } from "../project/project";

/** Checks that an entry is still there, and gives it the configured mode. */
function confirm(path: string, file: string, folder: string, mode: number | undefined): void {
  try {
    const isRight = (statSync(path).mode & 0o777) === mode;
    if (mode !== undefined && !isRight) chmodSync(path, mode);
  } catch (error) {
    const place = displayPath(folder);
    if (codeOf(error) === "ENOENT") {
      throw new WeftError(
        `${file}: its entry was deleted from ${place} during the build. Run "weft build" again.`,
      );
    }
    throw new WeftError(
      `${file}: cannot give its entry the "cacheFileMode": ${messageOf(error)}. ` +
        `Build as the owner of ${place}, or delete that folder first.`,
    );
  }
}

/** `earlier` is what the cache held before `modules` were built. Returns how many entries went. */
export function tidyCache(
  { config, transformer: { cache }, readForAspects }: Project,
  folder: string,
  earlier: readonly CacheFile[],
  modules: readonly string[],
): number {
  /** The source file of each entry that stays, by the entry's path. */
  const needed = new Map<string, string>();
  function keep(kind: "module" | "aspect", file: string): void {
    const path = cache.pathOf({ kind, file });
    if (path !== undefined) needed.set(path, file);
  }
  for (const file of modules) keep("module", file);
  for (const file of readForAspects) keep("aspect", file);

  function isUnwanted({ path, isTemporary, header }: CacheFile): boolean {
    if (needed.has(path)) return false;
    // A process whose temporary file is taken from it writes another.
    if (isTemporary || !header) return true;
    // Another configuration may share the folder.
    return header.config === basename(config.path) || isOrphan(header, config.root);
  }

  let removed = 0;
  for (const { path, isTemporary } of earlier.filter(isUnwanted)) {
    if (removeQuietly(path) && !isTemporary) removed++;
  }
  for (const [path, file] of needed) confirm(path, file, folder, config.cacheFileMode);
  return removed;
}
