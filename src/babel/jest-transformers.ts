/** Jest's interface for transformers, and the loading of those that Weft's own works with. */
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { WeftError } from "../errors";

export interface TransformOptions {
  readonly config: { readonly rootDir: string; readonly testRunner: string };
  readonly configString: string;
  readonly instrument: boolean;
  readonly supportsStaticESM: boolean;
  readonly transformerConfig?: unknown;
}

export interface Transformed {
  readonly code: string;
  readonly map?: object | string | null;
}

export interface JestTransformer {
  readonly canInstrument?: boolean;
  getCacheKey?(text: string, path: string, options: TransformOptions): string;
  process(text: string, path: string, options: TransformOptions): Transformed;
}

interface Exported extends Partial<JestTransformer> {
  readonly default?: Exported;
  createTransformer?(settings: object): Partial<JestTransformer>;
}

function resolveTransformer(name: string, { config }: TransformOptions): string {
  // Under pnpm, only Jest itself can see babel-jest.
  const paths = [config.rootDir, dirname(config.testRunner)];
  try {
    return createRequire(config.testRunner).resolve(name.replace("<rootDir>", "."), { paths });
  } catch {
    throw new WeftError(
      `weft-aop/jest cannot find the transformer "${name}" from ${config.rootDir}. ` +
        "Install it, or correct its name.",
    );
  }
}

/** Gives the transformer as if Jest's configuration had named it with these settings. */
export function loadTransformer(
  name: string,
  settings: object,
  options: TransformOptions,
): JestTransformer {
  const loaded = require(resolveTransformer(name, options)) as Exported;
  const exported = loaded.default ?? loaded;
  const made = exported.createTransformer?.(settings) ?? exported;
  const process = made.process?.bind(made);
  if (!process) {
    throw new WeftError(
      `weft-aop/jest was given "${name}", which is not a synchronous Jest transformer. ` +
        'Name one such as "ts-jest" or "@swc/jest".',
    );
  }
  const own = (given: TransformOptions) => ({ ...given, transformerConfig: settings });
  return {
    canInstrument: made.canInstrument,
    getCacheKey: (text, path, given) => made.getCacheKey?.(text, path, own(given)) ?? "",
    process: (text, path, given) => process(text, path, own(given)),
  };
}
