/** Hooks for `module.register`. They run in a thread of their own, and see only `import`. */
import { readFileSync } from "node:fs";
import { stderrReporter, type Reporter } from "../project/report";
import { Transformer, type TransformerData } from "../project/transformer";
import { failClosed, markHookThread } from "./fail";
import {
  contextFor,
  isClaimed,
  isScript,
  pathOf,
  plainFormat,
  textOf,
  typeScriptSpecifier,
  type LoadContext,
  type LoadResult,
  type ResolveContext,
} from "./hook-support";
import { hasJsx, isCompilable, Sources } from "./sources";

export interface HookData extends TransformerData {
  readonly mapsAreRead: boolean;
  readonly unwritableSaid: Int32Array;
}

let sources: Sources;
let reporter: Reporter;
let entryUrl: string | undefined;
/**
 * Held until the format is known: CommonJS is loaded again in the main thread, which would repeat
 * them.
 */
const warnings: string[] = [];

export function initialize(data: HookData): void {
  markHookThread();
  reporter = stderrReporter(data.config.debug, data.unwritableSaid);
  sources = failClosed(
    () =>
      new Sources(
        new Transformer(data, { ...reporter, warn: (message) => void warnings.push(message) }),
        () => {},
        data.mapsAreRead,
      ),
  );
}

type Resolve = (specifier: string, context: ResolveContext) => Promise<{ url: string }>;

export function resolve(
  specifier: string,
  context: ResolveContext,
  next: Resolve,
): Promise<{ url: string }> {
  if (context.parentURL === undefined) entryUrl = specifier;
  return next(typeScriptSpecifier(specifier, context), context);
}

export async function load(
  url: string,
  context: LoadContext,
  next: (url: string, context: LoadContext) => Promise<LoadResult>,
): Promise<LoadResult> {
  const path = pathOf(url);
  const claimed = isClaimed(context);
  const result = await next(url, contextFor(path, context));
  if (path === undefined || !isScript(result.format)) return result;
  const woven = weave(url, path, result, claimed);
  if (warnings.length > 0) warnings.splice(0).forEach((message) => reporter.warn(message));
  return woven;
}

function weave(url: string, path: string, result: LoadResult, claimed: boolean): LoadResult {
  if (!isCompilable(path) && !(result.format === "commonjs" && hasJsx(path))) {
    // CommonJS is woven in the main thread: given its source here, Node would run it with a lesser
    // `require`.
    const loaded =
      result.format === "module" && result.source && sources.transformer.concerns(path)
        ? sources.load(path, textOf(result.source), "module")
        : undefined;
    return loaded ? { ...result, source: loaded.code } : result;
  }

  const loaded = sources.load(
    path,
    result.source ? textOf(result.source) : readFileSync(path, "utf8"),
    plainFormat(result.format),
    claimed,
  );
  if (!loaded) return result;
  if (loaded.format === "module") return { ...result, format: "module", source: loaded.code };
  const { facadeOf } = require("./commonjs-facade") as typeof import("./commonjs-facade");
  // The entry script has to be loaded as CommonJS, or `require.main` would not be it.
  const facade = url === entryUrl ? undefined : facadeOf(path, loaded.code, sources);
  warnings.length = 0;
  // Given the `responseURL` of CommonJS, tsx would compile the file from disk, and no hook would
  // see it again.
  return { format: facade ? "module" : "commonjs", source: facade };
}
