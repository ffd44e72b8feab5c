import { readFileSync } from "node:fs";
import { dirname, extname, resolve } from "node:path";
import { messageOf } from "../errors";
import type { Finding } from "../findings/finding";
import { isWoven } from "../pointcut/site-record";
import type { Project } from "../project/project";
import { sayWarning } from "../project/report";
import { isFile } from "../source/locate";
import { browserRefusal, refusal, type Host, type Options } from "./host";
import { externalsInScope } from "./left-out";
import { bundledSpecifier, commonHooks, unpluginOf, type Context, type Hooks } from "./plugin";
import { optionsForBundler, sourcePathOf } from "./source";
import { Workspace } from "./workspace";

type Build = Parameters<NonNullable<NonNullable<Hooks["esbuild"]>["setup"]>>[0];
type BuildOptions = Build["initialOptions"];
type Result = Parameters<Parameters<Build["onEnd"]>[0]>[0];
type Metafile = NonNullable<Result["metafile"]>;
type Loader = "js" | "jsx" | "ts" | "tsx";

const OWN_QUESTION = Symbol("weft-aop");

function prepare(options: BuildOptions): void {
  if (!options.bundle)
    throw refusal(
      'Weft\'s plugin makes the aspects part of a bundle. Set "bundle: true", or run ' +
        "esbuild's output with the loader.",
    );
  if ((options.platform ?? "browser") === "browser")
    throw browserRefusal('Set esbuild\'s "platform" to "node".');
  // It shows what the build took in without asking this plugin.
  options.metafile = true;
  // The aspects have to share the bundle's runtime.
  options.external &&= options.external.filter((name) => !bundledSpecifier(name));
}

function loaderFor({ loader }: BuildOptions, path: string): Loader {
  const extension = extname(path);
  const name = loader?.[extension] ?? extension.replace(/^\.[cm]?/, "");
  return name === "jsx" || name === "ts" || name === "tsx" ? name : "js";
}

/** esbuild gives a file to the first plugin that takes it, and to no other. */
function takenByOthers(project: Project, paths: readonly string[]): Finding[] {
  const { transformer } = project;
  const wouldBeWoven = (path: string): boolean => {
    const options = { ...optionsForBundler(path), onlyIfWoven: true };
    return isWoven(transformer.transform(path, readFileSync(path, "utf8"), options)?.code ?? "");
  };
  return paths.filter(wouldBeWoven).map((path) => ({
    code: "not-woven",
    file: transformer.scope.nameOf(path).file,
    message: "another plugin loaded this file, so no advice runs in it",
    remedy: 'Put weft() first in "plugins".',
  }));
}

function missedIn({ inputs }: Metafile, workspace: Workspace, seen: Set<string>): Finding[] {
  const { project, root } = workspace;
  const paths = Object.keys(inputs).flatMap((name) => sourcePathOf(resolve(root, name)) ?? []);
  const imports = Object.values(inputs).flatMap((input) => input.imports);
  const externals = imports.filter(({ external }) => external).map(({ path }) => path);
  const unseen = paths.filter((path) => !seen.has(path));
  return [...takenByOthers(project, unseen), ...externalsInScope(project, externals)];
}

/** esbuild prints no warning that comes at the end, as those on unchanged files have to. */
function addWarnings(result: Result, texts: readonly string[], { logLevel }: BuildOptions): void {
  const isQuiet = logLevel === "error" || logLevel === "silent";
  for (const text of texts) {
    const blank = { id: "", location: null, notes: [], detail: undefined };
    result.warnings.push({ ...blank, pluginName: "weft-aop", text });
    if (!isQuiet) sayWarning(text);
  }
}

function hooksFor(build: Build, workspace: Workspace): Hooks {
  const entries = new Set<string | undefined>();
  const seen = new Set<string>();
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);

  async function resolveFile(specifier: string, importer: string): Promise<string | undefined> {
    const from = { importer, resolveDir: dirname(importer), kind: "import-statement" } as const;
    const { path, external, errors } = await build.resolve(specifier, from);
    return external || errors.length > 0 ? undefined : path;
  }

  const hostFor = (context: Context, id: string): Host => ({
    warn,
    watchFile(path) {
      // The entries watch the plan. Any answer for a file would keep it from the other plugins.
      const isWatched = sourcePathOf(id) && workspace.watched.files.includes(path);
      if (!isWatched) context.addWatchFile(path);
    },
    watchFolder() {},
    resolve: resolveFile,
    isEntry: entries.has(sourcePathOf(id)),
    compiles: { typescript: true, jsx: true },
    readsAttachedMaps: true,
  });

  build.onStart(() => seen.clear());
  build.onResolve({ filter: /./ }, async ({ path, kind, resolveDir, pluginData }) => {
    if (kind !== "entry-point" || pluginData === OWN_QUESTION) return undefined;
    const found = await build.resolve(path, { kind, resolveDir, pluginData: OWN_QUESTION });
    entries.add(sourcePathOf(found.path) ?? path);
    return { ...found, watchFiles: workspace.watched.files, watchDirs: workspace.foldersToWatch };
  });
  // A generated module is in no folder, and esbuild then resolves not even an absolute path for it.
  build.onResolve({ filter: /./, namespace: "weft-aop" }, ({ path }) =>
    isFile(path) ? { path, sideEffects: true } : undefined,
  );
  build.onLoad({ filter: /./, namespace: "file" }, ({ path }) => {
    seen.add(sourcePathOf(path) ?? path);
    return undefined;
  });
  build.onEnd((result) => {
    try {
      if (result.metafile) workspace.report(warn, missedIn(result.metafile, workspace, seen));
      return undefined;
    } catch (error) {
      return { errors: [{ text: messageOf(error) }] };
    } finally {
      addWarnings(result, warnings.splice(0), build.initialOptions);
    }
  });

  return {
    ...commonHooks(workspace, { idPrefix: "", hostFor }),
    esbuild: {
      onResolveFilter: /weft-aop/,
      loader: (_code, path) => loaderFor(build.initialOptions, path),
    },
  };
}

/** Weft as a plugin for esbuild. It is typed loosely, so that any version of esbuild takes it. */
function weft(options?: Options): { name: string; setup(build: object): void | Promise<void> } {
  const workspace = new Workspace(options);
  return {
    name: "weft-aop",
    setup(build: Build) {
      prepare(build.initialOptions);
      workspace.root = build.initialOptions.absWorkingDir ?? process.cwd();
      const hooks = hooksFor(build, workspace);
      return unpluginOf(() => hooks)
        .esbuild(undefined)
        .setup(build);
    },
  };
}
weft.default = weft;

export = weft;
