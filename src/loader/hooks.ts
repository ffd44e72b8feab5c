/** Installs the hooks that this version of Node supports. */
import Module from "node:module";
import { pathToFileURL } from "node:url";
import type { Reporter } from "../project/report";
import type { Transformer } from "../project/transformer";
import type { HookData } from "./asynchronous-hooks";
import { installCommonJsHook, resolveTypeScriptInRequire } from "./commonjs-hook";
import { hasSynchronousHooks } from "./node-version";
import { mapsAreRead } from "./source-map";
import { isCompilable, Sources } from "./sources";
import { installSynchronousHooks, resolveTypeScriptInImport } from "./synchronous-hooks";

const missedFiles = (): typeof import("../startup/missed-files") =>
  require("../startup/missed-files") as typeof import("../startup/missed-files");

/** `preloaded` are the CommonJS files that were loaded before Weft started. */
export function installHooks(
  transformer: Transformer,
  reporter: Reporter,
  unwritableSaid: Int32Array,
  preloaded: ReadonlySet<string>,
): void {
  let hasTypeScript = false;
  const prepareForTypeScript = (): void => {
    if (hasTypeScript) return;
    hasTypeScript = true;
    // Unlike weaving, compiling can move a line.
    process.setSourceMapsEnabled(true);
    resolveTypeScriptInRequire();
    if (hasSynchronousHooks) resolveTypeScriptInImport();
  };
  const sources = new Sources(transformer, prepareForTypeScript);
  const unwoven = (paths: Iterable<string>): string[] =>
    missedFiles().unwoven(paths, transformer, (path, text) => sources.load(path, text));
  if (isCompilable(process.argv[1] ?? "") || transformer.data.aspectPaths.some(isCompilable))
    prepareForTypeScript();

  // Weft's own dependencies may be in scope. The application has to load woven copies of them.
  for (const path of Object.keys(require.cache))
    if (!preloaded.has(path) && transformer.weaves(path)) delete require.cache[path];

  if (hasSynchronousHooks) {
    installSynchronousHooks(sources, installCommonJsHook(sources));
  } else {
    installCommonJsHook(sources, (path, text) => {
      if (!transformer.weaves(path) && transformer.data.config.includePaths.length === 0) return;
      const missed = unwoven(missedFiles().staticImports(path, text));
      if (missed.length === 0) return;
      reporter.warn(
        `no advice runs in ${missed.join(", ")}: Node ${process.versions.node} lets no hook see what a required ES module imports. ` +
          `Load ${transformer.scope.nameOf(path).file} with import instead of require, or use Node 22.22.3, 24.11.1 or later.`,
      );
    });
    const data: HookData = { ...transformer.data, mapsAreRead: mapsAreRead(), unwritableSaid };
    Module.register("../../bin/hooks.js", { parentURL: pathToFileURL(__filename), data });
  }

  const early = [...preloaded].filter((path) => transformer.weaves(path));
  const missed = early.length > 0 ? unwoven(early) : [];
  if (missed.length > 0)
    reporter.warn(
      `no advice runs in ${missed.join(", ")}, loaded before Weft was. Preload with --import after Weft's loader, not with --require.`,
    );
}
