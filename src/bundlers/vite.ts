import { isWoven } from "../pointcut/site-record";
import { browserRefusal, type Host, type Options } from "./host";
import { includedPackages } from "./left-out";
import { commonHooks, unpluginOf, type Context, type Hooks } from "./plugin";
import { ID_PREFIX, rollupHooks, rollupHost, type RollupContext } from "./rollup-hooks";
import { optionsForBundler, sourcePathOf } from "./source";
import {
  configureVitest,
  isVitest,
  testSettings,
  type UserConfig,
  type VitestContext,
} from "./vitest";
import { Workspace } from "./workspace";

interface Environment {
  readonly name: string;
  readonly config: {
    readonly consumer: "client" | "server";
    readonly build: { readonly target: string | string[] | false };
  };
  /** Only a dev server has one. */
  readonly moduleGraph?: {
    getModuleById(id: string): { importers: Set<unknown> } | undefined;
    invalidateAll(): void;
  };
}

interface DevServer {
  readonly watcher: { on(event: "all", listener: (event: string, path: string) => void): void };
  readonly environments: Record<string, Environment>;
}

type ViteContext = RollupContext & { readonly environment: Environment };

/** A library for Node may be built as a client, with a `target` that says so. */
function isForBrowser({ config }: Environment, workspace: Workspace): boolean {
  if (workspace.vitest || config.consumer === "server") return false;
  return !String(config.build.target).includes("node");
}

/** A page's own modules may share a build with the server's, so only join points are refused. */
function refuseJoinPoints({ project }: Workspace, id: string, text: string): undefined {
  const path = sourcePathOf(id);
  if (path === undefined) return;
  const { transformer } = project;
  const options = { ...optionsForBundler(path), onlyIfWoven: true };
  if (!isWoven(transformer.transform(path, text, options)?.code ?? "")) return;
  const remedy =
    'For a server, set "build.ssr". Otherwise keep the pointcuts off this file, or add it to ' +
    '"excludePaths".';
  throw browserRefusal(remedy, transformer.scope.nameOf(path).file);
}

/** Any module may be woven differently under another plan, even one that last failed to load. */
function followPlan({ watcher, environments }: DevServer, workspace: Workspace): void {
  watcher.on("all", (event, path) => {
    workspace.forgetModules();
    if (!workspace.changesPlan(path, event === "change")) return;
    workspace.refresh();
    for (const { moduleGraph } of Object.values(environments)) moduleGraph?.invalidateAll();
  });
}

function hooksFor(workspace: Workspace): Hooks {
  let setupFiles: readonly string[] = [];

  /** A dev server has no entries, but may be asked to run any module. */
  function isEntry(context: ViteContext, id: string): boolean {
    const { moduleGraph, name } = context.environment;
    if (!moduleGraph) return context.getModuleInfo(id)?.isEntry === true;
    // The aspects load after a test's own `vi.mock`, so that they get the mocks too.
    if (setupFiles.includes(id)) return false;
    // Vitest's own process runs `globalSetup` and reporters there.
    if (name === "__vitest__") return false;
    return !moduleGraph.getModuleById(id)?.importers.size;
  }

  function hostFor(given: Context, id: string): Host {
    const context = given as unknown as ViteContext;
    const host = rollupHost(context);
    return {
      ...host,
      // A dev server would take a folder for a module, and watches its whole root anyway.
      watchFolder: context.environment.moduleGraph ? () => {} : host.watchFolder,
      isEntry: isEntry(context, id),
      compiles: { typescript: true, jsx: true },
    };
  }

  const common = commonHooks(workspace, { idPrefix: ID_PREFIX, hostFor });
  const weave = common.transform as { handler(text: string, id: string): unknown };
  const transform = {
    ...weave,
    handler(this: ViteContext, text: string, id: string) {
      if (isForBrowser(this.environment, workspace)) return refuseJoinPoints(workspace, id, text);
      return weave.handler.call(this, text, id);
    },
  };

  const hooks = {
    ...common,
    ...rollupHooks(workspace, { ...common, transform } as unknown as Hooks),
    config(config: UserConfig) {
      workspace.root = config.root ?? process.cwd();
      if (isVitest(config)) return testSettings(config, workspace.project);
      return { ssr: { noExternal: ["weft-aop", ...includedPackages(workspace.project)] } };
    },
    configResolved({ root }: { root: string }) {
      workspace.root = root;
    },
    configureVitest(context: VitestContext) {
      configureVitest(context, workspace);
      setupFiles = context.project.config.setupFiles;
    },
    configureServer: (server: DevServer) => followPlan(server, workspace),
  };
  return hooks as unknown as Hooks;
}

/** Weft as a plugin for Vite and Vitest. It is typed loosely, so that any version takes it. */
function weft(options?: Options): { name: string } {
  const hooks = hooksFor(new Workspace(options));
  return unpluginOf(() => hooks).vite(undefined) as { name: string };
}
weft.default = weft;

export = weft;
