/** Installs the hooks that this version of Node supports. */
import Module from "node:module";
import { pathToFileURL } from "node:url";
import { sayWarning, type Reporter } from "../project/report";
import type { Transformer } from "../project/transformer";
import { needsCompiler } from "../source/source-file";
import type { HookData } from "./asynchronous-hooks";
import { installCommonJsHook } from "./commonjs-hook";
import { OtherThread } from "./hook-thread";
import { hasSynchronousHooks, isDeno, testCoverageIgnoresMaps } from "./node-version";
import { RequiredModules } from "./required-modules";
import { resolveTypeScriptInRequire } from "./resolution";
import { keepTestCoverageTrue, mapsAreRead } from "./source-map";
import { Sources } from "./sources";
import { installSynchronousHooks, resolveTypeScriptInImport } from "./synchronous-hooks";

const missedFiles = (): typeof import("../startup/missed-files") =>
  require("../startup/missed-files") as typeof import("../startup/missed-files");

/** The names of those files that weaving would have changed. */
function unwoven(paths: Iterable<string>, sources: Sources): string[] {
  return missedFiles().unwoven(paths, sources.transformer, (path, text) =>
    sources.load(path, text),
  );
}

function warnOfMissedImports(
  path: string,
  text: string,
  sources: Sources,
  reporter: Reporter,
): void {
  const { transformer } = sources;
  if (!transformer.weaves(path) && transformer.data.config.includePaths.length === 0) return;
  const missed = unwoven(missedFiles().staticImports(path, text), sources);
  if (missed.length === 0) return;
  const { file } = transformer.scope.nameOf(path);
  reporter.warn({
    code: "loaded-early",
    message:
      `no advice runs in ${missed.join(", ")}: Node ${process.versions.node} lets no hook see ` +
      "what a required ES module imports",
    remedy: `Load ${file} with import instead of require, or use Node 22.22.3, 24.11.1 or later.`,
  });
}

function warnOfPreloaded(
  preloaded: ReadonlySet<string>,
  sources: Sources,
  reporter: Reporter,
): void {
  const early = [...preloaded].filter((path) => sources.transformer.weaves(path));
  const missed = early.length > 0 ? unwoven(early, sources) : [];
  if (missed.length === 0) return;
  reporter.warn({
    code: "loaded-early",
    message: `no advice runs in ${missed.join(", ")}, loaded before Weft was`,
    remedy: "Preload with --import after Weft's loader, not with --require.",
  });
}

function installAsynchronousHooks(
  sources: Sources,
  reporter: Reporter,
  unwritableSaid: Int32Array,
): void {
  const { data } = sources.transformer;
  const { port1, port2: port } = new MessageChannel();
  const hooks: OtherThread = new OtherThread(port1, () => {
    process.setSourceMapsEnabled(true);
    hooks.tell({ is: "compiled" });
  });
  const required = new RequiredModules(sources, hooks);
  resolveTypeScriptInRequire(data.config, (specifier, importer) =>
    required.resolve(specifier, importer),
  );
  installCommonJsHook(sources, {
    runnable: (path, loaded) => required.runnable(path, loaded),
    onLoaded: (path, text) => warnOfMissedImports(path, text, sources, reporter),
  });
  const hookData: HookData = {
    ...data,
    mapsAreRead: mapsAreRead(),
    mapsAreOn: process.sourceMapsEnabled,
    unwritableSaid,
    port,
  };
  const options = { parentURL: pathToFileURL(__filename), data: hookData, transferList: [port] };
  Module.register("../../bin/hooks.js", options);
}

/** `preloaded` are the CommonJS files that were loaded before Weft started. */
export function installHooks(
  transformer: Transformer,
  reporter: Reporter,
  unwritableSaid: Int32Array,
  preloaded: ReadonlySet<string>,
): void {
  keepTestCoverageTrue(testCoverageIgnoresMaps, sayWarning);
  const { config, aspectPaths } = transformer.data;
  let isPrepared = false;
  const prepareForCompiledCode = (): void => {
    if (isPrepared) return;
    isPrepared = true;
    // Unlike weaving, compiling moves lines.
    process.setSourceMapsEnabled(true);
    if (hasSynchronousHooks) resolveTypeScriptInImport(config);
  };
  const sources = new Sources(transformer, prepareForCompiledCode);
  if ([process.argv[1] ?? "", ...aspectPaths].some(needsCompiler)) prepareForCompiledCode();

  // Weft's own dependencies may be in scope. The application has to load woven copies of them.
  for (const path of Object.keys(require.cache)) {
    if (!preloaded.has(path) && transformer.weaves(path)) delete require.cache[path];
  }

  if (hasSynchronousHooks) {
    resolveTypeScriptInRequire(config);
    installSynchronousHooks(sources, installCommonJsHook(sources));
  } else {
    installAsynchronousHooks(sources, reporter, unwritableSaid);
  }
  if (isDeno) {
    const { warnOfDenosGaps } = require("./deno") as typeof import("./deno");
    warnOfDenosGaps(reporter, (paths) => unwoven(paths, sources));
  }
  warnOfPreloaded(preloaded, sources, reporter);
}
