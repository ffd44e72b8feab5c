/** What an import in TypeScript means, where that is not what it means to Node. */
import { realpathSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { codeOf } from "../errors";
import {
  completeSourcePath,
  exists,
  isFile,
  isRelative,
  keepingFolder,
  sourcesOf,
} from "../source/locate";
import { readText } from "../source/read-text";
import { isUnder, tsconfigFor, tsconfigOfOutput, type Tsconfig } from "./tsconfig";

/** An exact alias wins, and then the one with the longest text before its `*`. */
function aliasTargets(specifier: string, aliases: Record<string, string[]>): string[] {
  if (Object.hasOwn(aliases, specifier)) return aliases[specifier] ?? [];
  let best = { prefixLength: -1, targets: [] as string[] };
  for (const [pattern, targets] of Object.entries(aliases)) {
    const [prefix = "", suffix] = pattern.split("*");
    if (suffix === undefined || prefix.length <= best.prefixLength) continue;
    const rest = specifier.slice(prefix.length);
    if (!specifier.startsWith(prefix) || !rest.endsWith(suffix)) continue;
    const matched = rest.slice(0, rest.length - suffix.length);
    best = {
      prefixLength: prefix.length,
      targets: targets.map((target) => target.replace("*", () => matched)),
    };
  }
  return best.targets;
}

/** The file that `paths` or `baseUrl` give. Packages and declarations are left to Node. */
function aliasedFile(specifier: string, { paths, baseUrl }: Tsconfig): string | undefined {
  const candidates = paths
    ? aliasTargets(specifier, paths.targets).map((to) => keepingFolder(baseUrl ?? paths.folder, to))
    : [];
  if (baseUrl !== undefined) candidates.push(keepingFolder(baseUrl, specifier));
  const isRunnable = (path: string | undefined): boolean =>
    path !== undefined &&
    /\.(?:[cm]?[jt]s|[jt]sx|json)$/.test(path) &&
    !/\.d\.[cm]?ts$|[\\/]node_modules[\\/]/.test(path);
  return candidates.map(completeSourcePath).find(isRunnable);
}

/**
 * The file that a relative specifier or an alias means in the TypeScript file `importer`. `named`
 * is the configuration's `tsconfig`.
 */
export function resolveSource(
  specifier: string,
  importer: string,
  named: string | undefined,
): string | undefined {
  if (isRelative(specifier)) return completeSourcePath(keepingFolder(dirname(importer), specifier));
  const tsconfig = isBuiltin(specifier) ? undefined : tsconfigFor(importer, named);
  return tsconfig && aliasedFile(specifier, tsconfig);
}

/** The source that a project compiles to `output`, if that is in its `outDir`. */
export function sourceOfOutput(output: string, tsconfig: Tsconfig | undefined): string | undefined {
  if (tsconfig?.outDir === undefined || !isUnder(tsconfig.outDir, output)) return undefined;
  const folder = dirname(tsconfig.chain[0]);
  const roots = tsconfig.rootDir === undefined ? [folder, join(folder, "src")] : [tsconfig.rootDir];
  const inOutput = relative(tsconfig.outDir, output);
  return roots.flatMap((root) => sourcesOf(resolve(root, inOutput))).find(isFile);
}

/**
 * The source to run in place of a file that Node found by way of a package.json: the one beside it,
 * or the one that the importer's own project compiles to it.
 */
export function sourceBehind(
  found: string,
  importer: string,
  named: string | undefined,
): string | undefined {
  // A published package may ship its sources, but it is its JavaScript that is meant to run.
  if (!isAbsolute(found) || found.includes(`${sep}node_modules${sep}`)) return undefined;
  return sourcesOf(found).find(isFile) ?? sourceOfOutput(found, tsconfigFor(importer, named));
}

/** A workspace is reached through a link, and the folder of its output may not exist. */
function realPathOfMissing(path: string): string {
  if (exists(path)) return realpathSync(path);
  const parent = dirname(path);
  return parent === path ? path : join(realPathOfMissing(parent), basename(path));
}

function mainOf(folder: string): string[] {
  try {
    const { main } = JSON.parse(readText(join(folder, "package.json"))) as { main?: string };
    return main === undefined ? [] : [resolve(folder, main)];
  } catch {
    // It is not a package, or Node has said what is wrong with it.
    return [];
  }
}

/** The paths that Node may have wanted. Only its error says where `exports` or `imports` led. */
function wantedPaths(
  error: Error & { url?: string },
  specifier: string,
  importer: string,
): string[] {
  if (error.url !== undefined) return [fileURLToPath(error.url)];
  const named = /^Cannot find module '([^']+)'/.exec(error.message)?.[1];
  if (named !== undefined && isAbsolute(named)) return [named];
  const folders = createRequire(importer).resolve.paths(specifier) ?? [];
  return folders
    .map((folder) => join(folder, specifier))
    .flatMap((path) => [...mainOf(path), path]);
}

/** The file that tsc would have found, or would have written, where Node found none. */
export function resolveAfterFailure(
  error: unknown,
  specifier: string,
  importer: string,
): string | undefined {
  if (!/MODULE_NOT_FOUND$|UNSUPPORTED_DIR_IMPORT$/.test(codeOf(error) ?? "")) return undefined;
  for (const wanted of wantedPaths(error as Error, specifier, importer).map(realPathOfMissing)) {
    const isInstalled = wanted.includes(`${sep}node_modules${sep}`);
    const found =
      completeSourcePath(wanted) ??
      (isInstalled ? undefined : sourceOfOutput(wanted, tsconfigOfOutput(wanted)));
    if (found !== undefined) return found;
  }
  return undefined;
}
