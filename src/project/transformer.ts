/**
 * Turns a file's text into what should run, by way of the cache. Babel and TypeScript are loaded
 * only when an entry has to be made.
 */
import { dirname, join } from "node:path";
import { Cache, type Request } from "../cache/cache";
import { digest } from "../cache/digest";
import type { Entry } from "../cache/entry";
import type { Miss } from "../cache/store";
import type { Config } from "../config/config";
import { withCapitalDrive } from "../config/path-pattern";
import { modulesUnder, Scope, type FileName } from "../config/scope";
import { count } from "../plural";
import type { Plan } from "../pointcut/declarations";
import { prepareGlobs } from "../pointcut/names";
import { isWoven } from "../pointcut/site-record";
import { mayAffect, targetsOf } from "../pointcut/targets";
import { compiledFromOf } from "../source/compiled-from";
import { extensionOf, needsCompiler, withoutBom, type ModuleFormat } from "../source/source-file";
import { compilesJsx, defaultTypeScriptOptions, type EmitOptions } from "../typescript/options";
import type { SourceMap } from "../weaver/edits";
import type { WeaveInput } from "../weaver/weave";
import { perform, type Job } from "./job";
import { mayBeOverlooked, overlookedTags } from "./overlooked";
import type { Plugins } from "./plugins";
import type { Reporter } from "./report";
import { compilerToolsOf, describeSource, toolsOf, typeScriptOptions } from "./source";

/** All that another thread needs to transform files as this one does. */
export interface TransformerData {
  readonly config: Config;
  readonly plan: Plan;
  readonly aspectPaths: readonly string[];
}

export interface Output {
  /** Missing when the file is to run as it is. */
  readonly code?: string;
  /** From the code to the text that was given. */
  map(): SourceMap | undefined;
  readonly format?: "module" | "commonjs";
  readonly sites: number;
  /** The compiler wrote the code, so only the map knows the source's lines. */
  readonly isCompiled: boolean;
  /**
   * The other paths whose state the code depends on, for a tool that watches. Some may not exist.
   */
  dependencies(): string[];
  /** Why the cache could not supply it. */
  readonly miss?: Miss;
}

export interface TransformOptions {
  /** Overrides the format that the file's extension and package give. */
  readonly format?: ModuleFormat;
  /** Overrides tsconfig.json. A tool that compiles JSX itself gives `{ jsx: "preserve" }`. */
  readonly compilerOptions?: EmitOptions;
  /** Another tool compiles this TypeScript, so it is left alone unless it has join points. */
  readonly onlyIfWoven?: boolean;
  /** Makes an entry even for a file that no pointcut can match, as a prebuilt cache needs. */
  readonly always?: boolean;
  /** Keeps the result beside the file's usual entry, under this name. */
  readonly variant?: string;
  /** Saves a second parse. It is the model of what `sourceOf` gives. */
  readonly model?: WeaveInput["model"];
}

const NO_PLAN: Plan = { pointcuts: [], introductions: [], rules: [] };
/**
 * Node cannot run decorators, so JavaScript that has them is compiled like TypeScript. Starting at
 * the `@` makes the search quick.
 */
