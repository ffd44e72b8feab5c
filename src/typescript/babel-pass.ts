import { transformFromAstSync, type PluginItem } from "@babel/core";
import type { File } from "@babel/types";
import { copy } from "./tree";

/** Runs plugins over a tree, which they consume, and returns the result. */
export type RunPlugins = (file: File, ...plugins: PluginItem[]) => File;

export function pluginRunner(source: string, filename: string): RunPlugins {
  return (file, ...plugins) => {
    const result = transformFromAstSync(file, source, {
      filename,
      plugins,
      configFile: false,
      babelrc: false,
      browserslistConfigFile: false,
      // @ts-expect-error Babel documents `false`, which stops it from reading a map off the disk; its typings omit it.
      inputSourceMap: false,
      highlightCode: false,
      cloneInputAst: false,
      ast: true,
      code: false,
    });
    // Babel caches scopes by node: on the same nodes, the next pass would see the bindings of this
    // one.
    return copy(result!.ast!);
  };
}
