/** Identifies the code that does the weaving, without loading it. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { exists } from "../source/locate";

const BABEL = ["parser", "traverse", "types", "core", "generator"];

/** Undefined if the package is not installed. */
function installedVersion(name: string, folders: readonly string[]): string | undefined {
  for (const folder of folders) {
    try {
      return /"version":\s*"([^"]+)"/.exec(
        readFileSync(`${folder}/${name}/package.json`, "utf8"),
      )?.[1];
    } catch {
      // Not in this folder.
    }
  }
  return undefined;
}

/** The release, and a digest of its code, which tells apart builds that share a version number. */
export function weftVersion(): string {
  const read = (path: string): { version: string; build?: string } =>
    JSON.parse(readFileSync(join(__dirname, path), "utf8")) as { version: string };
  return `${read("../../package.json").version}+${read("../package.json").build}`;
}

/** Undefined where Babel has been left out of a prebuilt application. */
export function babelVersion(): string | undefined {
  const folders = module.paths.map((folder) => `${folder}/@babel`).filter(exists);
  const versions = BABEL.map((name) => installedVersion(name, folders));
  return versions.includes(undefined) ? undefined : versions.join(" ");
}

/** The version of Weft's own copy of TypeScript. Undefined where it has been left out. */
export function typeScriptVersion(): string | undefined {
  return installedVersion("typescript", module.paths);
}
