/**
 * A project's source as the inspecting commands read it: on demand, once, and without touching the
 * cache.
 */
import type * as t from "@babel/types";
import { readFileSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { Config } from "../config/config";
import { findConfig } from "../config/find";
import { readConfig } from "../config/read";
import { messageOf, WeftError } from "../errors";
import type { Finding } from "../findings/finding";
import { didYouMean } from "../nearest";
import type { JoinPointKind, ModuleName } from "../pointcut/shadow";
import { openProject, type Project } from "../project/project";
import { silentReporter } from "../project/report";
import { describeSource } from "../project/source";
import { sourceFilesOf } from "../project/source-files";
import { Transformer } from "../project/transformer";
import { withoutLargeData } from "../source/large-data";
import { isFile } from "../source/locate";
import type { ModuleModel } from "../source/model";
import { readModule } from "../source/read-module";
import { sitesOf, type Site } from "../source/shadows";
import { extensionOf, withoutBom, type SourceFile } from "../source/source-file";
import { markIntroduced } from "../weaver/select";

/** Keeps the result, or the reason why the user's file has none. */
function once<T>(work: () => T): () => T | WeftError {
  let kept: { result: T | WeftError } | undefined;
  return () => {
    try {
      return (kept ??= { result: work() }).result;
    } catch (error) {
      if (!(error instanceof WeftError)) throw error;
      return (kept = { result: error }).result;
    }
  };
}

export function orThrow<T>(result: T | WeftError): T {
  if (result instanceof WeftError) throw result;
  return result;
}

interface Woven {
  /** Missing when the file runs as it is. */
  readonly code?: string;
  /** What the weaver had to leave alone. */
  readonly warnings: readonly Finding[];
}

type Weave = (path: string, text: string, model: () => ModuleModel) => Woven;

/** Weaves as the loader does, except that a declared error does not stop it. */
function weaverOf({ transformer: { data, scope, cache } }: Project): Weave {
  const warnings: Finding[] = [];
  const transformer = new Transformer(
    { ...data, plan: { ...data.plan, rules: [] } },
    { warn: (finding) => warnings.push(finding), unwritable() {} },
    scope,
    cache,
  );
  return (path, text, model) => ({
    code: transformer.transform(path, text, { model })?.code,
    warnings: warnings.splice(0),
  });
}

export class CodeFile {
  readonly file: string;
  readonly location: ModuleName;
  readonly isWoven: boolean;
  private readonly sitesByKind = new Map<JoinPointKind, Site[]>();
  private sitesByNode: Map<t.Node | undefined, Site> | undefined;

  /** `path` is real, and `written` is the link by which the project knows it. */
  constructor(
    private readonly project: Project,
    private readonly weave: Weave,
    readonly path: string,
    written = path,
  ) {
    const { transformer } = project;
    const { file, module } =
      transformer.scope.find(path) ?? transformer.scope.nameOf(path, written);
    this.file = file;
    this.location = { module, extension: extensionOf(path) };
    this.isWoven = transformer.weaves(path);
  }

  /** As it is on disk. */
  readonly text = once((): string => {
    try {
      return readFileSync(this.path, "utf8");
    } catch (error) {
      throw new WeftError(
        `${this.file}: cannot read this file: ${messageOf(error)}. Check its permissions, or ` +
          'add it to "excludePaths".',
      );
    }
  });

  /** As the weaver reads it: after plugins, and without data that would not fit in the heap. */
  readonly source = once((): SourceFile => {
    const text = orThrow(this.text());
    const name = { file: this.file, module: this.location.module };
    const woven = this.project.transformer.sourceOf(this.path, text);
    return withoutLargeData(woven ?? describeSource(this.path, withoutBom(text), name)).source;
  });

  readonly model = once((): ModuleModel => readModule(orThrow(this.source())));

  readonly woven = once((): Woven =>
    this.weave(this.path, orThrow(this.text()), () => orThrow(this.model())),
  );

  /** None if the file cannot be parsed. */
  sites(kinds: readonly JoinPointKind[]): Site[] {
    return kinds.flatMap((kind) => this.sitesOfKind(kind));
  }

  /** The site of a class or a function. */
  siteOf(node: t.Node | undefined): Site | undefined {
    this.sitesByNode ??= new Map(
      this.sites(["staticinitialization", "execution"]).map((site) => [
        "node" in site.model ? site.model.node : undefined,
        site,
      ]),
    );
    return node && this.sitesByNode.get(node);
  }

  private sitesOfKind(kind: JoinPointKind): Site[] {
    const known = this.sitesByKind.get(kind);
    if (known) return known;
    const model = this.model();
    const withClasses = model instanceof WeftError ? [] : sitesOf(model, new Set([kind]));
    markIntroduced(withClasses, this.project.catalogue.plan);
    const sites = withClasses.filter(({ shadow }) => shadow.kind === kind);
    this.sitesByKind.set(kind, sites);
    return sites;
  }
}

export class Codebase {
  readonly project: Project;
  /** The configuration as it is written. The project's own has the cache switched off. */
  readonly config: Config;
  private readonly known = new Map<string, CodeFile>();
  private readonly weave: Weave;
  private inScope: readonly CodeFile[] | undefined;

  /** Takes a command's options, or a configuration that has been read. */
  constructor(given: { config?: string } | Config) {
    this.config = "root" in given ? given : readConfig(given.config ?? findConfig());
    this.project = openProject(
      { ...this.config, prebuilt: false, cacheDir: false },
      silentReporter,
    );
    this.weave = weaverOf(this.project);
  }

  /** Those that are woven. */
  get files(): readonly CodeFile[] {
    return (this.inScope ??= sourceFilesOf(this.project).map((path) => this.at(path)));
  }

  /** Any file, by its real path. */
  at(path: string, written?: string): CodeFile {
    const file = this.known.get(path) ?? new CodeFile(this.project, this.weave, path, written);
    this.known.set(path, file);
    return file;
  }

  /**
   * A file on the command line: from the working directory, or from the configuration as in the
   * commands' output.
   */
  named(argument: string): CodeFile {
    const name = argument.replaceAll("\\", "/");
    const path = [resolve(argument), resolve(name), resolve(this.config.root, name)].find(isFile);
    if (path) return this.at(realpathSync(path), path);
    const files = this.files.map(({ file }) => file);
    const longer = files.find((file) => `/${file}`.endsWith(`/${name}`));
    const hint = longer ? ` Did you mean "${longer}"?` : didYouMean(name, files);
    const remedy = hint || " Name a source file of the project.";
    throw new WeftError(`${argument}: there is no such file.${remedy}`);
  }
}
