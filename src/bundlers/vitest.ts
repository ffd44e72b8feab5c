/**
 * Vitest runs modules where Weft is installed, so nothing is packed: aspects, doubles and woven code
 * all use the one runtime that Node loads in the worker.
 */
import { join } from "node:path";
import { toPosix } from "../config/path-pattern";
import type { Project } from "../project/project";
import { quote } from "../weaver/snippets";
import { specifierOf } from "./generated";
import { browserRefusal, refusal, type TestRun } from "./host";
import type { Workspace } from "./workspace";

export interface VitestConfig extends TestRun {
  setupFiles: string[];
  readonly browser?: { readonly enabled?: boolean };
  readonly experimental?: { readonly viteModuleRunner?: boolean };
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

export function configureVitest(config: VitestConfig, workspace: Workspace): void {
  if (config.browser?.enabled)
    throw browserRefusal("Leave the plugin out of a project in browser mode.");
  if (config.experimental?.viteModuleRunner === false)
    throw refusal(
      'Without "viteModuleRunner" Vitest runs no plugin. Set execArgv: ["--import", "weft-aop/loader"] in place of this one.',
    );
  workspace.vitest = config;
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
