/**
 * What Rollup and Vite have in common. Their own types are not used, since neither is a dependency.
 */
import { externalsInScope } from "./left-out";
import { generatedName } from "./generated";
import type { Host } from "./host";
import { bundledSpecifier, type Hooks } from "./plugin";
import type { Workspace } from "./workspace";

export interface RollupContext {
  warn(message: string): void;
  addWatchFile(path: string): void;
  resolve(
    specifier: string,
    importer: string,
    options: object,
  ): Promise<{ id: string; external?: unknown } | null>;
  getModuleIds(): Iterable<string>;
  getModuleInfo(id: string): { isEntry: boolean; code?: string | null } | null;
}

type Pattern = string | RegExp;
type IsExternal = (specifier: string, ...rest: unknown[]) => unknown;

export const ID_PREFIX = "\0";

/** Asked in any other way, the CommonJS plugin loads the module, which waits for this answer. */
const WITHOUT_LOADING = { custom: { "node-resolve": { isRequire: true } } };

export function rollupHost(context: RollupContext): Omit<Host, "isEntry" | "compiles"> {
  return {
    warn: (message) => context.warn(message),
    watchFile: (path) => context.addWatchFile(path),
    watchFolder: (path) => context.addWatchFile(path),
    async resolve(specifier, importer) {
      const found = await context.resolve(specifier, importer, WITHOUT_LOADING).catch(() => null);
      return found && !found.external ? found.id : undefined;
    },
  };
}

/** The aspects have to share the bundle's runtime, whatever else stays out. */
function keepingWeftInside(external: Pattern | Pattern[] | IsExternal): IsExternal {
  const matches = (pattern: Pattern, specifier: string): boolean =>
    typeof pattern === "string" ? pattern === specifier : pattern.test(specifier);
  return (specifier, ...rest) => {
    const isOwn = bundledSpecifier(specifier) ?? generatedName(specifier);
    if (isOwn || specifier.startsWith(`${ID_PREFIX}weft-aop/`)) return false;
    if (typeof external === "function") return external(specifier, ...rest);
    return [external].flat().some((pattern) => matches(pattern, specifier));
  };
}

type Handler = (this: unknown, ...args: unknown[]) => unknown;

/** Rollup's cache knows a module by its text, and no watcher need have seen the plan change. */
function cacheHooks(workspace: Workspace): object {
  let cachedPlan: string | undefined;
  return {
    buildEnd(error?: Error) {
      if (!error) cachedPlan = workspace.planKey;
    },
    shouldTransformCachedModule: () => !cachedPlan || workspace.planKey !== cachedPlan || null,
  };
}

export function rollupHooks(workspace: Workspace, common: Hooks): object {
  const load = common.load as { filter: { id: RegExp }; handler: Handler };
  const isExternal = (context: RollupContext, id: string): boolean =>
    typeof context.getModuleInfo(id)?.code !== "string";
  return {
    ...cacheHooks(workspace),
    options(options: { external?: Pattern | Pattern[] | IsExternal }) {
      const { external } = options;
      return external ? { ...options, external: keepingWeftInside(external) } : undefined;
    },
    resolveId: { ...common.resolveId, order: "pre" },
    // With the hook's own filter, Rollup 5 does not call it for the generated modules.
    async load(this: RollupContext, id: string) {
      if (!load.filter.id.test(id)) return null;
      return { code: await load.handler.call(this, id), moduleSideEffects: true };
    },
    transform: { ...common.transform, order: "pre" },
    generateBundle(this: RollupContext) {
      const externals = [...this.getModuleIds()].filter((id) => isExternal(this, id));
      const findings = externalsInScope(workspace.project, externals);
      workspace.report((message) => this.warn(message), findings);
    },
  };
}
