/** Keeps a project up to date in a tool that runs for a long time. */
import { statSync } from "node:fs";
import { dirname } from "node:path";
import type { Config } from "../config/config";
import type { Project } from "./project";

/** The files that the plan was read from. */
export function filesBehindPlan({ config, aspectTexts }: Project): string[] {
  return [config.path, ...aspectTexts.keys()];
}

/** A folder is included because a new file in it may be an aspect. */
function stampOf(project: Project): string {
  const paths = filesBehindPlan(project).flatMap((path) => [path, dirname(path)]);
  return paths.map((path) => statSync(path, { throwIfNoEntry: false })?.ctimeMs).join();
}

/** Gives a function that calls `open` again whenever the configuration or an aspect has changed. */
export function keptCurrent(open: () => Project): () => Project {
  let known: { project: Project; stamp: string } | undefined;
  return () => {
    if (known && known.stamp === stampOf(known.project)) return known.project;
    const project = open();
    known = { project, stamp: stampOf(project) };
    return project;
  };
}

/** A prebuilt cache is the loader's: a tool can neither be served by it nor add to it. */
export function withoutPrebuiltCache(config: Config): Config {
  return config.prebuilt ? { ...config, prebuilt: false, cacheDir: false } : config;
}