const DECORATOR = /@(?<=(?:^[ \t]*|[{};][ \t]+|\bexport\s+(?:default\s+)?)@)[\w$(]/m;

/** Such a file may be in a syntax that Weft cannot read, so it is parsed only if it may match. */
function isJsxForOtherTool({ file, text, typescript }: WeaveInput): boolean {
  return file.endsWith(".jsx") && !compilesJsx(typescript) && !DECORATOR.test(text);
}

function outputOf(
  { header, content, map }: Entry,
  path: string,
  options: TransformOptions,
): Output {
  const isLeftAlone = content === "" || (options.onlyIfWoven && !isWoven(content));
  return {
    code: isLeftAlone ? undefined : content,
    map: () => (isLeftAlone ? undefined : (JSON.parse(map()) as SourceMap)),
    format: header.format,
    sites: header.sites ?? 0,
    isCompiled: header.dependencies !== undefined,
    dependencies: () =>
      Object.keys(header.dependencies ?? {}).map((name) => join(dirname(path), name)),
  };
}

export class Transformer {
  private readonly aspectPaths: ReadonlySet<string>;
  private readonly planKey: string;
  private readonly operators: readonly ((name: FileName) => boolean)[];
  private readonly plugins: Plugins | undefined;

  constructor(
    readonly data: TransformerData,
    readonly reporter: Reporter,
    readonly scope = new Scope(data.config),
    readonly cache = new Cache(data.config, reporter.unwritable),
  ) {
    const { plan, config } = data;
    this.aspectPaths = new Set(data.aspectPaths.map(withCapitalDrive));
    this.planKey = digest(JSON.stringify(plan));
    this.operators = config.operators.map(modulesUnder);
    const ruled = plan.rules.map((rule) => rule.pointcut);
    [...plan.pointcuts, ...plan.introductions, ...ruled].forEach(prepareGlobs);
    if (config.plugins.length > 0) {
      const { Plugins } = require("./plugins") as typeof import("./plugins");
      this.plugins = new Plugins(config);
    }
  }

  isAspect(path: string): boolean {
    return this.aspectPaths.has(withCapitalDrive(path));
  }

  /** Whether advice is woven into the file at this real path. */
  weaves(path: string): boolean {
    return this.nameIfWoven(path) !== undefined;
  }

  /**
   * Whether a JavaScript file's text is worth looking at: it is woven, is an aspect that may need
   * compiling, or is out of scope and may carry a selected tag.
   */
  concerns(path: string): boolean {
    return this.isOurs(path) || mayBeOverlooked(this.data.plan, this.scope, path);
  }

  /**
   * The file as the weaver would read it, after plugins. Undefined if it is out of scope, or an
   * aspect.
   */
  sourceOf(path: string, text: string): WeaveInput | undefined {
    const name = this.nameIfWoven(path);
    if (!name) return undefined;
    const source = this.describe(path, text, name, {});
    return this.plugins && !isWoven(text) ? this.plugins.apply(path, source) : source;
  }

  /** Returns undefined for a file that Weft has no business with. `path` is a real path. */
  transform(path: string, text: string, options: TransformOptions = {}): Output | undefined {
    const overlooked = this.isOurs(path)
      ? []
      : overlookedTags(this.data.plan, this.scope, path, text);
    for (const finding of overlooked) this.reporter.warn(finding);
    const job = this.jobFor(path, text, options);
    if (!job) return undefined;
    const { entry, miss } = this.cache.obtain(job.request, () => perform(job));
    const output = { ...outputOf(entry, path, options), miss };

    const outcome = miss ? `miss (${miss})` : "hit";
    this.reporter.debug?.(
      `${job.source.file}: cache ${outcome}, ${count(output.sites, "join point")} woven`,
    );
    for (const warning of entry.header.warnings ?? []) this.reporter.warn(warning);
    return output;
  }

  /**
   * Why a prebuilt cache could not serve the file, if it could not. Nothing is woven or written.
   */
  missFor(path: string, text: string): Miss | undefined {
    const job = this.jobFor(path, text, { always: true });
    const found = job && this.cache.find(job.request);
    return typeof found === "string" ? found : undefined;
  }

  private isOurs(path: string): boolean {
    return this.isAspect(path) || this.scope.find(path) !== undefined;
  }

  private nameIfWoven(path: string): FileName | undefined {
    return this.isAspect(path) ? undefined : this.scope.find(path);
  }

  private overloads(name: FileName): boolean {
    return this.operators.some((matches) => matches(name));
  }

  /** `name` is missing for a file that is only compiled. */
  private describe(
    path: string,
    text: string,
    name: FileName | undefined,
    options: TransformOptions,
  ): WeaveInput {
    const source = describeSource(path, withoutBom(text), name ?? this.scope.nameOf(path));
    const written = needsCompiler(path) ? typeScriptOptions(path, this.data.config) : undefined;
    return {
      ...source,
      format: options.format ?? source.format,
      typescript: { ...(written ?? defaultTypeScriptOptions), ...options.compilerOptions },
      operators: name !== undefined && this.overloads(name),
      // Plugins run in another thread, which cannot be given a function.
      model: this.plugins ? undefined : options.model,
    };
  }

  /**
   * Judges by the path and the text, with those of the sources if a compiler may have dropped a
   * name.
   */
  private mayMatch(path: string, text: string, { module }: FileName): boolean {
    const { plan } = this.data;
    const location = { module, extension: extensionOf(path) };
    if (mayAffect(plan, location, text)) return true;
    const { tags, types } = targetsOf(plan);
    const compiledFrom = tags.length + types.length > 0 ? compiledFromOf(path, text) : undefined;
    const sources = compiledFrom?.sources.flatMap((source) => source.text ?? []) ?? [];
    return sources.length > 0 && mayAffect(plan, location, [text, ...sources].join("\n"));
  }

  private jobFor(path: string, text: string, options: TransformOptions): Job | undefined {
    const { config } = this.data;
    const name = this.nameIfWoven(path);
    const isInOtherSyntax = needsCompiler(path) || (this.isOurs(path) && DECORATOR.test(text));
    const compiles = isInOtherSyntax && !options.onlyIfWoven;
    if ((!name && !compiles) || isWoven(text)) return undefined;

    const plugins = name && this.plugins;
    const mayBeWoven =
      name !== undefined && (this.overloads(name) || this.mayMatch(path, text, name));
    const needsEntry = !options.onlyIfWoven && (options.always || config.prebuilt);
    if (name && !compiles && !mayBeWoven && !plugins && !needsEntry) {
      this.reporter.debug?.(`${name.file}: no pointcut can match, not parsed`);
      return undefined;
    }

    const source = this.describe(path, text, name, options);
    const needsParsing = mayBeWoven || (compiles && !isJsxForOtherTool(source));
    const request: Request = {
      kind: "module",
      file: source.file,
      variant: options.variant,
      path,
      inputs: [
        name ? this.planKey : "",
        String(source.operators),
        plugins?.key ?? "",
        JSON.stringify(options.compilerOptions ?? {}),
        source.module,
        source.format,
        source.text,
      ],
      tools: {
        ...toolsOf(source),
        ...(isInOtherSyntax && compilerToolsOf(source.typescript, config)),
        ...plugins?.tools,
      },
    };
    const prepare = plugins && (() => plugins.apply(path, source));
    return { source, plan: name ? this.data.plan : NO_PLAN, needsParsing, request, prepare };
  }
}
