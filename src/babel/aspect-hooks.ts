/** Lets Babel's output require aspects that Node cannot run as they are written. */
import Module from "node:module";
import { basename } from "node:path";
import { readConfig } from "../config/read";
import type { Catalogue } from "../project/catalogue";
import { withoutPrebuiltCache } from "../project/current";
import { stderrReporter } from "../project/report";
import { Transformer, type Output } from "../project/transformer";
import { readText } from "../source/read-text";
import { needsCompiler } from "../source/source-file";
import { resolveSource } from "../typescript/resolve";
import { withInlineMap } from "./inline-map";

type Compiling = Module & { _compile(code: string, path: string, format?: string): unknown };
type ResolveFilename = (request: string, parent: Module | undefined, ...rest: unknown[]) => string;

/** Node gives the handler of `.js` every extension that has none. */
const EXTENSIONS = [".js", ".ts", ".mts", ".cts"];

/** JavaScript other than the aspects is Babel's output, or is meant to run as it is. */
function compile(transformer: Transformer, path: string): Output | undefined {
  if (!needsCompiler(path) && !transformer.isAspect(path)) return undefined;
  return transformer.transform(path, readText(path), { format: "commonjs", variant: "commonjs" });
}

function compileInRequire(transformer: Transformer): void {
  const handlers = { ...require.extensions };
  for (const extension of EXTENSIONS) {
    const next = handlers[extension] ?? handlers[".js"];
    require.extensions[extension] = (module, path) => {
      const output = compile(transformer, path);
      if (output?.code === undefined) return next?.(module, path);
      const code = withInlineMap(output.code, { ...output.map(), sources: [basename(path)] });
      return (module as Compiling)._compile(code, path, output.format);
    };
  }
}

/** TypeScript may write `./a.js` for `./a.ts`, or use the `paths` of its tsconfig.json. */
function resolveAsTypeScript(tsconfig: string | undefined): void {
  const loader = Module as unknown as { _resolveFilename: ResolveFilename };
  const next = loader._resolveFilename;
  loader._resolveFilename = function (specifier, parent, ...rest) {
    const importer = parent?.filename;
    const isFromTypeScript = importer && needsCompiler(importer) && !Module.isBuiltin(specifier);
    const source = isFromTypeScript ? resolveSource(specifier, importer, tsconfig) : undefined;
    return next.call(this, source ?? specifier, parent, ...rest);
  };
}

/** Leaves `require` alone unless an aspect has TypeScript or decorators. */
export function compileAspectsOnLoad({ plan, modules }: Catalogue, configPath: string): void {
  const config = withoutPrebuiltCache(readConfig(configPath));
  const aspectPaths = modules.map(({ path }) => path);
  const transformer = new Transformer({ config, plan, aspectPaths }, stderrReporter(config));
  if (aspectPaths.every((path) => compile(transformer, path)?.code === undefined)) return;
  compileInRequire(transformer);
  resolveAsTypeScript(config.tsconfig);
}
