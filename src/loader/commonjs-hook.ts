/**
 * Weaves CommonJS as it is compiled. Synchronous hooks need this too: beside another loader they
 * can miss a file.
 */
import Module from "node:module";
import { types } from "node:util";
import { needsCompiler } from "../source/source-file";
import { plainFormat } from "./hook-support";
import type { Loaded, Sources } from "./sources";

type Compile = (this: Module, text: string, path: string, format?: string) => unknown;

/** What has to be done about an ES module that is required, where no hook sees its imports. */
export interface RequiredEsm {
  /** What to run for one that was compiled. */
  runnable(path: string, loaded: Loaded): Loaded;
  onLoaded(path: string, text: string): void;
}

const MODULE_SYNTAX = /^[ \t]*import\s*[\w${*"']/m;

/**
 * mocha tries `require` first, which would hide an ES module's imports from the hooks. If that
 * throws, it uses `import`.
 */
function isMochaTest({ parent }: Module): boolean {
  return /[\\/]mocha[\\/]lib[\\/]nodejs[\\/]esm-utils\.c?js$/.test(parent?.filename ?? "");
}

/** mocha shows this in place of the real error when a TypeScript file then fails to import. */
function mustImport(path: string): Error {
  const message =
    `${path} had to be imported to be woven, and that failed. ` +
    "To see why, run mocha with --node-option no-experimental-require-module.";
  return Object.assign(new Error(message), { code: "ERR_REQUIRE_ESM" });
}

function isModule(text: string, format: string | undefined): boolean {
  return format === undefined ? MODULE_SYNTAX.test(text) : format === "module";
}

/** Returns a function that notes the text which a load hook has already dealt with. */
export function installCommonJsHook(
  sources: Sources,
  requiredEsm?: RequiredEsm,
): (path: string, text: string) => void {
  const done = new Map<string, string>();
  const prototype = Module.prototype as Module & { _compile: Compile };
  const compile = prototype._compile;

  function load(path: string, text: string, format: string | undefined): Loaded | undefined {
    const isDone = done.get(path) === text;
    done.delete(path);
    if (isDone || typeof path !== "string") return undefined;
    const isOurs = needsCompiler(path) || sources.transformer.concerns(path);
    return isOurs ? sources.load(path, text, plainFormat(format) ?? "commonjs") : undefined;
  }

  prototype._compile = function (text, path, format) {
    let loaded = load(path, text, format);
    const esm = format === "commonjs" ? undefined : requiredEsm;
    if (esm && isMochaTest(this) && isModule(text, loaded?.format ?? format))
      throw mustImport(path);
    if (esm && loaded?.format === "module") loaded = esm.runnable(path, loaded);

    const result = compile.call(this, loaded?.code ?? text, path, loaded?.format ?? format);
    if (esm && types.isModuleNamespaceObject(this.exports)) esm.onLoaded(path, text);
    return result;
  };
  return (path, text) => void done.set(path, text);
}
