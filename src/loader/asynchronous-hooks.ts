/** Hooks for `module.register`. They run in a thread of their own, and see only `import`. */
import { readFileSync } from "node:fs";
import type { MessagePort } from "node:worker_threads";
import type { Finding } from "../findings/finding";
import type { Reporter } from "../project/report";
import { Transformer, type TransformerData } from "../project/transformer";
import { needsCompiler } from "../source/source-file";
import { failClosed, loaderReporter, markHookThread } from "./fail";
import {
  contextFor,
  facades,
  isClaimed,
  isScript,
  jsonModuleAt,
  pathOf,
  plainFormat,
  textOf,
  type LoadContext,
  type LoadResult,
} from "./hook-support";
import { OtherThread } from "./hook-thread";
import { importSteps, type ResolveContext, type Resolved } from "./resolution";
import { Sources } from "./sources";

export interface HookData extends TransformerData {
  readonly mapsAreRead: boolean;
  /** Whether the main thread maps stack traces already. */
  readonly mapsAreOn: boolean;
  readonly unwritableSaid: Int32Array;
  readonly port: MessagePort;
}

let sources: Sources;
let reporter: Reporter;
let mainThread: OtherThread;
let entryUrl: string | undefined;
/** Settles when the main thread is ready for compiled code. */
let readiness: Promise<void> | undefined;
/** Held until the format is known: CommonJS is loaded again in the main thread, which says them. */
const warnings: Finding[] = [];

export function initialize({ port, ...data }: HookData): void {
  markHookThread();
  reporter = loaderReporter(data.config, data.unwritableSaid);
  mainThread = new OtherThread(port);
  const holding = { ...reporter, warn: (finding: Finding) => void warnings.push(finding) };
  const onCompiled = (): void => {
    if (!data.mapsAreOn) readiness ??= mainThread.announceCompiledCode();
  };
  sources = failClosed(
    () => new Sources(new Transformer(data, holding), onCompiled, data.mapsAreRead),
  );
}

export async function resolve(
  specifier: string,
  context: ResolveContext,
  next: (specifier: string, context: ResolveContext) => Promise<Resolved>,
): Promise<Resolved> {
  if (context.parentURL === undefined) entryUrl = specifier;
  const steps = importSteps(specifier, context, sources.transformer.data.config);
  let step = steps.next();
  while (!step.done) {
    step = await next(step.value, context).then(
      (result) => steps.next(result),
      (error) => steps.throw(error),
    );
  }
  return step.value;
}

/**
 * CommonJS is woven in the main thread: given its source here, Node would give it a lesser
 * `require`.
 */
function loadJavaScript(path: string, result: LoadResult): LoadResult {
  if (result.format !== "module" || !result.source || !sources.transformer.concerns(path)) {
    return result;
  }
  const loaded = sources.load(path, textOf(result.source), "module");
  return loaded ? { ...result, source: loaded.code } : result;
}

function loadTypeScript(
  url: string,
  path: string,
  result: LoadResult,
  claimed: boolean,
): LoadResult {
  if (mainThread.hasLoaded(path)) {
    const source = facades().convertedModuleFacade(path, sources);
    warnings.length = 0;
    return { format: "module", source };
  }
  const text = result.source ? textOf(result.source) : readFileSync(path, "utf8");
  const given = plainFormat(result.format);
  const loaded = sources.load(path, text, given, claimed);
  if (!loaded) return result;
  if ((loaded.format ?? given) === "module") {
    mainThread.tell({ is: "module", path });
    return { ...result, format: "module", source: loaded.code };
  }

  // The entry script has to be loaded as CommonJS, or `require.main` would not be it.
  const facade =
    url === entryUrl ? undefined : facades().commonJsFacade(path, loaded.code, sources);
  warnings.length = 0;
  // Given the `responseURL` of CommonJS, tsx would compile the file from disk, and no hook would
  // see it again.
  return { format: facade ? "module" : "commonjs", source: facade };
}

export async function load(
  url: string,
  context: LoadContext,
  next: (url: string, context: LoadContext) => Promise<LoadResult>,
): Promise<LoadResult> {
  const json = jsonModuleAt(url, context);
  if (json) return json;
  const path = pathOf(url);
  const claimed = isClaimed(context);
  const result = await next(url, contextFor(path, context));
  if (path === undefined || !isScript(result.format)) return result;

  const woven = needsCompiler(path)
    ? loadTypeScript(url, path, result, claimed)
    : loadJavaScript(path, result);
  for (const finding of warnings.splice(0)) reporter.warn(finding);
  if (readiness) await readiness;
  return woven;
}
