/** The configuration of a process that `weft watch`, `trace` or `top` has started. */
import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import type { Config } from "./config";
import { findConfigIfAny } from "./find";
import { toPosix } from "./path-pattern";
import { defaultConfig, readConfig } from "./read";

interface Additions {
  readonly request: { readonly pointcut: string };
  /** What is woven where there is no configuration. */
  readonly root: string;
  readonly include: readonly string[];
}

export const probeCacheIn = (root: string): string =>
  join(root, "node_modules", ".cache", "weft-probes");

/**
 * One more pointcut makes every entry stale, so the project's own cache is left alone. Nor is a
 * folder made in a project that has no node_modules, or that is deployed.
 */
function cacheDirOf({ root, cacheDir, prebuilt }: Config): string | false {
  const mayKeep = cacheDir !== false && !prebuilt && existsSync(join(root, "node_modules"));
  return mayKeep && probeCacheIn(root);
}

export function configForProbe({ request, root, include }: Additions, entry?: string): Config {
  const path = findConfigIfAny(entry);
  // Cache entries are pruned when the file that they were made for is missing.
  const config = path ? readConfig(path) : defaultConfig(join(root, "package.json"));
  const included = include.map((one) => toPosix(relative(config.root, one)) || ".");
  return {
    ...config,
    open: [...config.open, request.pointcut],
    includePaths: [...config.includePaths, ...included],
    cacheDir: cacheDirOf(config),
    prebuilt: false,
  };
}
