/** Makes `import` and `require` find what they would find after tsc. */
import Module, { isBuiltin } from "node:module";
import { dirname } from "node:path";
import { unescape } from "node:querystring";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Config } from "../config/config";
import { completePath, isRelative, keepingFolder } from "../source/locate";
import { needsCompiler } from "../source/source-file";
import { failClosed } from "./fail";

export interface ResolveContext {
  readonly parentURL?: string;
  readonly importAttributes?: { readonly type?: string };
}

export interface Resolved {
  readonly url: string;
}

/** The format of JSON that is imported with no attribute, which is loaded as a module. */
export const JSON_AS_MODULE = "weft-json";

const rules = (): typeof import("../typescript/resolve") =>
  require("../typescript/resolve") as typeof import("../typescript/resolve");

/** A file's name for a module that it imports, and the three chances to say what that means. */
class Request {
  private readonly isFromTypeScript: boolean;

  constructor(
    private readonly specifier: string,
    private readonly importer: string,
    private readonly config: Config,
  ) {
    this.isFromTypeScript = needsCompiler(importer) && !isBuiltin(specifier);
  }

  /** Before Node is asked. */
  own(): string | undefined {
    if (!this.isFromTypeScript) return undefined;
    return failClosed(() =>
      rules().resolveSource(this.specifier, this.importer, this.config.tsconfig),
    );
  }

  /** When Node has found a file. */
  instead(found: string): string | undefined {
    if (!this.isFromTypeScript) return undefined;
    return failClosed(() => rules().sourceBehind(found, this.importer, this.config.tsconfig));
  }

  /** When Node has failed. JavaScript gets no more than the TypeScript that it means. */
  afterFailure(error: unknown): string {
    const { specifier, importer } = this;
    if (this.isFromTypeScript) {
      const found = failClosed(() => rules().resolveAfterFailure(error, specifier, importer));
      if (found !== undefined) return found;
    } else if (isRelative(specifier)) {
      const found = completePath(keepingFolder(dirname(importer), specifier));
      if (found !== undefined && needsCompiler(found)) return found;
    }
    throw error;
  }
}

type ResolveFilename = (request: string, parent: Module | undefined, ...rest: unknown[]) => string;

/** `override` may answer first. */
export function resolveTypeScriptInRequire(
  config: Config,
  override?: (specifier: string, importer: string) => string | undefined,
): void {
  const loader = Module as unknown as { _resolveFilename: ResolveFilename };
  const resolveFilename = loader._resolveFilename;

  loader._resolveFilename = function (specifier, parent, ...rest) {
    const next = (name: string): string => resolveFilename.call(this, name, parent, ...rest);
    const importer = parent?.filename;
    // With `paths`, `require.resolve` starts from other folders than the importer's.
    const hasPaths = (rest[1] as { paths?: unknown } | undefined)?.paths !== undefined;
    if (!importer || hasPaths || typeof specifier !== "string") return next(specifier);

    const request = new Request(specifier, importer, config);
    const own = request.own() ?? override?.(specifier, importer);
    if (own !== undefined) return next(own);
    try {
      const found = next(specifier);
      return request.instead(found) ?? found;
    } catch (error) {
      return next(request.afterFailure(error));
    }
  };
}

/** A relative specifier of `import` is a URL, which may have escapes, a query and a fragment. */
function partsOf(specifier: string): { name: string; suffix: string } {
  if (!isRelative(specifier)) return { name: specifier, suffix: "" };
  const name = specifier.replace(/[?#].*/s, "");
  return { name: name.includes("%") ? unescape(name) : name, suffix: specifier.slice(name.length) };
}

/**
 * The steps of resolving an import, for the synchronous and the asynchronous hook alike. It yields
 * each specifier that the next hook is to resolve, and is given the result or the error.
 */
export function* importSteps<Result extends Resolved>(
  specifier: string,
  { parentURL, importAttributes }: ResolveContext,
  config: Config,
): Generator<string, Result, Result> {
  if (!parentURL?.startsWith("file:")) return yield specifier;
  const importer = fileURLToPath(parentURL);
  const { name, suffix } = partsOf(specifier);
  const request = new Request(name, importer, config);
  const urlOf = (path: string): string => pathToFileURL(path).href + suffix;

  let result: Result;
  const own = request.own();
  try {
    result = yield own === undefined ? specifier : urlOf(own);
  } catch (error) {
    result = yield urlOf(request.afterFailure(error));
  }
  if (!needsCompiler(importer) || !result.url.startsWith("file:")) return result;

  const isByPackage = own === undefined && !specifier.startsWith("file:");
  const source = isByPackage ? request.instead(fileURLToPath(result.url)) : undefined;
  if (source !== undefined) return yield urlOf(source);
  const lacksAttribute = result.url.endsWith(".json") && importAttributes?.type === undefined;
  return lacksAttribute ? { ...result, format: JSON_AS_MODULE } : result;
}
