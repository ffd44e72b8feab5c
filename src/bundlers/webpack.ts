import { dirname } from "node:path";
import { messageOf, WeftError } from "../errors";
import { browserRefusal, type Host, type Options } from "./host";
import { externalsInScope } from "./left-out";
import { bundledSpecifier, commonHooks, unpluginOf, type Context, type Hooks } from "./plugin";
import { AS_WRITTEN, weaveAfterTypeCheck, type Loader } from "./ts-loader";
import { Workspace } from "./workspace";

const NAME = "weft-aop";

interface Hook<Value> {
  tap(name: string, listener: (value: Value) => void): void;
}

/** What is used of webpack, which is no dependency. */
interface Compiler {
  readonly context: string;
  readonly options: {
    readonly externalsPresets: { readonly node?: boolean };
    readonly module: { readonly rules: object[] };
  };
  readonly webpack: { readonly WebpackError: new (message: string) => Error };
  readonly hooks: {
    readonly initialize: Hook<void>;
    readonly normalModuleFactory: Hook<{ hooks: FactoryHooks }>;
    readonly thisCompilation: Hook<Compilation>;
  };
}

interface FactoryHooks {
  readonly beforeResolve: Hook<Request>;
  readonly afterResolve: Hook<{ createData: { loaders: Loader[] } }>;
}

interface Request {
  request: string;
  readonly dependencies: { request?: string }[];
}

interface Compilation {
  readonly warnings: Error[];
  readonly errors: Error[];
  readonly moduleGraph: { getIssuer(module: object): object | null | undefined };
  readonly hooks: {
    readonly finishModules: Hook<Iterable<{ externalType?: string; userRequest: string }>>;
  };
}

interface LoaderContext {
  readonly _module: object;
  readonly _compilation: Compilation;
  readonly loaders: readonly { path: string }[];
  readonly loaderIndex: number;
  addContextDependency(path: string): void;
  getResolve(options: object): (folder: string, specifier: string) => Promise<string | false>;
}

function hostFor(context: Context): Host {
  const { loaderContext: loader } = context.getNativeBuildContext?.() as unknown as {
    loaderContext: LoaderContext;
  };
  // Loaders run from the last to the first.
  const hasLaterLoader = loader.loaderIndex > 0;
  const isPastCompiler = loader.loaders.some(({ path }) => path === AS_WRITTEN);
  return {
    warn: (message) => context.warn(message),
    watchFile: (path) => context.addWatchFile(path),
    watchFolder: (path) => loader.addContextDependency(path),
    async resolve(specifier, importer) {
      const resolve = loader.getResolve({ dependencyType: "esm", fullySpecified: false });
      return (await resolve(dirname(importer), specifier).catch(() => false as const)) || undefined;
    },
    isEntry: !loader._compilation.moduleGraph.getIssuer(loader._module),
    compiles: { typescript: hasLaterLoader && !isPastCompiler, jsx: hasLaterLoader },
  };
}

/**
 * The aspects have to share the bundle's runtime, and `externals` are asked before any resolver.
 */
function keepWeftInside(request: Request): void {
  const specifier = bundledSpecifier(request.request);
  if (specifier === undefined) return;
  request.request = specifier;
  for (const dependency of request.dependencies) dependency.request = specifier;
}

function reportExternals(compiler: Compiler, compilation: Compilation, workspace: Workspace): void {
  const { WebpackError } = compiler.webpack;
  compilation.hooks.finishModules.tap(NAME, (modules) => {
    const externals = [...modules].flatMap((one) => (one.externalType ? one.userRequest : []));
    if (externals.length === 0) return;
    const warn = (message: string): unknown => compilation.warnings.push(new WebpackError(message));
    try {
      workspace.report(warn, externalsInScope(workspace.project, externals));
    } catch (error) {
      if (!(error instanceof WeftError)) throw error;
      compilation.errors.push(new WebpackError(messageOf(error)));
    }
  });
}

function hooksFor(compiler: Compiler, workspace: Workspace): Hooks {
  workspace.root = compiler.context;
  compiler.hooks.initialize.tap(NAME, () => {
    if (compiler.options.externalsPresets.node) return;
    throw browserRefusal('Set webpack\'s "target" to "node".');
  });
  compiler.hooks.normalModuleFactory.tap(NAME, ({ hooks }) => {
    hooks.beforeResolve.tap(NAME, keepWeftInside);
    hooks.afterResolve.tap(NAME, ({ createData }) => weaveAfterTypeCheck(createData.loaders, NAME));
  });
  compiler.hooks.thisCompilation.tap(NAME, (compilation) =>
    reportExternals(compiler, compilation, workspace),
  );
  // They would otherwise count as files of the project, whose package.json may say otherwise.
  compiler.options.module.rules.push({ test: /_virtual_weft-aop/, sideEffects: true });
  return commonHooks(workspace, { idPrefix: "", hostFor });
}

/** Weft as a plugin for webpack. It is typed loosely, so that any webpack 5 takes it. */
function weft(options?: Options): { apply(compiler: object): void } {
  const workspace = new Workspace(options);
  return {
    apply(compiler: Compiler) {
      const plugin = unpluginOf(() => hooksFor(compiler, workspace)).webpack(undefined);
      plugin.apply(compiler as Parameters<typeof plugin.apply>[0]);
    },
  };
}
weft.default = weft;

export = weft;
