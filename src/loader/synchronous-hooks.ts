/** Hooks that run in the application's own thread, and see both `import` and `require`. */
import Module from "node:module";
import type { Config } from "../config/config";
import { needsCompiler } from "../source/source-file";
import {
  contextFor,
  isClaimed,
  isScript,
  jsonModuleAt,
  pathOf,
  plainFormat,
  textOf,
  type LoadContext,
  type LoadResult,
} from "./hook-support";
import { importSteps, type ResolveContext, type Resolved } from "./resolution";
import type { Sources } from "./sources";

interface Hooks {
  load?(
    url: string,
    context: LoadContext,
    next: (url: string, context: LoadContext) => LoadResult,
  ): LoadResult;
  resolve?(
    specifier: string,
    context: ResolveContext & { conditions: Iterable<string> },
    next: (specifier: string, context: ResolveContext) => Resolved,
  ): Resolved;
}

const registerHooks = (hooks: Hooks): void =>
  (Module as unknown as { registerHooks(hooks: Hooks): void }).registerHooks(hooks);

/** `onLoaded` gets the text of each file that may go on to `_compile`. */
export function installSynchronousHooks(
  sources: Sources,
  onLoaded: (path: string, text: string) => void,
): void {
  registerHooks({
    load(url, context, next) {
      const json = jsonModuleAt(url, context);
      if (json) return json;
      const path = pathOf(url);
      const claimed = isClaimed(context);
      const result = next(url, contextFor(path, context));
      const { source } = result;
      if (path === undefined || !isScript(result.format)) return result;
      if (source === null || source === undefined) return result;
      if (!needsCompiler(path) && !sources.transformer.concerns(path)) return result;

      const text = textOf(source);
      const loaded = sources.load(path, text, plainFormat(result.format), claimed);
      const format = loaded?.format ?? result.format;
      const code = loaded?.code ?? text;
      if (format !== "module") onLoaded(path, code);
      // Node 22 sets this only for a file that it takes for CommonJS itself. Without it, the file
      // gets a `require` that has no `cache`, and cannot load an ES module that has imports.
      const isOurCommonJs = loaded?.format === "commonjs" && !claimed;
      return {
        ...result,
        format,
        source: code,
        ...(isOurCommonJs && { shouldBeReloadedByCJSLoader: true }),
      };
    },
  });
}

/**
 * Separate, because a resolve hook slows every import down. `require` is served by
 * `resolveTypeScriptInRequire`.
 */
export function resolveTypeScriptInImport(config: Config): void {
  registerHooks({
    resolve(specifier, context, next) {
      if ([...context.conditions].includes("require")) return next(specifier, context);
      const steps = importSteps(specifier, context, config);
      let step = steps.next();
      while (!step.done) {
        let result: Resolved;
        try {
          result = next(step.value, context);
        } catch (error) {
          step = steps.throw(error);
          continue;
        }
        step = steps.next(result);
      }
      return step.value;
    },
  });
}
