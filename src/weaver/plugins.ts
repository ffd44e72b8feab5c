/**
 * Runs the user's Babel plugins over a file. The result is source again, with its types, docblocks
 * and lines.
 */
import {
  transformAsync,
  type PluginItem,
  type PluginObj,
  type TransformOptions,
} from "@babel/core";
import generate from "@babel/generator";
import type { ParserOptions } from "@babel/parser";
import type * as t from "@babel/types";
import { messageOf, WeftError } from "../errors";
import { parseSource } from "../source/parse";
import type { SourceFile } from "../source/source-file";
import type { SourceMap } from "./edits";
import { rememberLayout, separateTags } from "./plugin-layout";

export interface LoadedPlugin {
  readonly name: string;
  readonly plugin: object;
  readonly options: object;
}

export interface Changed {
  readonly text: string;
  /** From `text` to the file as it was written. */
  readonly origin: SourceMap;
}

type Step = (this: unknown, ...args: unknown[]) => unknown;

/** Babel documents `inputSourceMap: false`, but its typings omit it. */
const ISOLATED = {
  configFile: false,
  babelrc: false,
  browserslistConfigFile: false,
  inputSourceMap: false,
  highlightCode: false,
} as unknown as TransformOptions;

class PluginFailure extends Error {
  constructor(
    readonly plugin: string,
    readonly reason: string,
  ) {
    super(reason);
  }
}

/** Babel merges the visitors of all plugins, so an error would not say whose it is. */
function blaming(name: string, step: Step): Step {
  return function (...args) {
    try {
      return step.apply(this, args);
    } catch (error) {
      throw error instanceof PluginFailure ? error : new PluginFailure(name, messageOf(error));
    }
  };
}

function itemOf({ name, plugin, options }: LoadedPlugin): PluginItem {
  const create = async (...args: unknown[]): Promise<object> => {
    const making = typeof plugin === "function" ? blaming(name, plugin as Step)(...args) : plugin;
    const made = (await making) as PluginObj | undefined;
    if (typeof made !== "object" || made === null)
      throw new PluginFailure(name, "it must return an object, such as { visitor }");
    const { pre, post } = made;
    return {
      ...made,
      name,
      ...(pre && { pre: blaming(name, pre as Step) }),
      ...(post && { post: blaming(name, post as Step) }),
    };
  };
  return [create, options, name];
}

const print = (ast: t.File, sourceMaps: boolean): ReturnType<typeof generate> =>
  generate(ast, {
    retainLines: true,
    compact: false,
    sourceMaps,
    sourceFileName: "source",
    jsescOption: { minimal: true },
  });

/** Prints the tree that the plugins left, unless it prints as it did before them. */
function printChanged(ast: t.File, source: SourceFile, unchanged: string): Changed | undefined {
  const printed = print(ast, true);
  if (printed.code === unchanged) return undefined;

  const { code, map } = separateTags(ast, source.text) ? print(ast, true) : printed;
  if (!map) throw new Error("Babel gave no source map");
  const { names, mappings } = map;
  return { text: code, origin: { version: 3, sources: [source.file], names, mappings } };
}

/** Says which plugin failed, where that is known, and why. */
function describeFailure(error: unknown, loaded: readonly LoadedPlugin[], path: string): string {
  if (error instanceof PluginFailure) return `the plugin "${error.plugin}" failed: ${error.reason}`;
  const suspects = loaded.map(({ name }) => `"${name}"`).join(", ");
  return `a plugin (${suspects}) failed: ${messageOf(error).replace(`${path}: `, "")}`;
}

/** The returned function gives undefined for a file that no plugin changes. */
export function pluginPass(
  loaded: readonly LoadedPlugin[],
  root: string,
): (path: string, source: SourceFile) => Promise<Changed | undefined> {
  const items = loaded.map(itemOf);
  return async (path, source) => {
    let unchanged = "";
    let restoreLayout: ((ast: t.File) => void) | undefined;
    let syntaxError: unknown;
    // Syntax plugins add to the parser's options, so parsing has to wait until Babel has asked
    // them.
    const parserOverride = (_: string, { plugins }: ParserOptions): t.File => {
      try {
        const ast = parseSource(source, { plugins, attachComment: true });
        restoreLayout = rememberLayout(ast);
        unchanged = print(ast, false).code;
        return ast;
      } catch (error) {
        syntaxError = new WeftError(messageOf(error));
        throw error;
      }
    };
    try {
      const result = await transformAsync(source.text, {
        ...ISOLATED,
        filename: path,
        cwd: root,
        ast: true,
        code: false,
        plugins: [...items, { parserOverride } as unknown as PluginObj],
        wrapPluginVisitorMethod: (name, _, visit) => blaming(name, visit as Step),
      });
      if (!result?.ast || !restoreLayout) throw new Error("Babel gave no syntax tree");
      restoreLayout(result.ast);
      return printChanged(result.ast, source, unchanged);
    } catch (error) {
      if (syntaxError) throw syntaxError;
      throw new WeftError(
        `${source.file}: ${describeFailure(error, loaded, path)}\n` +
          'Fix the plugin or the file, or add the file to "excludePaths".',
      );
    }
  };
}
