import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { TsConfigJson } from "get-tsconfig";
import type { ParseError } from "jsonc-parser";
import { WeftError } from "../errors";
import { isFile } from "../source/locate";
import type { TypeScriptOptions } from "./options";

interface Tsconfig {
  readonly options: TypeScriptOptions;
  readonly aliases: ((specifier: string) => string[]) | null;
}

const byFolder = new Map<string, Tsconfig | undefined>();

/** The options of the nearest tsconfig.json at or above a file, or undefined when there is none. */
export function typeScriptOptionsFor(file: string): TypeScriptOptions | undefined {
  return nearestFrom(dirname(resolve(file)))?.options;
}

/**
 * The paths that `paths` and `baseUrl` offer for a bare specifier in a file, in the order in which
 * to try them.
 */
export function aliasedPaths(specifier: string, file: string): string[] {
  return nearestFrom(dirname(resolve(file)))?.aliases?.(specifier) ?? [];
}

/** For a process that outlives edits to tsconfig.json. */
export function forgetTsconfigs(): void {
  byFolder.clear();
}

function nearestFrom(folder: string): Tsconfig | undefined {
  if (!byFolder.has(folder)) {
    const tsconfig = join(folder, "tsconfig.json");
    const parent = dirname(folder);
    if (isFile(tsconfig)) byFolder.set(folder, read(tsconfig));
    else byFolder.set(folder, parent === folder ? undefined : nearestFrom(parent));
  }
  return byFolder.get(folder);
}

function read(tsconfig: string): Tsconfig {
  const { createPathsMatcher, parseTsconfig } =
    require("get-tsconfig") as typeof import("get-tsconfig");
  try {
    checkSyntax(readFileSync(tsconfig, "utf8"));
    const config = parseTsconfig(tsconfig);
    return {
      options: withDefaults(config.compilerOptions ?? {}),
      aliases: createPathsMatcher({ path: tsconfig, config }),
    };
  } catch (error) {
    const cause = (error as Error).message.replace(/\.$/, "");
    throw new WeftError(
      `Cannot read ${tsconfig}: ${cause}.\n` +
        'Correct the file, or install what it "extends". `tsc --showConfig` shows whether TypeScript accepts it.',
    );
  }
}

/**
 * get-tsconfig skips what it cannot parse, which would turn a typing error into different
 * decorators or fields.
 */
function checkSyntax(text: string): void {
  const { parse, printParseErrorCode } = require("jsonc-parser") as typeof import("jsonc-parser");
  const json = text.replace(/^\uFEFF/, "");
  const errors: ParseError[] = [];
  parse(json, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (!first) return;
  const line = json.slice(0, first.offset).split("\n").length;
  throw new SyntaxError(`invalid JSON on line ${line} (${printParseErrorCode(first.error)})`);
}

/** The defaults are those of TypeScript 6: strict, and the latest target. */
function withDefaults(options: TsConfigJson.CompilerOptions): TypeScriptOptions {
  const experimentalDecorators = options.experimentalDecorators ?? false;
  const predatesFields = /^es([356]|201\d|202[01])$/i.test(options.target ?? "");
  const module = /^commonjs$/i.test(options.module ?? "")
    ? "commonjs"
    : /^node/i.test(options.module ?? "")
      ? "node"
      : undefined;
  return {
    ...(module && { module }),
    ...(options.jsxFactory && {
      jsxFactory: options.jsxFactory,
      jsxFragmentFactory: options.jsxFragmentFactory,
    }),
    experimentalDecorators,
    emitDecoratorMetadata: experimentalDecorators && (options.emitDecoratorMetadata ?? false),
    useDefineForClassFields: options.useDefineForClassFields ?? !predatesFields,
    verbatimModuleSyntax: options.verbatimModuleSyntax ?? false,
    strictNullChecks: options.strictNullChecks ?? options.strict ?? true,
    alwaysStrict: options.alwaysStrict ?? true,
  };
}
