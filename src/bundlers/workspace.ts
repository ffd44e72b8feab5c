/** The project that one plugin serves, across the builds of a watcher or a dev server. */
import { statSync } from "node:fs";
import { resolve } from "node:path";
import type { Config } from "../config/config";
import { findConfig } from "../config/find";
import { below, pathPattern } from "../config/path-pattern";
import { readConfig } from "../config/read";
import { WeftError } from "../errors";
import type { Finding } from "../findings/finding";
import { filesBehindPlan, keptCurrent, withoutPrebuiltCache } from "../project/current";
import { openProject, type Project } from "../project/project";
import { reporterTo } from "../project/report";
import { isFile } from "../source/locate";
import { forgetFormats } from "../source/module-format";
import { findAspectImports, type AspectImports } from "./aspect-imports";
import type { Host, Options, TestRun } from "./host";
import { isInstalled } from "./source";

function checkOptions(options: unknown): void {
  const isObject = typeof options === "object" && options !== null;
  const isRight = ([key, value]: [string, unknown]): boolean =>
    key === "config" && (value === undefined || typeof value === "string");
  if (isObject && Object.entries(options).every(isRight)) return;
  throw new WeftError(
    'The only option of Weft\'s plugin is a path, as in weft({ config: "aop.config.json" }). ' +
      "All other settings go in that file.",
  );
}

interface Watched {
  readonly files: string[];
  readonly folders: string[];
}

/** `read` are the files that were last read for aspects. */
function watchedFor(config: Config, read: readonly string[]): Watched {
  const listed = config.aspects.map((entry) => pathPattern(config.root, entry).base);
  return {
    files: [...new Set([config.path, ...listed, ...read])].filter(isFile),
    folders: listed.filter((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory()),
  };
}

export class Workspace {
  /** The bundler's root folder. */
  root = process.cwd();
  /** Set where Vitest runs the modules. */
  vitest: TestRun | undefined;
  /** What the plan depends on, by the latest attempt to read it, however far that got. */
  watched: Watched = { files: [], folders: [] };
  /** Stands for what the latest attempt read. Undefined if it failed. */
  planKey: string | undefined;
  private imports: Promise<AspectImports> | undefined;
  /** Where warnings go now. The weaver is synchronous, so they cannot reach another module's. */
  private listener: Host["warn"] | undefined;
  private current = keptCurrent(() => this.open());

  constructor(private readonly options: Options = {}) {
    checkOptions(options);
  }

  get configPath(): string {
    const { config } = this.options;
    if (config === undefined) return findConfig(this.root);
    const path = resolve(this.root, config);
    if (isFile(path)) return path;
    throw new WeftError(`The "config" of Weft's plugin names ${path}, which is not a file.`);
  }

  private open(): Project {
    this.planKey = undefined;
    const { configPath } = this;
    const { files, folders } = this.watched;
    this.watched = { files: [...new Set([configPath, ...files])], folders };
    const config = withoutPrebuiltCache(readConfig(configPath));
    this.watched = watchedFor(config, files);
    const reporter = reporterTo((message) => this.listener?.(message), config);
    this.forgetModules();
    const project = openProject(config, reporter);
    this.watched = watchedFor(config, filesBehindPlan(project));
    this.planKey = JSON.stringify(project.transformer.data);
    return project;
  }

  get project(): Project {
    return this.current();
  }

  /** Call it when any of the program's files may have changed. */
  forgetModules(): void {
    this.imports = undefined;
    forgetFormats();
  }

  aspectImports(host: Host): Promise<AspectImports> {
    const { project } = this;
    return (this.imports ??= findAspectImports(project, host));
  }

  /**
   * Call it as a build starts. A fault is left for the first module, which every bundler reports.
   */
  refresh(): void {
    this.current = keptCurrent(() => this.open());
    try {
      this.current();
    } catch (error) {
      if (!(error instanceof WeftError)) throw error;
    }
  }

  /** Whether the plugin's work on the file at this real path depends on the plan. */
  mayChange(path: string): boolean {
    return !isInstalled(path) || this.project.transformer.concerns(path);
  }

  /** `isEdit` is false for a file that came or went. */
  changesPlan(path: string, isEdit: boolean): boolean {
    const { files, folders } = this.watched;
    const places = isEdit ? files : [...files, ...folders];
    return places.some((place) => below(place, resolve(path)) !== undefined);
  }

  /** A watcher of the root would see its own output, and never rest. */
  get foldersToWatch(): string[] {
    return this.watched.folders.filter((folder) => below(folder, resolve(this.root)) === undefined);
  }

  /** Gives the warnings of `work` to the bundler. Under `strict` they are thrown. */
  reporting<T>(warn: Host["warn"], work: () => T): T {
    this.listener = warn;
    try {
      return work();
    } finally {
      this.listener = undefined;
    }
  }

  report(warn: Host["warn"], findings: readonly Finding[]): void {
    const { reporter } = this.project.transformer;
    this.reporting(warn, () => findings.forEach((finding) => reporter.warn(finding)));
  }
}
