/** What Jest's cache has to know of a project, besides the text of each file. */
import { dirname, join } from "node:path";
import { digest } from "../cache/digest";
import { weftVersion } from "../cache/versions";
import { findConfigIfAny } from "../config/find";
import { WeftError } from "../errors";
import type { Project } from "../project/project";
import { isFile } from "../source/locate";
import { readTsconfig, type TsconfigFile } from "../typescript/tsconfig-file";
import { currentProject } from "./projects";

function readIfSound(path: string): TsconfigFile | undefined {
  try {
    return readTsconfig(path);
  } catch (error) {
    // It is reported if it applies to a file that is compiled.
    if (error instanceof WeftError) return undefined;
    throw error;
  }
}

function tsconfigsAbove(folder: string): string[] {
  const parent = dirname(folder);
  if (parent === folder) return [];
  return [join(parent, "tsconfig.json")].filter(isFile).concat(tsconfigsAbove(parent));
}

function tsconfigsAround(folder: string): string[] {
  const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
  const options = { cwd: folder, ignore: "**/node_modules", absolute: true };
  return [...tsconfigsAbove(folder), ...globSync("**/tsconfig.json", options).sort()];
}

/** Babel does not say which file it wants a key for, so each that may apply to one counts. */
function tsconfigsOf({ config, transformer }: Project): (TsconfigFile | undefined)[] {
  const { scope, data } = transformer;
  const places = [config.root, ...scope.roots, ...data.aspectPaths];
  const folders = new Set(places.map((path) => (isFile(path) ? dirname(path) : path)));
  const paths = new Set(
    config.tsconfig ? [config.tsconfig] : [...folders].flatMap(tsconfigsAround),
  );
  const tsconfigs = [];
  for (const path of paths) {
    const tsconfig = readIfSound(path);
    tsconfigs.push(tsconfig);
    for (const reference of tsconfig?.references ?? []) paths.add(reference);
  }
  return tsconfigs;
}

const known = new WeakMap<Project, string>();

/** Changes whenever the same file could be woven or compiled differently. */
export function fingerprintOf(project: Project): string {
  const print =
    known.get(project) ??
    digest(JSON.stringify([weftVersion(), project.transformer.data, tsconfigsOf(project)]));
  known.set(project, print);
  return print;
}

/** That of the working directory's project. Where there is none, it differs in every process. */
export function fingerprint(): string {
  const configPath = findConfigIfAny();
  if (configPath === undefined) return `${process.pid} ${performance.timeOrigin}`;
  return fingerprintOf(currentProject(configPath));
}
