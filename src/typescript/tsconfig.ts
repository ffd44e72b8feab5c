/** Which tsconfig.json applies to a file. */
import { dirname, join, resolve, sep } from "node:path";
import { WeftError } from "../errors";
import { isFile } from "../source/locate";
import { installationFor } from "./installation";
import { emitOptionsOf, type TypeScriptOptions } from "./options";
import { readTsconfig, type TsconfigFile } from "./tsconfig-file";

export interface Tsconfig extends TsconfigFile {
  readonly options: TypeScriptOptions;
  /** Whether `files`, or `include` less `exclude`, name the file. */
  lists(file: string): boolean;
}

const byPath = new Map<string, Tsconfig>();
const nearestByFolder = new Map<string, string | undefined>();
const byFile = new Map<string, Tsconfig | undefined>();

/** For a process that outlives edits to tsconfig.json. */
export function forgetTsconfigs(): void {
  byPath.clear();
  nearestByFolder.clear();
  byFile.clear();
}

const withSlashes = (path: string): string => path.replaceAll(sep, "/");

/** A pattern also matches all that is under a folder which it matches. */
function matcherOf(patterns: readonly string[]): (file: string) => boolean {
  const expressions = patterns.map((pattern) => {
    const source = withSlashes(pattern)
      .replace(/[.+^${}()|[\]\\]/g, "\\$&")
      .replace(/\/\*\*(?=\/|$)|[*?]/g, (wildcard) => {
        if (wildcard === "?") return "[^/]";
        return wildcard === "*" ? "[^/]*" : "(?:/[^/]+)*";
      });
    return new RegExp(`^${source}(?:/|$)`);
  });
  return (file) => expressions.some((expression) => expression.test(withSlashes(file)));
}

function load(path: string): Tsconfig {
  const known = byPath.get(path);
  if (known) return known;
  const file = readTsconfig(path);
  const { files, include, exclude, outDir } = file;
  const isIncluded = matcherOf(include ?? (files ? [] : [dirname(path)]));
  const isExcluded = matcherOf(exclude ?? (outDir ? [outDir] : []));
  const project = { files: file.chain, typescript: installationFor(dirname(path)) };
  const tsconfig: Tsconfig = {
    ...file,
    options: { ...emitOptionsOf(file.compilerOptions), project },
    lists: (source) => files?.includes(source) || (isIncluded(source) && !isExcluded(source)),
  };
  byPath.set(path, tsconfig);
  return tsconfig;
}

function nearestFrom(folder: string): string | undefined {
  if (!nearestByFolder.has(folder)) {
    const candidate = join(folder, "tsconfig.json");
    const parent = dirname(folder);
    if (isFile(candidate)) nearestByFolder.set(folder, candidate);
    else nearestByFolder.set(folder, parent === folder ? undefined : nearestFrom(parent));
  }
  return nearestByFolder.get(folder);
}

/**
 * A project and all that it refers to, in the order in which `tsc -b` builds them. An image often
 * leaves out the project of the tests, or what that extends, so a reference that is missing is
 * passed over, and one that cannot be read goes to `faults`.
 */
function buildOrder(path: string, faults: WeftError[] = [], seen = new Set<string>()): Tsconfig[] {
  seen.add(path);
  const tsconfig = load(path);
  const referred = tsconfig.references.flatMap((reference) => {
    try {
      return seen.has(reference) || !isFile(reference) ? [] : buildOrder(reference, faults, seen);
    } catch (error) {
      if (!(error instanceof WeftError)) throw error;
      faults.push(error);
      return [];
    }
  });
  return [...referred, tsconfig];
}

function choose(top: string, file: string): Tsconfig {
  if (load(top).references.length === 0) return load(top);
  const faults: WeftError[] = [];
  const projects = buildOrder(top, faults);
  // A project may list only its entry points, and reach the rest by their imports.
  const hasEntryAbove = ({ files = [], chain }: Tsconfig): boolean =>
    files.some((entry) => dirname(entry) !== dirname(chain[0]) && isUnder(dirname(entry), file));
  const chosen = projects.find((project) => project.lists(file)) ?? projects.find(hasEntryAbove);
  // The file may well belong to the project that cannot be read.
  if (!chosen && faults[0]) throw faults[0];
  return chosen ?? load(top);
}

export function isUnder(folder: string, path: string): boolean {
  return path.startsWith(folder + sep);
}

/**
 * Starts from the tsconfig.json that is `named`, or else the nearest at or above the file. If that
 * has references, the first project that lists the file wins.
 */
export function tsconfigFor(file: string, named?: string): Tsconfig | undefined {
  const key = `${named}\0${file}`;
  if (!byFile.has(key)) {
    const path = resolve(file);
    const top = named ?? nearestFrom(dirname(path));
    byFile.set(key, top === undefined ? undefined : choose(top, path));
  }
  return byFile.get(key);
}

/** The project whose `outDir` the file is in. */
export function tsconfigOfOutput(file: string, named?: string): Tsconfig | undefined {
  const top = named ?? nearestFrom(dirname(file));
  const projects = top === undefined ? [] : buildOrder(top);
  return projects.find(({ outDir }) => outDir !== undefined && isUnder(outDir, file));
}

/** Undefined for a file that no tsconfig.json applies to. */
export function typeScriptOptionsFor(file: string, named?: string): TypeScriptOptions | undefined {
  return tsconfigFor(file, named)?.options;
}
