/** The project that a file belongs to, kept up to date in a tool that runs for a long time. */
import { findConfig } from "../config/find";
import { readConfig } from "../config/read";
import { WeftError } from "../errors";
import { keptCurrent, withoutPrebuiltCache } from "../project/current";
import { openProject, type Project } from "../project/project";
import { stderrReporter } from "../project/report";
import { Transformer } from "../project/transformer";

function configOfWorkingDirectory(): string | undefined {
  try {
    return findConfig();
  } catch (error) {
    if (error instanceof WeftError) return undefined;
    throw error;
  }
}

/**
 * The tool is the entry script, so the working directory comes first. `file` serves where that has
 * no configuration.
 */
export function configFor(file: string | undefined): string {
  return configOfWorkingDirectory() ?? findConfig(file);
}

/**
 * The tool has a cache of its own, and wants modules in another format than the loader does. So
 * modules stay out of Weft's cache, where they would replace the entries that `weft build` made.
 */
export function openForTool(configPath: string): Project {
  const written = readConfig(configPath);
  const reporter = stderrReporter(written);
  const uncached = { ...written, prebuilt: false, cacheDir: false as const };
  const project = openProject(withoutPrebuiltCache(written), reporter);
  return {
    ...project,
    transformer: new Transformer(
      { ...project.transformer.data, config: uncached },
      reporter,
      project.transformer.scope,
    ),
  };
}

const opened = new Map<string, () => Project>();

export function currentProject(configPath: string): Project {
  const current = opened.get(configPath) ?? keptCurrent(() => openForTool(configPath));
  opened.set(configPath, current);
  return current();
}
