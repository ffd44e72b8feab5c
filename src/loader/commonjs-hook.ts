/**
 * Weaves CommonJS as it is compiled. Synchronous hooks need this too: beside another loader they
 * can miss a file.
 */
import Module from "node:module";
import { dirname, resolve } from "node:path";
import { types } from "node:util";
import { completePath, isRelative } from "../source/locate";
import { aliasedFile, plainFormat } from "./hook-support";
import { isCompilable, type Sources } from "./sources";

type Compile = (this: Module, text: string, path: string, format?: string) => unknown;
type ResolveFilename = (request: string, parent: Module | undefined, ...rest: unknown[]) => string;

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
  const message = `${path} had to be imported to be woven, and that failed. To see why, run mocha with --node-option no-experimental-require-module.`;
  return Object.assign(new Error(message), { code: "ERR_REQUIRE_ESM" });
}

/** Returns a function that notes the text which a load hook has already dealt with. */
export function installCommonJsHook(
  sources: Sources,
  onRequiredEsm?: (path: string, text: string) => void,
): (path: string, text: string) => void {
  const done = new Map<string, string>();
  const prototype = Module.prototype as Module & { _compile: Compile };
  const compile = prototype._compile;

  prototype._compile = function (text, path, format) {
    const isDone = done.get(path) === text;
    done.delete(path);
    const isOurs =
      !isDone &&
      typeof path === "string" &&
      (isCompilable(path) || sources.transformer.concerns(path));
    const loaded = isOurs ? sources.load(path, text, plainFormat(format) ?? "commonjs") : undefined;
    if (
      onRequiredEsm &&
      format !== "commonjs" &&
      isMochaTest(this) &&
      (loaded?.format ?? format ?? (MODULE_SYNTAX.test(text) && "module")) === "module"
    )
      throw mustImport(path);
    const result = compile.call(
      this,
      loaded?.code ?? text,
      path,
      loaded && isCompilable(path) ? loaded.format : format,
    );
    if (onRequiredEsm && format !== "commonjs" && types.isModuleNamespaceObject(this.exports))
      onRequiredEsm(path, text);
    return result;
  };
  return (path, text) => void done.set(path, text);
}

function typeScriptRequest(request: string, importer: string): string {
  if (!isRelative(request)) return aliasedFile(request, importer) ?? request;
  const path = completePath(resolve(dirname(importer), request));
  return path !== undefined && isCompilable(path) ? path : request;
}

/** In TypeScript, `./x.js` and `./x` may mean `x.ts`. */
export function resolveTypeScriptInRequire(): void {
  const loader = Module as unknown as { _resolveFilename: ResolveFilename };
  const resolveFilename = loader._resolveFilename;
  loader._resolveFilename = function (request, parent, ...rest) {
    const importer = parent?.filename;
    return resolveFilename.call(
      this,
      importer && isCompilable(importer) ? typeScriptRequest(request, importer) : request,
      parent,
      ...rest,
    );
  };
}
