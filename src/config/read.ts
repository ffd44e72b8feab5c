import { readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, relative, resolve } from "node:path";
import { messageOf, WeftError } from "../errors";
import { didYouMean } from "../nearest";
import type { Config, PluginEntry } from "./config";
import { decodeJson } from "./decode";

interface Rule {
  readonly test: (value: unknown) => boolean;
  readonly wanted: string;
}

const isText = (value: unknown): boolean => typeof value === "string" && value.trim() !== "";
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const isPlugin = (value: unknown): boolean =>
  isText(value) ||
  (Array.isArray(value) &&
    isText(value[0]) &&
    (value.length === 1 || (value.length === 2 && isRecord(value[1]))));
const listOf = (wanted: string, test = isText): Rule => ({
  test: (value) => Array.isArray(value) && value.every(test),
  wanted: `a list of ${wanted}`,
});
const flag: Rule = {
  test: (value) => typeof value === "boolean",
  wanted: "true or false, without quotes",
};

/** A test keeps `schema.json` in step with this. */
export const RULES: ReadonlyMap<string, Rule> = new Map([
  ["$schema", { test: isText, wanted: "a path or URL" }],
  ["appDir", { test: isText, wanted: 'a folder, such as "src"' }],
  ["includePaths", listOf('folders, files or globs, such as ["node_modules/express"]')],
  ["excludePaths", listOf('folders, files or globs, such as ["src/vendor"]')],
  ["aspects", listOf('files, globs or packages, such as ["aspects/logging.js"]')],
  ["cacheDir", { test: (value) => value === false || isText(value), wanted: "a folder, or false" }],
  [
    "cacheFileMode",
    {
      test: (value) => typeof value === "string" && /^(?:0o?)?[4-7][0-7]{2}$/.test(value),
      wanted: 'an octal string that lets the owner read, such as "0644"',
    },
  ],
  ["prebuilt", flag],
  ["debug", flag],
  ["strict", flag],
  ["tsconfig", { test: isText, wanted: 'a file, such as "tsconfig.build.json"' }],
  ["attach", flag],
  ["open", listOf('pointcuts, such as ["execution(User.*(*))"]')],
  [
    "plugins",
    listOf(
      'Babel plugins, such as ["./strip-logs.js", ["some-plugin", { "option": 1 }]]',
      isPlugin,
    ),
  ],
  ["operators", listOf('module globs, such as ["math/**"]')],
]);

const PATH_KEYS = ["appDir", "includePaths", "excludePaths", "aspects", "cacheDir", "tsconfig"];

/** These would pass for paths, and match the wrong files in silence. */
function faultInPath(entry: string): string | undefined {
  if (/[\b\f\n\r\t]/.test(entry))
    return "JSON reads that backslash as an escape. Double it, or use a forward slash";
  return /^\s*!(?!\()/.test(entry)
    ? "a path cannot be negated. List only what you mean, or use an extended glob such as " +
        '"lib/!(old).js"'
    : undefined;
}

interface Written extends Partial<Omit<Config, "path" | "root" | "cacheFileMode">> {
  readonly cacheFileMode?: string;
}

/** A path as it is shown in messages: short if it is near. */
export function displayPath(path: string): string {
  const near = relative(process.cwd(), path);
  return near === "" || near.startsWith("..") ? path : near;
}

function check(value: unknown, file: string): Written {
  if (!isRecord(value))
    throw new WeftError(
      `${file}: the configuration must be an object, such as { "aspects": ` +
        `["aspects/logging.js"] }.`,
    );
  const keys = [...RULES.keys()].slice(1);
  for (const [key, setting] of Object.entries(value)) {
    const rule = RULES.get(key);
    if (!rule) {
      const hint =
        key === "features"
          ? " Remove it: a kind of interception is on when a pointcut asks for it."
          : didYouMean(key, keys, Math.max(3, key.length * 0.75));
      throw new WeftError(
        `${file}: unknown key "${key}".${hint || ` The keys are ${keys.join(", ")}.`}`,
      );
    }
    if (!rule.test(setting))
      throw new WeftError(
        `${file}: "${key}" is ${JSON.stringify(setting).slice(0, 200)}, ` +
          `but must be ${rule.wanted}.`,
      );
    for (const entry of PATH_KEYS.includes(key) ? [setting].flat() : []) {
      const fault = typeof entry === "string" ? faultInPath(entry) : undefined;
      if (fault)
        throw new WeftError(`${file}: "${key}" has ${JSON.stringify(entry)}, but ${fault}.`);
    }
  }
  return value;
}

function switchedOn(variable: string): boolean | undefined {
  const value = process.env[variable];
  if (!value) return undefined;
  if (/^(?:1|true|0|false)$/i.test(value)) return /^[1t]/i.test(value);
  throw new WeftError(`${variable} is "${value}". Set it to 1 or 0.`);
}

function realFolder(path: string): string | undefined {
  try {
    return statSync(path).isDirectory() ? realpathSync(path) : undefined;
  } catch {
    return undefined;
  }
}

const withSlashes = (path: string): string => path.trim().replaceAll("\\", "/");

export function readConfig(path: string): Config {
  const file = displayPath(resolve(path));
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw new WeftError(
      `${file}: cannot read the configuration: ${messageOf(error)}. ` +
        `Check the path and its permissions, or run "npx weft init".`,
    );
  }
  return completed(check(decodeJson(bytes, file), file), path, file);
}

/** That of an empty file at `path`. */
export function defaultConfig(path: string): Config {
  return completed({}, path, displayPath(path));
}

/** `file` names it in messages. */
function completed(written: Written, path: string, file: string): Config {
  const root = realpathSync(dirname(resolve(path)));
  const appDir = realFolder(resolve(root, withSlashes(written.appDir ?? ".")));
  if (!appDir)
    throw new WeftError(
      `${file}: "appDir" is "${written.appDir}", but there is no such folder in ${root}. ` +
        `Name the folder that holds the code to weave.`,
    );

  const cacheDir =
    written.cacheDir !== false &&
    resolve(root, withSlashes(written.cacheDir ?? "node_modules/.cache/weft"));
  const prebuilt = switchedOn("WEFT_PREBUILT") ?? written.prebuilt ?? false;
  if (prebuilt && !cacheDir)
    throw new WeftError(
      `${file}: "prebuilt" reads the cache, but "cacheDir" is false. ` +
        `Name a folder, and run "weft build".`,
    );
  return {
    path: resolve(root, basename(path)),
    root,
    appDir,
    cacheDir,
    prebuilt,
    includePaths: (written.includePaths ?? []).map(withSlashes),
    excludePaths: (written.excludePaths ?? []).map(withSlashes),
    aspects: (written.aspects ?? []).map(withSlashes),
    cacheFileMode:
      written.cacheFileMode === undefined
        ? undefined
        : parseInt(written.cacheFileMode.slice(-3), 8),
    debug: switchedOn("WEFT_DEBUG") ?? written.debug ?? false,
    strict: written.strict ?? false,
    attach: written.attach ?? false,
    tsconfig: written.tsconfig && resolve(root, withSlashes(written.tsconfig)),
    open: written.open ?? [],
    plugins: (written.plugins ?? []).map((entry): PluginEntry =>
      typeof entry === "string" ? withSlashes(entry) : [withSlashes(entry[0]), entry[1]],
    ),
    operators: (written.operators ?? []).map(withSlashes),
  };
}
