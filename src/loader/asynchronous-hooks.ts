/** Hooks for `module.register`. They run in a thread of their own, and see only `import`. */
import { readFileSync } from "node:fs";
import { stderrReporter } from "../project/report";
import { Transformer, type TransformerData } from "../project/transformer";
import { failClosed, markHookThread } from "./fail";
import { contextFor, isScript, pathOf, plainFormat, textOf, typeScriptSpecifier, type LoadContext, type LoadResult, type ResolveContext } from "./hook-support";
import { isCompilable, Sources } from "./sources";

export interface HookData extends TransformerData {
  readonly mapsAreRead: boolean;
  readonly unwritableSaid: Int32Array;
}

let sources: Sources;
let entryUrl: string | undefined;

export function initialize(data: HookData): void {
  markHookThread();
  sources = failClosed(() => new Sources(new Transformer(data, stderrReporter(data.config.debug, data.unwritableSaid)), () => {}, data.mapsAreRead));
}

type Resolve = (specifier: string, context: ResolveContext) => Promise<{ url: string }>;

export function resolve(specifier: string, context: ResolveContext, next: Resolve): Promise<{ url: string }> {
  if (context.parentURL === undefined) entryUrl = specifier;
  return next(typeScriptSpecifier(specifier, context), context);
}

export async function load(url: string, context: LoadContext, next: (url: string, context: LoadContext) => Promise<LoadResult>): Promise<LoadResult> {
  const path = pathOf(url), result = await next(url, contextFor(path, context));
  if (path === undefined || !isScript(result.format)) return result;
  if (!isCompilable(path)) {
    // CommonJS is woven in the main thread: given its source here, Node would run it with a lesser `require`.
    const loaded = result.format === "module" && result.source && sources.transformer.concerns(path) ? sources.load(path, textOf(result.source)) : undefined;
    return loaded ? { ...result, source: loaded.code } : result;
  }

  const loaded = sources.load(path, result.source ? textOf(result.source) : readFileSync(path, "utf8"), plainFormat(result.format));
  if (!loaded) return result;
  if (loaded.format === "module") return { ...result, format: "module", source: loaded.code };
  const { facadeOf } = require("./commonjs-facade") as typeof import("./commonjs-facade");
  // The entry script has to be loaded as CommonJS, or `require.main` would not be it.
  const facade = url === entryUrl ? undefined : facadeOf(path, loaded.code, sources);
  return { ...result, format: facade ? "module" : "commonjs", source: facade };
}
