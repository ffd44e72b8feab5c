/** Weaves one text, with no configuration, cache or file system. */
import { describeFinding } from "../findings/finding";
import { resolveNames } from "../pointcut/named";
import { parsePointcut } from "../pointcut/parse";
import { isWoven } from "../pointcut/site-record";
import { withoutBom, withoutExtension } from "../source/source-file";
import { defaultTypeScriptOptions } from "../typescript/options";
import { checkOptions, isText, type OptionRules } from "./options";

/** What `weave` takes after the source. */
export interface WeaveOptions {
  /** The expressions whose join points are opened. */
  readonly pointcuts: readonly string[];
  /**
   * The path from the application's root. It names the module for pointcuts, and its extension
   * chooses the language. Default: `module.js`.
   */
  readonly filename?: string;
  /** By default the extension decides, or else the syntax. */
  readonly format?: "module" | "commonjs";
  /** For TypeScript. These mean what they do in tsconfig.json. */
  readonly compilerOptions?: {
    readonly experimentalDecorators?: boolean;
    readonly emitDecoratorMetadata?: boolean;
    readonly useDefineForClassFields?: boolean;
    readonly verbatimModuleSyntax?: boolean;
    readonly strictNullChecks?: boolean;
    readonly alwaysStrict?: boolean;
  };
}

/** A standard source map, from woven code to its source. */
export interface SourceMap {
  /** The version of the format. */
  version: 3;
  /** The names of the source files. */
  sources: string[];
  /** The text of each of `sources`. */
  sourcesContent: string[];
  /** The identifiers that `mappings` refers to. */
  names: string[];
  /** The positions, in Base64 VLQ. */
  mappings: string;
}

/** What `weave` gives. */
export interface WeaveResult {
  /** JavaScript that runs once `weft-aop` has been imported. */
  readonly code: string;
  /** Null when `code` is the source, unchanged. */
  readonly map: SourceMap | null;
  /** How many join points were opened. */
  readonly joinPoints: number;
  /** The warnings about the source, as text. */
  readonly warnings: readonly string[];
}

const COMPILER_OPTIONS = Object.keys(defaultTypeScriptOptions);
const isCompilerOptions = (value: unknown): boolean =>
  typeof value === "object" &&
  value !== null &&
  Object.entries(value).every(
    ([name, flag]) => COMPILER_OPTIONS.includes(name) && typeof flag === "boolean",
  );

const POINTCUTS = 'a list of pointcuts, such as ["execution(Broker->*(*))"]';
const RULES: OptionRules = {
  pointcuts: [
    (value) => Array.isArray(value) && value.every((item) => typeof item === "string"),
    POINTCUTS,
  ],
  filename: [isText, 'a path, such as "services/broker.ts"'],
  format: [(value) => value === "module" || value === "commonjs", '"module" or "commonjs"'],
  compilerOptions: [
    isCompilerOptions,
    `an object with true or false for any of ${COMPILER_OPTIONS.join(", ")}`,
  ],
};

function formatOf(file: string): "module" | "commonjs" | "auto" {
  if (/\.m[jt]s$/.test(file)) return "module";
  return /\.c[jt]s$/.test(file) ? "commonjs" : "auto";
}

/**
 * Opens the join points of `source` that the pointcuts match, and compiles its TypeScript and
 * decorators.
 */
export function weave(source: string, options: WeaveOptions): WeaveResult {
  if (typeof source !== "string")
    throw new TypeError(`weave() takes the source as a string first, but got ${typeof source}.`);
  checkOptions("weave", options, RULES);
  if (!options.pointcuts) throw new TypeError(`weave() needs "pointcuts": ${POINTCUTS}.`);

  const file = (options.filename ?? "module.js").replaceAll("\\", "/").replace(/^(?:\.\/)+/, "");
  const text = withoutBom(source);
  const pointcuts = options.pointcuts.map((expression) =>
    resolveNames(parsePointcut(expression), {}, []),
  );
  if (isWoven(text)) {
    const warning =
      `${file}: this code is woven already, so no more join points can be opened in it. ` +
      "Weave the original once, with all the pointcuts.";
    return { code: source, map: null, joinPoints: 0, warnings: [warning] };
  }

  const weaver = require("../weaver/weave") as typeof import("../weaver/weave");
  const { code, map, sites, warnings } = weaver.weave(
    {
      text,
      file,
      module: withoutExtension(file.replace(/^(?:.*\/)?node_modules\//, "")),
      format: options.format ?? formatOf(file),
      typescript: { ...defaultTypeScriptOptions, ...options.compilerOptions },
    },
    { pointcuts, introductions: [], rules: [], advice: { pointcuts: [], asyncAround: [] } },
  );

  const made = map?.();
  return {
    code: code ?? source,
    map: made
      ? {
          version: 3,
          sources: [file],
          sourcesContent: [text],
          names: [...made.names],
          mappings: made.mappings,
        }
      : null,
    joinPoints: sites,
    warnings: warnings.map(describeFinding),
  };
}
