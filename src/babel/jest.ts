/**
 * A Jest transformer that goes in front of another, such as ts-jest. That one would drop the tags
 * and types that pointcuts select by, and could not check woven code. So the aspects and the files
 * with join points take the Babel plugin's way, and it compiles the rest.
 */
import type { ConfigAPI } from "@babel/core";
import { realpathSync } from "node:fs";
import { digest } from "../cache/digest";
import type { Config } from "../config/config";
import { WeftError } from "../errors";
import type { Project } from "../project/project";
import { describeSource, typeScriptOptions } from "../project/source";
import { Transformer } from "../project/transformer";
import { isFile } from "../source/locate";
import { parseSource } from "../source/parse";
import { hasJsxExtension, isTypeScript, withoutBom } from "../source/source-file";
import { compilesJsx, type EmitOptions } from "../typescript/options";
import { fingerprintOf } from "./fingerprint";
import { withInlineMap } from "./inline-map";
import { isTestFile } from "./jest-hoisting";
import { loadTransformer, type JestTransformer, type TransformOptions } from "./jest-transformers";
import { hasModuleSyntax, plugin, REGISTER } from "./plugin";
import { configFor, currentProject } from "./projects";

/** The other transformer, written as in Jest's `transform`. */
interface Settings {
  readonly transformer?: string | readonly [name: string, settings?: object];
}

interface Transformers {
  readonly other: JestTransformer;
  readonly weaving: JestTransformer;
  /** Adds nothing but the counters for coverage. */
  readonly counting: JestTransformer;
}

/** No tool comes after Weft to compile the JSX that tsconfig.json preserves. */
function compilerOptionsFor(path: string, config: Config): EmitOptions {
  const isPreserved = hasJsxExtension(path) && !compilesJsx(typeScriptOptions(path, config));
  return isPreserved ? { jsx: "react-jsx" } : {};
}

const weft = (api: ConfigAPI): object => plugin(api, compilerOptionsFor);

function readSettings({ transformer = "babel-jest", ...rest }: Settings): [string, object] {
  const [name, settings = {}] = Array.isArray(transformer) ? transformer : [transformer];
  if (typeof name === "string" && Object.keys(rest).length === 0) return [name, settings as object];
  throw new WeftError(
    'The only option of weft-aop/jest is "transformer", such as "ts-jest". ' +
      'Give that its own options as in { "transformer": ["ts-jest", { "diagnostics": false }] }.',
  );
}

function loadTransformers(name: string, settings: object, options: TransformOptions): Transformers {
  const bare = { babelrc: false, configFile: false };
  return {
    other: loadTransformer(name, settings, options),
    weaving: loadTransformer("babel-jest", { ...bare, plugins: [weft] }, options),
    counting: loadTransformer("babel-jest", { ...bare, excludeJestPreset: true }, options),
  };
}

const cachingTransformers = new WeakMap<Project, Transformer>();

/**
 * What Weft makes of an aspect or a file with join points, and undefined for any other. Jest asks
 * about each file in every run, so this goes through Weft's cache, which knows the other files that
 * the code depends on.
 */
function ownCodeOf(project: Project, path: string, text: string): string | undefined {
  const { config } = project;
  const { data, reporter, scope } = project.transformer;
  const transformer =
    cachingTransformers.get(project) ?? new Transformer({ ...data, config }, reporter, scope);
  cachingTransformers.set(project, transformer);

  const isAspect = transformer.isAspect(path);
  const output = transformer.transform(path, text, {
    variant: "jest",
    format: "auto",
    onlyIfWoven: !isAspect,
    compilerOptions: compilerOptionsFor(path, config),
  });
  return output?.code ?? (isAspect ? text : undefined);
}

/** Makes a test load the aspects: before its imports, and after the mocks that get hoisted. */
function withRegistration(project: Project, path: string, written: string, isEsm: boolean): string {
  const text = withoutBom(written);
  const source = describeSource(path, text, project.transformer.scope.nameOf(path));
  const { program } = parseSource({ ...source, format: "auto" });
  const mayImport = isEsm || isTypeScript(path) || hasModuleSyntax(program);
  const statement = mayImport ? `import "${REGISTER}"; ` : `require("${REGISTER}"); `;
  const start = program.body[0]?.start ?? 0;
  return text.slice(0, start) + statement + text.slice(start);
}

function locateFile(given: string): { path: string; project: Project } {
  const path = isFile(given) ? realpathSync(given) : given;
  return { path, project: currentProject(configFor(path)) };
}

/** Jest calls this with the options that its `transform` gives to `weft-aop/jest`. */
function createTransformer(settings: Settings = {}): JestTransformer {
  const [name, otherSettings] = readSettings(settings);
  const checksTypes = /\bts-jest\b/.test(name);
  let loaded: Transformers | undefined;
  const transformers = (options: TransformOptions): Transformers =>
    (loaded ??= loadTransformers(name, otherSettings, options));

  return {
    canInstrument: true,

    getCacheKey(text, given, options) {
      const { path, project } = locateFile(given);
      const { configString, instrument, supportsStaticESM } = options;
      const others = transformers(options).other.getCacheKey?.(text, given, options);
      const own = [fingerprintOf(project), ownCodeOf(project, path, text)];
      const jests = [given, text, configString, instrument, supportsStaticESM];
      return digest(JSON.stringify([others, own, jests]));
    },

    process(text, given, options) {
      const { path, project } = locateFile(given);
      const { other, weaving, counting } = transformers(options);
      if (ownCodeOf(project, path, text) !== undefined) {
        // Only for the errors that it throws.
        if (checksTypes) other.process(text, given, options);
        return weaving.process(text, given, options);
      }

      const handed = isTestFile(path)
        ? withRegistration(project, path, text, options.supportsStaticESM)
        : text;
      const compiled = other.process(handed, given, options);
      if (!options.instrument || other.canInstrument) return compiled;
      return counting.process(withInlineMap(compiled.code, compiled.map), given, options);
    },
  };
}

/**
 * A Jest transformer that weaves, and leaves other files to the one that it is given. Its type has
 * no members, since Node would not find them as named imports.
 */
const jestTransformer: object = { createTransformer };

export = jestTransformer;
