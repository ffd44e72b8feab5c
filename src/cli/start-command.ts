/** How a project is started, judging by its package.json and its files. */
import { readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { toPosix } from "../config/path-pattern";
import { WeftError } from "../errors";
import { completePath, isFile, sourcesOf } from "../source/locate";
import { extensionOf, withoutBom } from "../source/source-file";
import { sourceOfOutput } from "../typescript/resolve";
import { tsconfigOfOutput } from "../typescript/tsconfig";

interface Manifest {
  readonly main?: unknown;
  readonly bin?: unknown;
  readonly scripts?: Readonly<Record<string, unknown>>;
}

/** The parts of a command, in the order in which they are written. */
interface Start {
  readonly variables?: readonly string[];
  readonly flags?: readonly string[];
  /** They follow the loader, so that what they load is woven. */
  readonly preloads?: readonly string[];
  readonly entry: string;
  readonly args?: readonly string[];
}

const RUNNER = /^(?:node|nodemon|tsx|ts-node(?:-dev|-esm)?|babel-node)$/;
const USUAL_ENTRIES = [
  ...["src/main", "src/index", "src/server", "src/app"],
  ...["server", "index", "app", "main"],
];
const OUTPUT_FOLDER = /^(?:dist|build|out|lib)\/(?:src\/)?/;
const VARIABLE = /^[A-Z_][A-Z\d_]*=/;
const TAKES_VALUE =
  /^(?:-[rwP]|--(?:require|import|loader|env-file(?:-if-exists)?|project|tsconfig))$/;
/** Any other flag may be the runner's, which Node would refuse. */
const KEPT_FLAG = /^--(?:env-file|max-|enable-|watch$)/;
const PRELOAD = /^(?:-r|--require|--import)[ =]/;
/** Weft compiles TypeScript itself, and its loader is added anyway. */
const REPLACED_PRELOAD =
  /[ =](?:tsx|ts-node|tsconfig-paths|@swc-node|@babel|esbuild-register|weft-aop|\.\/loader$)\b/;

function manifestIn(root: string): Manifest {
  try {
    const text = withoutBom(readFileSync(join(root, "package.json"), "utf8"));
    return (JSON.parse(text) as Manifest | null) ?? {};
  } catch {
    // A project need not have a package.json, and Node reports a broken one.
    return {};
  }
}

function sourceByTsconfig(output: string): string | undefined {
  try {
    return sourceOfOutput(output, tsconfigOfOutput(output));
  } catch (error) {
    // The loader reports a broken tsconfig.json, and the usual folders may still tell.
    if (error instanceof WeftError) return undefined;
    throw error;
  }
}

function sourceByUsualFolders(root: string, output: string): string | undefined {
  const name = toPosix(relative(root, output));
  if (!OUTPUT_FOLDER.test(name)) return undefined;
  const inOutput = name.replace(OUTPUT_FOLDER, "");
  const places = [join(root, "src", inOutput), join(root, inOutput)];
  return places.flatMap((place) => sourcesOf(place)).find(isFile);
}

/** The file that a word names or, for compiled output, the TypeScript that it comes from. */
function entryNamed(root: string, word: string): string | undefined {
  const path = resolve(root, word);
  const output = extensionOf(path) === "" ? `${path}.js` : path;
  const found =
    sourceByTsconfig(output) ?? sourceByUsualFolders(root, output) ?? completePath(path);
  return found && (extensionOf(found) !== "" || !/\.\w+$/.test(found)) ? found : undefined;
}

/** The words of a command. A quoted text stays in one, and so does a flag with its value. */
function wordsOf(command: string): string[] {
  const words: string[] = [];
  for (const word of command.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []) {
    const isValue = TAKES_VALUE.test(words.at(-1) ?? "");
    words.push(isValue ? `${words.pop()} ${word}` : word);
  }
  return words;
}

function startIn(root: string, script: unknown): Start | undefined {
  const commands = typeof script === "string" ? script.split(/&&|;/) : [];
  for (const words of commands.map(wordsOf)) {
    const runner = words.findIndex((word) => RUNNER.test(word));
    const rest = runner < 0 ? [] : words.slice(runner + 1);
    for (const [index, word] of rest.entries()) {
      const unquoted = word.replace(/["']/g, "");
      const entry = word.startsWith("-") ? undefined : entryNamed(root, unquoted);
      if (entry === undefined) continue;
      const options = rest.slice(0, index);
      return {
        variables: words.slice(0, runner).filter((one) => VARIABLE.test(one)),
        flags: options.filter((one) => KEPT_FLAG.test(one)),
        preloads: options.filter((one) => PRELOAD.test(one) && !REPLACED_PRELOAD.test(one)),
        entry,
        args: rest.slice(index + 1),
      };
    }
  }
  return undefined;
}

function startOf(root: string): Start {
  const { main, bin, scripts } = manifestIn(root);
  const scripted = startIn(root, scripts?.start) ?? startIn(root, scripts?.dev);
  const bins: unknown[] = typeof bin === "object" ? Object.values(bin ?? {}) : [bin];
  const named = [main, ...bins, ...USUAL_ENTRIES].filter((name) => typeof name === "string");
  const entry = named.map((name) => entryNamed(root, name)).find(Boolean);
  const example = isFile(join(root, "tsconfig.json")) ? "app.ts" : "app.js";
  return scripted ?? { entry: entry ?? join(root, example) };
}

/** The command that runs the project in `root` with `loader`, from the working directory. */
export function startCommand(root: string, loader: string): string {
  const { variables = [], flags = [], preloads = [], entry, args = [] } = startOf(root);
  const file = toPosix(relative(".", entry));
  const quoted = /^[\w@./-]+$/.test(file) ? file : JSON.stringify(file);
  return [...variables, "node", ...flags, "--import", loader, ...preloads, quoted, ...args].join(
    " ",
  );
}
