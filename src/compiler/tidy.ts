/** Leaves the cache as a build into an empty folder would. */
import { chmodSync, statSync } from "node:fs";
import { basename } from "node:path";
import { isOrphan, type CacheFile } from "../cache/prune";
import { removeQuietly } from "../cache/store";
import { displayPath } from "../config/read";
import { codeOf, messageOf, WeftError } from "../errors";
import type { Project } from "../project/project";

function confirm(path: string, file: string, folder: string, mode: number | undefined): void {
  try {
    const isRight = (statSync(path).mode & 0o777) === mode;
    if (mode !== undefined && !isRight) chmodSync(path, mode);
  } catch (error) {
    throw new WeftError(
      codeOf(error) === "ENOENT"
        ? `${file}: its entry was deleted from ${displayPath(folder)} during the build. Run "weft build" again.`
        : `${file}: cannot give its entry the "cacheFileMode": ${messageOf(error)}. Build as the owner of ${displayPath(folder)}, or delete that folder first.`,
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
  const needed = new Map([
    ...modules.map((file) => [cache.pathOf({ kind: "module", file })!, file] as const),
    ...readForAspects.map((file) => [cache.pathOf({ kind: "aspect", file })!, file] as const),
  ]);
  // A process whose temporary file is taken from it writes another.
  const removed = earlier
    .filter(
      ({ path, isTemporary, header }) =>
        !needed.has(path) &&
        (isTemporary ||
          !header ||
          header.config === basename(config.path) ||
          isOrphan(header, config.root)),
    )
    .filter(({ path, isTemporary }) => removeQuietly(path) && !isTemporary);
  for (const [path, file] of needed) confirm(path, file, folder, config.cacheFileMode);
  return removed.length;
}
