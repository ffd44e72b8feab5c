/**
 * Vitest runs modules where Weft is installed, so nothing is packed: aspects, doubles and woven
 * code all use the one runtime that Node loads in the worker.
 */
import { join } from "node:path";
import { toPosix } from "../config/path-pattern";
import type { Project } from "../project/project";
import { quote } from "../weaver/snippets";
import { specifierOf } from "./generated";
import { browserRefusal, refusal, type TestRun } from "./host";
import { sourcePathOf } from "./source";
import type { Workspace } from "./workspace";

interface VitestConfig extends TestRun {
  setupFiles: string[];
  readonly browser?: { readonly enabled?: boolean };
  readonly experimental?: { readonly viteModuleRunner?: boolean };
}

type DefineCacheKey = (keyOf: (module: { id: string }) => false | undefined) => void;

export interface VitestContext {
  readonly project: { readonly config: VitestConfig };
  readonly defineCacheKeyGenerator?: DefineCacheKey;
  /** Its name in Vitest 4. */
  readonly experimental_defineCacheKeyGenerator?: DefineCacheKey;
}

export const TEST_SETUP = "test-setup";

const WORKER = quote(toPosix(require.resolve("./vitest-worker")));

const escaped = (path: string): string => toPosix(path).replace(/[^\w/]/g, "\\$&");

/** What the user wrote, with Vitest's own plugins added. */
export interface UserConfig {
  readonly root?: string;
  readonly plugins?: readonly unknown[];
  readonly test?: { readonly server?: { readonly deps?: { readonly inline?: unknown } } };
}

export function isVitest({ plugins = [] }: UserConfig): boolean {
  const all = plugins.flat(Infinity) as ({ name?: string } | undefined)[];
  return all.some((plugin) => plugin?.name?.startsWith("vitest"));
}

/** Vitest has to run what is in scope itself, even if it is installed, and leave Weft to Node. */
export function testSettings(given: UserConfig, { transformer, catalogue }: Project): object {
  const weft = `${escaped(join(__dirname, ".."))}/`;
  const inside = (root: string): RegExp =>
    new RegExp(`^(?!${weft})${escaped(root)}(?:$|/(?!(?:.*/)?node_modules/))`);
  const roots = [...transformer.scope.roots, ...catalogue.modules.map(({ path }) => path)];
  const inline = given.test?.server?.deps?.inline === true ? undefined : roots.map(inside);
  return { test: { server: { deps: { inline, external: [new RegExp(`^${weft}`)] } } } };
}

/**
 * Vitest's cache on disk knows nothing of the plan. No key would mend that, since a module that it
 * serves also gives no warnings and watches no files. Weft's own cache keeps what is woven.
 */
function bypassModuleCache(context: VitestContext, workspace: Workspace): void {
  const define = context.defineCacheKeyGenerator ?? context.experimental_defineCacheKeyGenerator;
  define?.(({ id }) => {
    const path = sourcePathOf(id);
    if (path === undefined) return id.includes("weft-aop/") ? false : undefined;
    return workspace.mayChange(path) ? false : undefined;
  });
}

export function configureVitest(context: VitestContext, workspace: Workspace): void {
  const { config } = context.project;
  if (config.browser?.enabled)
    throw browserRefusal("Leave the plugin out of a project in browser mode.");
  if (config.experimental?.viteModuleRunner === false)
    throw refusal(
      'Without "viteModuleRunner" Vitest runs no plugin. Set execArgv: ["--import", ' +
        '"weft-aop/loader"] in place of this one.',
    );
  workspace.vitest = config;
  bypassModuleCache(context, workspace);
  config.setupFiles.unshift(specifierOf(TEST_SETUP));
}

/** It runs before each test file. */
export function testSetupModule({ config }: Project): string {
  return [
    'import { afterAll } from "vitest";',
    `import { beginTestFile, reportMissedFiles } from ${WORKER};`,
    `beginTestFile(${quote(config.path)});`,
    "afterAll(() => reportMissedFiles());",
  ].join("\n");
}

export function testSessionModule({ config }: Project): string {
  return [
    `import { beginAspects } from ${WORKER};`,
    `export const install = beginAspects(${quote(config.path)});`,
  ].join("\n");
}
