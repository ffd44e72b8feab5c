/** Lists the files in scope, for the commands that look at a whole project. */
import {
  closeSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  type Dirent,
} from "node:fs";
import { basename, extname, join } from "node:path";
import type { Config } from "../config/config";
import { below, pathPattern } from "../config/path-pattern";
import { displayPath } from "../config/read";
import { codeOf, messageOf, WeftError } from "../errors";
import { isFile } from "../source/locate";
import { extensionOf, withoutBom } from "../source/source-file";
import type { Project } from "./project";

const DECLARATIONS = /\.d(?:\.[^.]+)?\.ts$|\.d\.[cm]ts$/;

function hasNodeHashbang(path: string): boolean {
  let descriptor;
  try {
    descriptor = openSync(path, "r");
    const start = Buffer.alloc(256);
    return /^#!.*\bnode(?:js)?\b/.test(
      withoutBom(start.toString("utf8", 0, readSync(descriptor, start))),
    );
  } catch {
    // Node could not run it either.
    return false;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** A file that cannot be read says so if it is ever loaded. */
export function textIfReadable(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

function isSource(path: string): boolean {
  return extname(path) === ""
    ? hasNodeHashbang(path)
    : extensionOf(path) !== "" && !DECLARATIONS.test(basename(path));
}

function childrenOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    // Another user's folder, such as a database's volume, or one that has just been deleted.
    if (["EACCES", "EPERM", "ENOENT", "ENOTDIR"].includes(codeOf(error) ?? "")) return [];
    throw new WeftError(
      `${displayPath(folder)}: cannot list this folder: ${messageOf(error)}. Check the disk, ` +
        'or move the folder out of "appDir".',
    );
  }
}

/**
 * The folders under which `includePaths` can reach into a node_modules that is not itself a root.
 */
function foldersWithIncludedPackages({ root, includePaths }: Config): string[] {
  return includePaths
    .map((entry) => pathPattern(root, entry))
    .filter(({ base, glob }) => basename(base) === "node_modules" || glob?.includes("node_modules"))
    .map(({ base }) => realpathSync(base));
}

/**
 * The real path of every file that would be woven, sorted. No link is followed, so none can loop:
 * scope goes by real paths, and the targets of the links that it accepts are among its roots.
 */
export function sourceFilesOf({ config, transformer }: Project): string[] {
  const withPackages = foldersWithIncludedPackages(config);
  const { roots } = transformer.scope;
  const entersPackages = (path: string): boolean =>
    withPackages.some((folder) => below(folder, path) !== undefined);
  const named = roots.filter(isFile);
  const files = new Set(named);
  const folders = new Set(roots.filter((root) => !files.has(root)));
  for (const folder of folders) {
    for (const child of childrenOf(folder)) {
      const path = join(folder, child.name);
      if (child.isFile()) files.add(path);
      else if (
        child.isDirectory() &&
        child.name !== ".git" &&
        (child.name !== "node_modules" || entersPackages(path))
      )
        folders.add(path);
    }
  }
  return [...files]
    .filter(
      (path) =>
        transformer.weaves(path) &&
        (isSource(path) || (named.includes(path) && !/\.(?:json|node|wasm|[cm]?ts)$/.test(path))),
    )
    .sort();
}
