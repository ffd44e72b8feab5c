/** The plugin that every bundler gets. Its own file adds what unplugin has no common form for. */
import type {
  UnpluginBuildContext,
  UnpluginContext,
  UnpluginInstance,
  UnpluginOptions,
} from "unplugin" with { "resolution-mode": "import" };
import { WeftError } from "../errors";
import { uncalledAdvice } from "../project/uncalled-advice";
import { isFile } from "../source/locate";
import {
  adviceModule,
  aspectModule,
  generatedName,
  publicModule,
  READY_ADVICE,
  readyAdviceModule,
  sessionModule,
  specifierOf,
  TELEMETRY,
} from "./generated";
import { withoutStack, type Host } from "./host";
import { pack, PUBLIC_MODULES } from "./pack";
import { sourcePathOf } from "./source";
import { fitIntoBundle, weave, type Transformed } from "./transform";
import { testSessionModule, testSetupModule, TEST_SETUP } from "./vitest";
import type { Workspace } from "./workspace";

export type Context = UnpluginBuildContext & UnpluginContext;
export type Hooks = UnpluginOptions;

export interface Bundler {
  /** Starts the id of a generated module. */
  readonly idPrefix: string;
  hostFor(context: Context, id: string): Host;
}

/** The specifier that stands for one of Weft's public modules in a bundle. */
export function bundledSpecifier(specifier: string): string | undefined {
  const name = PUBLIC_MODULES.get(specifier);
  return name && specifierOf(name);
}

function watchPlan({ watched, foldersToWatch }: Workspace, host: Host): void {
  for (const file of watched.files) host.watchFile(file);
  for (const folder of foldersToWatch) host.watchFolder(folder);
}

/** Mending a mistake has to start the next build. */
async function forModule<T>(workspace: Workspace, host: Host, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof WeftError)) throw error;
    watchPlan(workspace, host);
    throw withoutStack(error);
  }
}

async function generate(name: string, workspace: Workspace, host: Host): Promise<string> {
  const { project, vitest } = workspace;
  watchPlan(workspace, host);
  if (name === TEST_SETUP) return testSetupModule(project);
  if (name === "advice") return adviceModule(project);
  if (name === "session") {
    workspace.report(host.warn, [...project.findings, ...(vitest ? [] : uncalledAdvice(project))]);
    return vitest ? testSessionModule(project) : sessionModule(project);
  }
  if (name === "runtime") {
    // A dev server runs an aspect again when what it imports has changed. That takes a new runtime.
    for (const path of (await workspace.aspectImports(host)).paths) host.watchFile(path);
    return pack();
  }
  if (name === READY_ADVICE)
    return readyAdviceModule(await host.resolve(TELEMETRY, project.config.path));
  if (!name.startsWith("aspect-")) return publicModule(name);
  const index = Number(name.slice("aspect-".length));
  const entry = project.catalogue.entries[index];
  return entry ? aspectModule(entry, index) : "";
}

async function transform(
  path: string,
  text: string,
  workspace: Workspace,
  host: Host,
): Promise<Transformed | undefined> {
  const { project, vitest } = workspace;
  const aspectImports = await workspace.aspectImports(host);
  const job = { project, aspectImports, host, vitest, path, text };
  const output = workspace.reporting(host.warn, () => weave(job));
  const result = await fitIntoBundle(job, output);
  if (result || workspace.mayChange(path)) watchPlan(workspace, host);
  const dependencies = output?.code === undefined ? [] : output.dependencies();
  for (const other of dependencies.filter(isFile)) host.watchFile(other);
  return result;
}

export function commonHooks(workspace: Workspace, { idPrefix, hostFor }: Bundler): Hooks {
  const prefix = `${idPrefix}weft-aop/`;
  const isGenerated = new RegExp(`^(?:${idPrefix}|/@)weft-aop[\\\\/]`);
  return {
    name: "weft-aop",
    enforce: "pre",
    buildStart: () => workspace.refresh(),
    resolveId: {
      filter: { id: /weft-aop/ },
      handler(specifier) {
        const bundled = workspace.vitest ? undefined : bundledSpecifier(specifier);
        const name = generatedName(bundled ?? specifier);
        // Vitest runs a setup file again for each test file only if it finds it by that very name.
        return name === TEST_SETUP ? specifier : name && prefix + name;
      },
    },
    load: {
      filter: { id: isGenerated },
      handler(id) {
        const host = hostFor(this, id);
        const name = id.replace(isGenerated, "");
        return forModule(workspace, host, () => generate(name, workspace, host));
      },
    },
    transform: {
      filter: { id: /\.(?:[cm]?[jt]s|[jt]sx)(?:[?#]|$)/ },
      handler(text, id) {
        const path = sourcePathOf(id);
        if (path === undefined) return undefined;
        const host = hostFor(this, id);
        return forModule(workspace, host, () => transform(path, text, workspace, host));
      },
    },
  };
}

export function unpluginOf(hooks: () => Hooks): UnpluginInstance<undefined, false> {
  const { createUnplugin } = require("unplugin") as typeof import("unplugin", {
    with: { "resolution-mode": "import" },
  });
  return createUnplugin<undefined, false>(hooks);
}
