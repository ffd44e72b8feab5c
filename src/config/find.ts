import { realpathSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { WeftError } from "../errors";
import { isFile } from "../source/locate";
import { CONFIG_FILE } from "./config";

function nearestFrom(folder: string): string | undefined {
  const path = join(folder, CONFIG_FILE);
  const parent = dirname(folder);
  return isFile(path) ? path : parent === folder ? undefined : nearestFrom(parent);
}

/** A tool such as mocha is the entry script, but the project is where it was started. */
function scriptsOf(entry: string | undefined): string[] {
  if (entry === undefined) return [];
  const paths = [resolve(entry), ...(isFile(entry) ? [realpathSync(entry)] : [])];
  return paths.some((path) => path.split(sep).includes("node_modules")) ? [] : paths;
}

/**
 * `WEFT_CONFIG`, else the nearest file at or above the entry script, else at or above the working
 * directory.
 */
export function findConfigIfAny(entry?: string): string | undefined {
  const named = process.env.WEFT_CONFIG;
  if (named) {
    if (isFile(named)) return resolve(named);
    throw new WeftError(
      `WEFT_CONFIG names ${resolve(named)}, which is not a file. ` +
        `Correct the variable, or unset it to use the nearest ${CONFIG_FILE}.`,
    );
  }
  for (const start of [...scriptsOf(entry), process.cwd()]) {
    const found = nearestFrom(start);
    if (found) return found;
  }
  return undefined;
}

export function findConfig(entry?: string): string {
  const found = findConfigIfAny(entry);
  if (found) return found;
  const places = new Set([...scriptsOf(entry).map((script) => dirname(script)), process.cwd()]);
  throw new WeftError(
    `There is no ${CONFIG_FILE} in or above ${[...places].join(" or ")}. ` +
      `Run "npx weft init" to write one, or set WEFT_CONFIG to its path.`,
  );
}
