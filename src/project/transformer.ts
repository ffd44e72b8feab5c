/**
 * Turns a file's text into what should run, by way of the cache. Babel is loaded only when an entry
 * has to be made.
 */
import { Cache, type Made, type Request } from "../cache/cache";
import { digest } from "../cache/digest";
import type { Miss } from "../cache/store";
import type { Config } from "../config/config";
import { modulesUnder, Scope, type FileName } from "../config/scope";
import { messageOf, WeftError } from "../errors";
import type { Plan } from "../pointcut/declarations";
import { prepareGlobs } from "../pointcut/names";
import { isWoven } from "../pointcut/site-record";
import { mayAffect } from "../pointcut/targets";
import { extensionOf, isTypeScript, withoutBom, type ModuleFormat } from "../source/source-file";
import type { SourceMap } from "../weaver/edits";
import type { WeaveInput } from "../weaver/weave";
import type { Plugins } from "./plugins";
import type { Reporter } from "./report";
import { describeSource, toolsOf } from "./source";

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
  /** Why the cache could not supply it. */
  readonly miss?: Miss;
}

export interface TransformOptions {
  /** Overrides the format that the file's extension and package give. */
  readonly format?: ModuleFormat;
  /** Another tool compiles this TypeScript, so it is left alone unless it has join points. */
  readonly onlyIfWoven?: boolean;
  /** Makes an entry even for a file that no pointcut can match, as a prebuilt cache needs. */
  readonly always?: boolean;
}

interface Job {
  readonly source: WeaveInput;
  readonly plan: Plan;
  /** False when the path and text show that the file runs as it is, unless a plugin changes it. */
  readonly needsParsing: boolean;
  readonly request: Request;
  /** Gives the source after plugins. */
  readonly prepare?: () => WeaveInput;
}

const NO_PLAN: Plan = { pointcuts: [], introductions: [], rules: [] };
/**
 * Node cannot run decorators, so JavaScript that has them is compiled like TypeScript. Starting at
 * the `@` makes the search quick.
 */
