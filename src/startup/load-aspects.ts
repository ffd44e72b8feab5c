/** Runs the aspect files from disk. */
import { pathToFileURL } from "node:url";
import { messageOf, WeftError } from "../errors";
import type { Catalogue } from "../project/catalogue";
import { userFramesOf } from "./frames";
import { beginEntry, finishLoading, installEntry } from "./install";

const MODULE_SYNTAX = /^(?:Unexpected token 'export'|Cannot use import statement)/;

/** The error with the user's frames only. */
function explain(file: string, error: unknown): WeftError {
  if (error instanceof WeftError && error.message.startsWith(file)) return error;
  const isForeign = error instanceof Error && !(error instanceof WeftError);
  const cause = isForeign ? `${error.name}: ${error.message}` : messageOf(error);
  const remedy =
    error instanceof SyntaxError && MODULE_SYNTAX.test(error.message)
      ? 'Node takes it for CommonJS: rename it to .mjs, set "type": "module" in package.json, ' +
        "or use require and module.exports."
      : 'Fix the aspect, or remove it from "aspects".';
  const lines = [`${file}: this aspect failed to load: ${cause}`, ...userFramesOf(error), remedy];
  return new WeftError(lines.join("\n"));
}

export async function loadAspects({ entries }: Catalogue): Promise<void> {
  for (const entry of entries) {
    const [{ path, file }] = entry;
    beginEntry(entry);
    try {
      installEntry(entry, await import(pathToFileURL(path).href));
    } catch (error) {
      throw explain(file, error);
    }
  }
  finishLoading();
}

/** For code that cannot wait. `load` gives a file's exports. */
export function requireAspects({ entries }: Catalogue, load: (path: string) => unknown): void {
  for (const entry of entries) {
    const [{ path, file }] = entry;
    beginEntry(entry);
    try {
      installEntry(entry, load(path));
    } catch (error) {
      throw explain(file, error);
    }
  }
  finishLoading();
}
