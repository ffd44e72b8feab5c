/** What Weft's modules get for `require` inside a bundle, where there are no files to load. */
import { WeftError } from "../../errors";

/** The optional packages that were bundled, by name. */
export const packages = new Map<string, () => unknown>();

/** It works in every output format, and no bundler tries to follow it. */
function builtIn(name: string): object | undefined {
  if (typeof process === "object" && typeof process.getBuiltinModule === "function")
    return process.getBuiltinModule(name);
  throw new WeftError(
    "This bundle has Weft in it, which needs Node 20.19, 22.12 or later, and cannot run in a browser.",
  );
}

/** For an optional package that the bundler left external. */
function requireInstalled(): NodeJS.Require {
  const { createRequire } = builtIn("node:module") as typeof import("node:module");
  return createRequire(`${process.cwd()}/`);
}

function resolve(name: string): string {
  return packages.has(name) ? name : requireInstalled().resolve(name);
}

function load(name: string): unknown {
  return builtIn(name) ?? packages.get(name)?.() ?? requireInstalled()(name);
}

export const requireOutside = Object.assign(load, { resolve });

/** Stands for micromatch, with the regular expressions that it made when the bundle was built. */
export function knownGlobs(sources: Record<string, string>): { makeRe(glob: string): RegExp } {
  return {
    makeRe(glob) {
      const source = sources[glob];
      if (source !== undefined) return new RegExp(source);
      throw new WeftError(
        `This bundle cannot match the glob "${glob}", which is in no aspect file. Add its ` +
          'pointcut to "open".',
      );
    },
  };
}

/** Stands for an export of the half of `weft-aop/reflection` that parses files. */
export function needsSource(name: string): () => never {
  return function () {
    throw new WeftError(
      `${name} reads source files, and a bundle has neither them nor a parser. Use it when ` +
        "you build, or run the program with the loader.",
    );
  };
}
