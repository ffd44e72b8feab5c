/** Weaves a whole project into its cache, ahead of time. */
import { cacheFiles } from "../cache/prune";
import type { Config } from "../config/config";
import { findConfig } from "../config/find";
import { displayPath, readConfig } from "../config/read";
import { forgetTsconfigs } from "../typescript/tsconfig";
import { WeftError } from "../errors";
import type { Finding } from "../findings/finding";
import { openProject } from "../project/project";
import { forgetFormats } from "../source/module-format";
import { buildReporter, warningsOf, type Built } from "./file-builder";
import { fileOf, inputsOf } from "../project/inputs";
import { checkOptions, isText, type OptionRules } from "./options";
import { buildFiles } from "./threads";
import { tidyCache } from "./tidy";

/** What `build` takes. */
export interface BuildOptions {
  /**
   * The path of the configuration. Default: `WEFT_CONFIG`, else the nearest aop.config.json at or
   * above the working directory.
   */
  readonly config?: string;
  /**
   * How many threads weave, the calling one included. By default workers join only a build that is
   * long enough to gain.
   */
  readonly threads?: number;
  /** Hears how many files are done, and how many there are in all. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** What a build has done. */
export interface BuildResult {
  /** The absolute path of the cache. */
  readonly cacheDir: string;
  /** The modules that have an entry: `written` and `unchanged` together. */
  readonly files: number;
  /** Entries that this build made. */
  readonly written: number;
  /** Entries that were up to date. */
  readonly unchanged: number;
  /** Entries that were no longer needed. */
  readonly removed: number;
  /** The join points that are open in all the modules. */
  readonly joinPoints: number;
  /** The warnings about the files, as text. */
  readonly warnings: readonly string[];
}

/** A file that could not be woven. */
export interface BuildFailure {
  /** From the configuration's folder. */
  readonly file: string;
  /** What is wrong with it. */
  readonly message: string;
}

/** Some files could not be woven. The others are in the cache. */
export class BuildError extends WeftError {
  constructor(
    /** One for each file that failed. */
    readonly failures: readonly BuildFailure[],
    /** The warnings about the other files, as text. */
    readonly warnings: readonly string[],
  ) {
    const count = failures.length === 1 ? "1 file" : `${failures.length} files`;
    const messages = failures.map(({ message }) => message);
    super([`${count} could not be woven.`, ...messages].join("\n\n"));
  }
}

const isThreadCount = (value: unknown): boolean =>
  typeof value === "number" && Number.isInteger(value) && value >= 1 && value <= 64;

const RULES: OptionRules = {
  config: [isText, "the path of a configuration file"],
  threads: [isThreadCount, "a whole number from 1 to 64"],
  onProgress: [(value) => typeof value === "function", "a function"],
};

/**
 * Makes every entry that `prebuilt` needs, and removes the others. Runs no application or aspect
 * code.
 */
export async function build(options: BuildOptions = {}): Promise<BuildResult> {
  checkOptions("build", options, RULES);
  const config: Config = { ...readConfig(options.config ?? findConfig()), prebuilt: false };
  const { cacheDir } = config;
  if (!cacheDir)
    throw new WeftError(
      `${displayPath(config.path)}: "cacheDir" is false, so a build has nowhere to go. ` +
        "Name a folder, or remove the key.",
    );

  // A watch script builds many times in one process.
  forgetFormats();
  forgetTsconfigs();
  const earlier = cacheFiles(cacheDir);
  const aspectFindings: Finding[] = [];
  const project = openProject(config, buildReporter(config.debug, aspectFindings));
  const aspectWarnings = warningsOf(aspectFindings, config);
  const paths = inputsOf(project);
  const { transformer } = project;
  const outcomes = await buildFiles(transformer.data, paths, options.threads, (done) =>
    options.onProgress?.(done, paths.length),
  );

  const failures: BuildFailure[] = [];
  const built: (Built & { file: string })[] = [];
  outcomes.forEach((outcome, index) => {
    const file = fileOf(transformer, paths[index]!);
    if (outcome instanceof WeftError) failures.push({ file, message: outcome.message });
    else if (outcome.entry !== "none") built.push({ ...outcome, file });
  });
  const warnings = [...new Set([...aspectWarnings, ...built.flatMap((module) => module.warnings)])];
  if (failures.length > 0) throw new BuildError(failures, warnings);

  const modules = built.map(({ file }) => file);
  const removed = tidyCache(project, cacheDir, earlier, modules);
  const written = built.filter(({ entry }) => entry === "written").length;
  return {
    cacheDir,
    files: built.length,
    written,
    unchanged: built.length - written,
    removed,
    joinPoints: built.reduce((sum, { joinPoints }) => sum + joinPoints, 0),
    warnings,
  };
}
