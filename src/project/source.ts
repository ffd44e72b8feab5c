import type { FileName } from "../config/scope";
import { WeftError } from "../errors";
import { formatOf } from "../source/module-format";
import { isTypeScript } from "../source/source-file";
import type { WeaveInput } from "../weaver/weave";

/**
 * A prebuilt application may lack a package that its tsconfig.json extends, and needs none of the
 * settings.
 */
function typeScriptOptions(path: string, isPrebuilt: boolean): WeaveInput["typescript"] {
  try {
    return (
      require("../typescript/tsconfig") as typeof import("../typescript/tsconfig")
    ).typeScriptOptionsFor(path);
  } catch (error) {
    if (isPrebuilt && error instanceof WeftError) return undefined;
    throw error;
  }
}

/** Gathers what the weaver needs to know about a file from the file system. */
export function describeSource(
  path: string,
  text: string,
  name: FileName,
  isPrebuilt = false,
): WeaveInput {
  return {
    ...name,
    text,
    format: formatOf(path),
    typescript: isTypeScript(path) ? typeScriptOptions(path, isPrebuilt) : undefined,
  };
}

/** The settings behind a result that a prebuilt application may be deployed without. */
export function toolsOf({ typescript }: WeaveInput): Record<string, string | undefined> {
  return { tsconfig: typescript && JSON.stringify(typescript) };
}
