/**
 * Vitest runs modules where Weft is installed, so nothing is packed: aspects, doubles and woven code
 * all use the one runtime that Node loads in the worker.
 */
import { join, sep } from "node:path";
import { toPosix } from "../config/path-pattern";
import { WeftError } from "../errors";
import type { Project } from "../project/project";
import { quote } from "../weaver/snippets";
import { specifierOf } from "./generated";
import { browserRefusal } from "./host";
import type { Workspace } from "./workspace";

export interface VitestConfig {
  setupFiles: string[];
  readonly browser?: { readonly enabled?: boolean };
  readonly experimental?: { readonly viteModuleRunner?: boolean };
  server?: { deps?: { inline?: true | (string | RegExp)[]; external?: (string | RegExp)[] } };
}

export const TEST_SETUP = "test-setup";

const WORKER = quote(toPosix(require.resolve("./vitest-worker")));

function startingWith(path: string): RegExp {
  return new RegExp(`^${toPosix(path).replace(/[^\w/]/g, "\\$&")}`);
}

/** Vitest leaves installed packages to Node, which knows nothing of the plugin. */
function installedInScope({ transformer, catalogue }: Project): RegExp[] {
  const inside = (root: string): RegExp => {
    const { source } = startingWith(root);
    return new RegExp(`${source}(?:$|/(?!(?:.*/)?node_modules/))`);
  };
  const paths = [...transformer.scope.roots, ...catalogue.modules.map(({ path }) => path)];
  return paths.map(inside);
}

export function configureVitest(config: VitestConfig, workspace: Workspace): void {
  if (config.browser?.enabled)
    throw new WeftError(browserRefusal("Leave the plugin out of a project in browser mode."));
  if (config.experimental?.viteModuleRunner === false)
    throw new WeftError(
      'Without "viteModuleRunner" Vitest runs no plugin. Set execArgv: ["--import", "weft-aop/loader"] in place of this one.',
    );
  workspace.isTest = true;
  config.setupFiles.unshift(specifierOf(TEST_SETUP));

  const deps = ((config.server ??= {}).deps ??= {});
  (deps.external ??= []).push(startingWith(join(__dirname, "..") + sep));
  if (deps.inline === true) return;
  deps.inline = [...(deps.inline ?? []), ...installedInScope(workspace.project)];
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