const DECORATOR = /@(?<=(?:^[ \t]*|[{};][ \t]+|\bexport\s+(?:default\s+)?)@)[\w$(]/m;

function make({ source: written, plan, needsParsing, prepare }: Job): Made {
  const source = prepare?.() ?? written;
  if (!needsParsing && source === written) return { content: "", map: () => "" };
  try {
    const { code, map, format, sites, warnings } = (
      require("../weaver/weave") as typeof import("../weaver/weave")
    ).weave(source, plan);
    let json: string | undefined;
    // TypeScript that holds only types compiles to nothing, which is not the same as running as it
    // is.
    return {
      content: code === undefined ? "" : code || "\n",
      map: () => (json ??= map ? JSON.stringify(map()) : ""),
      format,
      sites,
      warnings,
    };
  } catch (error) {
    if (error instanceof WeftError) throw error;
    throw new WeftError(
      `${source.file}: Weft failed to weave this file: ${messageOf(error)}\nPlease report it. Until it is fixed, add the file to "excludePaths".`,
      { cause: error },
    );
  }
}

export class Transformer {
  private readonly aspectPaths: ReadonlySet<string>;
  private readonly planKey: string;
  private readonly operators: readonly ((name: FileName) => boolean)[];
  private readonly plugins: Plugins | undefined;

  constructor(
    readonly data: TransformerData,
    private readonly reporter: Reporter,
    readonly scope = new Scope(data.config),
    readonly cache = new Cache(data.config, reporter.unwritable),
  ) {
    const { plan, config } = data;
    this.aspectPaths = new Set(data.aspectPaths);
    this.planKey = digest(JSON.stringify(plan));
    [...plan.pointcuts, ...plan.introductions, ...plan.rules.map((rule) => rule.pointcut)].forEach(
      prepareGlobs,
    );
    this.operators = config.operators.map(modulesUnder);
    this.plugins =
      config.plugins.length > 0
        ? new (require("./plugins") as typeof import("./plugins")).Plugins(config)
        : undefined;
  }

  /** Whether advice is woven into the file at this real path. */
  weaves(path: string): boolean {
    return !this.aspectPaths.has(path) && this.scope.find(path) !== undefined;
  }

  /**
   * Whether a JavaScript file's text is worth looking at: it is woven, or is an aspect that may
   * need compiling.
   */
  concerns(path: string): boolean {
    return this.aspectPaths.has(path) || this.scope.find(path) !== undefined;
  }

  /**
   * The file as the weaver would read it, after plugins. Undefined if it is out of scope, or an
   * aspect.
   */
  sourceOf(path: string, text: string): WeaveInput | undefined {
    const name = this.aspectPaths.has(path) ? undefined : this.scope.find(path);
    const source = name && {
      ...describeSource(path, withoutBom(text), name),
      operators: this.overloads(name),
    };
    return source && this.plugins && !isWoven(text) ? this.plugins.apply(path, source) : source;
  }

  private overloads(name: FileName): boolean {
    return this.operators.some((matches) => matches(name));
  }

  private jobFor(path: string, text: string, options: TransformOptions): Job | undefined {
    const isAspect = this.aspectPaths.has(path);
    const name = isAspect ? undefined : this.scope.find(path);
    const compiles =
      !options.onlyIfWoven &&
      (isTypeScript(path) || ((name !== undefined || isAspect) && DECORATOR.test(text)));
    if ((!name && !compiles) || isWoven(text)) return undefined;

    const plan = name ? this.data.plan : NO_PLAN;
    const operators = name !== undefined && this.overloads(name);
    const plugins = name && this.plugins;
    const needsParsing =
      compiles ||
      operators ||
      mayAffect(plan, { module: name!.module, extension: extensionOf(path) }, text);
    if (
      !needsParsing &&
      !plugins &&
      (options.onlyIfWoven || !(options.always || this.data.config.prebuilt))
    ) {
      this.reporter.debug?.(`${name!.file}: no pointcut can match, not parsed`);
      return undefined;
    }
    const described = describeSource(
      path,
      withoutBom(text),
      name ?? this.scope.nameOf(path),
      this.data.config.prebuilt,
    );
    const source = { ...described, format: options.format ?? described.format, operators };
    const inputs = [
      name ? this.planKey : "",
      String(operators),
      plugins?.key ?? "",
      source.module,
      source.format,
      source.text,
    ];
    const request: Request = {
      kind: "module",
      file: source.file,
      inputs,
      tools: { ...toolsOf(source), ...plugins?.tools },
    };
    return {
      source,
      plan,
      needsParsing,
      request,
      prepare: plugins && (() => plugins.apply(path, source)),
    };
  }

  /** Returns undefined for a file that Weft has no business with. `path` is a real path. */
  transform(path: string, text: string, options: TransformOptions = {}): Output | undefined {
    const job = this.jobFor(path, text, options);
    if (!job) return undefined;
    const {
      entry: {
        header: { format, sites = 0, warnings = [] },
        content,
        map,
      },
      miss,
    } = this.cache.obtain(job.request, () => make(job));
    this.reporter.debug?.(
      `${job.source.file}: cache ${miss ? `miss (${miss})` : "hit"}, ${sites} join point${sites === 1 ? "" : "s"} woven`,
    );
    for (const warning of warnings) this.reporter.warn(warning);
    const isChanged = content !== "" && !(options.onlyIfWoven && !isWoven(content));
    return {
      code: isChanged ? content : undefined,
      map: () => (isChanged ? (JSON.parse(map()) as SourceMap) : undefined),
      format,
      sites,
      miss,
    };
  }

  /**
   * Why a prebuilt cache could not serve the file, if it could not. Nothing is woven or written.
   */
  missFor(path: string, text: string): Miss | undefined {
    const job = this.jobFor(path, text, { always: true });
    const found = job && this.cache.find(job.request);
    return typeof found === "string" ? found : undefined;
  }
}
