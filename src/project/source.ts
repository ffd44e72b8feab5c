import type { FileName } from "../config/scope";
import { formatOf } from "../reflection/module-format";
import { isTypeScript } from "../reflection/source-file";
import type { WeaveInput } from "../weaver/weave";

/** Gathers what the weaver needs to know about a file from the file system. */
export function describeSource(path: string, text: string, name: FileName): WeaveInput {
  const typescript = isTypeScript(path) ? (require("../config/tsconfig") as typeof import("../config/tsconfig")).typeScriptOptionsFor(path) : undefined;
  return { ...name, text, format: formatOf(path), typescript };
}

/** The settings behind a result that a prebuilt application may be deployed without. */
export function toolsOf({ typescript }: WeaveInput): Record<string, string | undefined> {
  return { tsconfig: typescript && JSON.stringify(typescript) };
}
