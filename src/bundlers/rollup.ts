import { readFileSync } from "node:fs";
import { isTypeScript } from "../source/source-file";
import type { Host, Options } from "./host";
import { commonHooks, unpluginOf, type Context } from "./plugin";
import { ID_PREFIX, rollupHooks, rollupHost, type RollupContext } from "./rollup-hooks";
import { sourcePathOf } from "./source";
import { Workspace } from "./workspace";

function hostFor(given: Context, id: string): Host {
  const context = given as unknown as RollupContext;
  return {
    ...rollupHost(context),
    isEntry: context.getModuleInfo(id)?.isEntry === true,
    compiles: { typescript: false, jsx: true },
  };
}

/** @rollup/plugin-typescript compiles a file as it loads it, which is before any `transform`. */
function typeScriptAsWritten(workspace: Workspace): object {
  function handler(this: RollupContext, id: string): string | undefined {
    const path = sourcePathOf(id);
    if (path === undefined || !isTypeScript(path)) return undefined;
    // Reading the project may fail, and mending it has to start the next build.
    for (const file of [path, ...workspace.watched.files]) this.addWatchFile(file);
    return workspace.project.transformer.concerns(path) ? readFileSync(path, "utf8") : undefined;
  }
  return { name: "weft-aop:typescript", load: { order: "pre", handler } };
}

/** Weft as plugins for Rollup. They are typed loosely, so that any version of Rollup takes them. */
function weft(options?: Options): { name: string }[] {
  const workspace = new Workspace(options);
  const common = commonHooks(workspace, { idPrefix: ID_PREFIX, hostFor });
  const hooks = { ...common, ...rollupHooks(workspace, common) };
  const plugin = unpluginOf(() => hooks).rollup(undefined);
  return [plugin, typeScriptAsWritten(workspace)] as { name: string }[];
}
weft.default = weft;

export = weft;
