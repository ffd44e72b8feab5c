/** Hooks that run in the application's own thread, and see both `import` and `require`. */
import Module from "node:module";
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
import { isCompilable, type Sources } from "./sources";

interface Hooks {
  load?(
    url: string,
    context: LoadContext,
    next: (url: string, context: LoadContext) => LoadResult,
  ): LoadResult;
  resolve?(
    specifier: string,
    context: ResolveContext & { conditions: Iterable<string> },
    next: (specifier: string, context: ResolveContext) => unknown,
  ): unknown;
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
      const path = pathOf(url);
      const claimed = isClaimed(context);
      const result = next(url, contextFor(path, context));
      if (
        path === undefined ||
        !isScript(result.format) ||
        result.source === null ||
        result.source === undefined
      )
        return result;
      if (!isCompilable(path) && !sources.transformer.concerns(path)) return result;

      const text = textOf(result.source);
      const loaded = sources.load(path, text, plainFormat(result.format), claimed);
      const format = loaded && isCompilable(path) ? loaded.format : result.format;
      if (format !== "module") onLoaded(path, loaded?.code ?? text);
      return { ...result, format, source: loaded?.code ?? text };
    },
  });
}

/**
 * Separate, because a resolve hook slows every import down. `require` is served by
 * `resolveTypeScriptInRequire`.
 */
export function resolveTypeScriptInImport(): void {
  registerHooks({
    resolve: (specifier, context, next) =>
      next(
        [...context.conditions].includes("require")
          ? specifier
          : typeScriptSpecifier(specifier, context),
        context,
      ),
  });
}
