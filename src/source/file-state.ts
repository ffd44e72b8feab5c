/** What a result that was made from other files records of each, to tell when it is out of date. */
import { hash } from "node:crypto";
import { readdirSync, readFileSync, statSync, type Stats } from "node:fs";
import { basename } from "node:path";
import { withoutBom } from "./source-file";

/** The state of a path with nothing at it. */
export const ABSENT = "";

const RESOLUTION_FIELDS = "name type main types typings typesVersions exports imports".split(" ");

/** A release rewrites the rest of a project's package.json, which no import depends on. */
function resolutionFields(path: string): string {
  const text = readFileSync(path, "utf8");
  if (path.includes("node_modules")) return /"version":\s*"[^"]*"/.exec(text)?.[0] ?? text;
  try {
    const manifest = JSON.parse(withoutBom(text)) as Record<string, unknown>;
    return JSON.stringify(RESOLUTION_FIELDS.map((field) => manifest[field]));
  } catch {
    return text;
  }
}

/** The declaration files in a folder. */
function listing(path: string): string {
  return readdirSync(path)
    .filter((name) => /\.d\.[cm]?ts$/.test(name))
    .sort()
    .join("/");
}

function contentOf(path: string, stats: Stats): string | Buffer {
  if (stats.isDirectory()) return listing(path);
  return basename(path) === "package.json" ? resolutionFields(path) : readFileSync(path);
}

/** Many entries depend on the same few files. */
const known = new Map<string, { stamp: string; state: string }>();

export function stateOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return ABSENT;
    const stamp = `${stats.ino} ${stats.size} ${stats.ctimeMs}`;
    const earlier = known.get(path);
    if (earlier?.stamp === stamp) return earlier.state;
    const state = hash("sha256", contentOf(path, stats)).slice(0, 16);
    known.set(path, { stamp, state });
    return state;
  } catch {
    // The compiler, too, takes a file that it cannot read for one that is not there.
    return ABSENT;
  }
}
