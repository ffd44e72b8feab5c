/**
 * Without synchronous hooks, Node lets no hook see what a required ES module imports, and cannot
 * load TypeScript by itself. So such a module in TypeScript runs as CommonJS.
 */
import { isBuiltin } from "node:module";
import { isRelative, locate } from "../source/locate";
import type { OtherThread } from "./hook-thread";
import type { Loaded, Sources } from "./sources";

/** As the compiler writes it: one a line. */
const STATIC_IMPORT = /(?:^|; )(?:import|export)\b(?:[^'"`;()=]*?\bfrom)? ?(['"])([^'"\n]+)\1/gm;

export class RequiredModules {
  private readonly converted = new Set<string>();

  constructor(
    private readonly sources: Sources,
    private readonly hooks: OtherThread,
  ) {}

  /** Whether Node would find the same file with no hook, and be able to run it. */
  private isPlain(specifier: string, importer: string): boolean {
    if (isBuiltin(specifier) || /^weft-aop(?:\/|$)/.test(specifier)) return true;
    if (isRelative(specifier) && !/\.[cm]?js$/.test(specifier)) return false;
    return /\.[cm]?js$/.test(locate(specifier, importer) ?? "");
  }

  /** What to run for a module that compiled to `loaded`. */
  runnable(path: string, loaded: Loaded): Loaded {
    // A prebuilt cache has no second form, and `require` finds an imported module ready.
    if (this.sources.transformer.data.config.prebuilt || this.hooks.hasLoaded(path)) return loaded;
    const imports = [...loaded.code.matchAll(STATIC_IMPORT)];
    if (imports.every(([, , specifier = ""]) => this.isPlain(specifier, path))) return loaded;

    this.converted.add(path);
    this.hooks.tell({ is: "module", path });
    return this.sources.loadAsCommonJs(path) ?? loaded;
  }

  /** Such a module still gets the packages that `import` would give it. */
  resolve(specifier: string, importer: string): string | undefined {
    return this.converted.has(importer) ? locate(specifier, importer) : undefined;
  }
}
