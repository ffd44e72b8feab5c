/** Gathers what the weaver needs to know about a file from the file system. */
import { digest } from "../cache/digest";
import { typeScriptVersion } from "../cache/versions";
import type { Config } from "../config/config";
import type { FileName } from "../config/scope";
import { WeftError } from "../errors";
import { compiledFromOf } from "../source/compiled-from";
import { formatOf } from "../source/module-format";
import type { SourceFile } from "../source/source-file";
import { emitOptionsOf, type TypeScriptOptions } from "../typescript/options";

export function describeSource(path: string, text: string, name: FileName): SourceFile {
  return { ...name, path, text, format: formatOf(path), compiledFrom: compiledFromOf(path, text) };
}

/**
 * What a result took from the sources behind a compiled file. An application need not ship those.
 */
export function toolsOf({ compiledFrom }: SourceFile): Record<string, string | undefined> {
  const texts = compiledFrom?.sources.flatMap(({ text }) => text ?? []) ?? [];
  return {
    sources: texts.length > 0 ? digest(texts.join("\0")) : undefined,
    map: compiledFrom?.mappings === undefined ? undefined : digest(compiledFrom.mappings),
  };
}

/**
 * The options of the tsconfig.json that applies, if any. A prebuilt application may lack a package
 * that its tsconfig.json extends, and needs none of the settings.
 */
export function typeScriptOptions(path: string, config: Config): TypeScriptOptions | undefined {
  const { typeScriptOptionsFor } =
    require("../typescript/tsconfig") as typeof import("../typescript/tsconfig");
  try {
    return typeScriptOptionsFor(path, config.tsconfig);
  } catch (error) {
    if (config.prebuilt && error instanceof WeftError) return undefined;
    throw error;
  }
}

let ownVersion: string | undefined;

/**
 * The settings and versions behind a compiled file. Once development packages are pruned, a project
 * may find Weft's TypeScript where its own was, so a prebuilt application does not compare those.
 */
export function compilerToolsOf(
  options: TypeScriptOptions | undefined,
  { prebuilt }: Config,
): Record<string, string | undefined> {
  const tsconfig = options?.project && JSON.stringify(emitOptionsOf(options));
  if (prebuilt) return { tsconfig };
  ownVersion ??= typeScriptVersion();
  return { tsconfig, typescript: [ownVersion, options?.project?.typescript?.version].join(" ") };
}
