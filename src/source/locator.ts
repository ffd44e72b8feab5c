/** Finds the file that a module loads, which in a dual package depends on how it is loaded. */
import { realpathSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { isRelative, locate } from "./locate";

export type Loading = "import" | "require";

/** Gives the file that `specifier` names from the file `importer`, or undefined for none. */
export type Locator = (specifier: string, importer: string, by?: Loading) => string | undefined;

export const locateLoaded: Locator = (specifier, importer, by) => {
  if (by !== "require" || isRelative(specifier) || isBuiltin(specifier))
    return locate(specifier, importer);
  try {
    return realpathSync(createRequire(importer).resolve(specifier));
  } catch {
    return locate(specifier, importer);
  }
};
