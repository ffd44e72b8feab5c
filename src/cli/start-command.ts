/** How a project is started, judging by its package.json and its files. */
import { readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { toPosix } from "../config/path-pattern";
import { completePath, isFile } from "../source/locate";
import { extensionOf, withoutBom, withoutExtension } from "../source/source-file";

interface Manifest {
  readonly main?: unknown;
  readonly bin?: unknown;
  readonly scripts?: Readonly<Record<string, unknown>>;
}

/** The file, then its arguments. Flags of Node's own come before both. */
interface Start {
  readonly flags: readonly string[];
  readonly entry: string;
  readonly args: readonly string[];
}

const RUNNER = /^(?:node|nodemon|tsx|ts-node(?:-dev|-esm)?|babel-node)$/;
const USUAL_ENTRIES = ["src/main", "src/index", "src/server", "src/app", "server", "index", "app"];
const OUTPUT_FOLDER = /^(?:dist|build|out|lib)\/(?:src\/)?/;
/** Weft compiles TypeScript, so the flags that bring in another compiler are left out. */
const KEPT_FLAG = /^--(?:env-file|max-|enable-|watch$)/;

function manifestIn(root: string): Manifest {
  try {
    const text = withoutBom(readFileSync(join(root, "package.json"), "utf8"));
    return (JSON.parse(text) as Manifest | null) ?? {};
  } catch {
    // A project need not have a package.json, and Node reports a broken one.
    return {};
  }
}

/** The file that a word names or, for compiled output, the TypeScript that it comes from. */
function entryNamed(root: string, word: string): string | undefined {
  const name = toPosix(relative(root, resolve(root, word)));
  const stem = withoutExtension(name).replace(OUTPUT_FOLDER, "");
  const sources = OUTPUT_FOLDER.test(name) ? [`src/${stem}.ts`, `${stem}.ts`] : [];
  const found =
    sources.map((one) => join(root, one)).find(isFile) ?? completePath(join(root, name));
  return found && (extensionOf(found) !== "" || !/\.\w+$/.test(found)) ? found : undefined;
}

function startIn(root: string, script: unknown): Start | undefined {
  const commands = typeof script === "string" ? script.split(/&&|;/) : [];
  for (const command of commands) {
    const words = command.trim().split(/\s+/);
    const runner = words.findIndex((word) => RUNNER.test(word));
    const rest = runner < 0 ? [] : words.slice(runner + 1);
    for (const [index, word] of rest.entries()) {
      const isValue = /^(?:-r|-w|--require|--import|--loader)$/.test(rest[index - 1] ?? "");
      const entry = word.startsWith("-") || isValue ? undefined : entryNamed(root, word);
      if (entry === undefined) continue;
      const flags = rest.slice(0, index).filter((flag) => KEPT_FLAG.test(flag));
      return { flags, entry, args: rest.slice(index + 1) };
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
  return scripted ?? { flags: [], entry: entry ?? join(root, "app.js"), args: [] };
}

/** The command that runs the project in `root` with `loader`, from the working directory. */
export function startCommand(root: string, loader: string): string {
  const { flags, entry, args } = startOf(root);
  const file = toPosix(relative(".", entry));
  const quoted = /^[\w@./-]+$/.test(file) ? file : JSON.stringify(file);
  return ["node", ...flags, "--import", loader, quoted, ...args].join(" ");
}
