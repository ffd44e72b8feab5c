/** Reads one tsconfig.json with what it extends. A warm start does so too, without the compiler. */
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import type { ParseError } from "jsonc-parser";
import { messageOf, WeftError } from "../errors";
import { isFile, isRelative } from "../source/locate";
import { readText } from "../source/read-text";

/** Paths and patterns in it are absolute, except in `compilerOptions`. */
interface Settings {
  readonly compilerOptions: Readonly<Record<string, unknown>>;
  readonly files?: readonly string[];
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  readonly baseUrl?: string;
  readonly outDir?: string;
  readonly rootDir?: string;
  /** Its targets start from `baseUrl`, or else from `folder`. */
  readonly paths?: { readonly folder: string; readonly targets: Record<string, string[]> };
}

export interface TsconfigFile extends Settings {
  /** The file itself, and then all that it extends. */
  readonly chain: readonly [string, ...string[]];
  readonly references: readonly string[];
}

interface Written {
  readonly extends?: string | string[];
  readonly compilerOptions?: Record<string, unknown> | null;
  readonly files?: unknown;
  readonly include?: unknown;
  readonly exclude?: unknown;
  readonly references?: unknown;
}

function parseJson(path: string): Written {
  const text = readText(path);
  try {
    return JSON.parse(text) as Written;
  } catch {
    // Only a file with comments or trailing commas pays for loading a parser.
  }
  const { parse, printParseErrorCode } = require("jsonc-parser") as typeof import("jsonc-parser");
  const errors: ParseError[] = [];
  const json: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (!first) return json ?? {};
  const line = text.slice(0, first.offset).split("\n").length;
  throw new SyntaxError(`invalid JSON on line ${line} (${printParseErrorCode(first.error)})`);
}

function locateInPackage(name: string, from: string): string | undefined {
  const { resolve: resolveFrom } = createRequire(from);
  for (const request of [name, `${name}.json`]) {
    try {
      const path = resolveFrom(request);
      if (path.endsWith(".json")) return path;
    } catch {
      // Try the next spelling.
    }
  }
  const folders = (resolveFrom.paths(name) ?? []).map((modules) => join(modules, name));
  return folders.map(tsconfigOfPackage).find(isFile);
}

function tsconfigOfPackage(folder: string): string {
  const manifest = join(folder, "package.json");
  const named = isFile(manifest) && (parseJson(manifest) as { tsconfig?: string }).tsconfig;
  return join(folder, named || "tsconfig.json");
}

function locateBase(name: string, from: string): string {
  const path = resolve(dirname(from), name);
  const found = isRelative(name)
    ? [path, `${path}.json`, join(path, "tsconfig.json")].find(isFile)
    : locateInPackage(name, from);
  if (found === undefined) throw new Error(`"${name}" is not found`);
  return found;
}

/** As tsc does, after it has complained, this goes on without a value of the wrong type. */
function stringsIn(list: unknown): string[] {
  return Array.isArray(list) ? list.filter((item) => typeof item === "string") : [];
}

/** `${configDir}` is the folder of the file that is being read, even in one that it extends. */
function ownSettings(written: Written, folder: string, configDir: string): Settings {
  const expand = (path: string): string => path.replace("${configDir}", () => configDir);
  const absolute = (path: string): string => resolve(folder, expand(path));
  const compilerOptions = written.compilerOptions ?? {};
  const settings: Record<string, unknown> = {};

  for (const key of ["files", "include", "exclude"] as const) {
    const list = written[key];
    if (Array.isArray(list)) settings[key] = stringsIn(list).map(absolute);
  }
  // `null` takes back what a base has set.
  for (const key of ["baseUrl", "outDir", "rootDir"]) {
    const path = compilerOptions[key];
    if (path !== undefined) settings[key] = typeof path === "string" ? absolute(path) : undefined;
  }
  if (compilerOptions.paths !== undefined) {
    const aliases = Object.entries((compilerOptions.paths ?? {}) as Record<string, unknown>);
    const targets = Object.fromEntries(
      aliases.map(([key, list]) => [key, stringsIn(list).map(expand)]),
    );
    settings.paths = { folder, targets };
  }
  return { ...settings, compilerOptions };
}

function override(base: Settings, own: Settings): Settings {
  return { ...base, ...own, compilerOptions: { ...base.compilerOptions, ...own.compilerOptions } };
}

/** `extending` are the files that led to this one, from the first on. */
function readChain(path: string, extending: readonly string[]): TsconfigFile {
  if (extending.includes(path)) throw new Error(`${path} extends itself`);
  const written = parseJson(path);
  const folder = dirname(path);
  const bases = [written.extends ?? []]
    .flat()
    .map((name) => readChain(locateBase(name, path), [...extending, path]));
  const own = ownSettings(written, folder, dirname(extending[0] ?? path));
  const referred = [written.references].flat() as ({ path?: unknown } | null | undefined)[];
  const references = stringsIn(referred.map((reference) => reference?.path))
    .map((target) => resolve(folder, target))
    .map((target) => (target.endsWith(".json") ? target : join(target, "tsconfig.json")));
  return {
    ...[...bases, own].reduce(override),
    chain: [path, ...bases.flatMap((base) => base.chain)],
    references,
  };
}

export function readTsconfig(path: string): TsconfigFile {
  try {
    return readChain(path, []);
  } catch (error) {
    throw new WeftError(
      `Cannot read ${path}: ${messageOf(error).replace(/\.$/, "")}.\n` +
        'Correct the file, or install what it "extends". ' +
        "`tsc --showConfig` shows whether TypeScript accepts it.",
    );
  }
}
