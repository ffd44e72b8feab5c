/** Finds the aspect files and reads what they declare, from the cache if it can. */
import { readFileSync, realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { Cache, Made } from "../cache/cache";
import type { Config } from "../config/config";
import { pathPattern } from "../config/path-pattern";
import { displayPath } from "../config/read";
import type { Scope } from "../config/scope";
import { messageOf, WeftError } from "../errors";
import type { Finding } from "../findings/finding";
import { withoutSilenced } from "../findings/silenced";
import { unmarkedAdvice } from "../findings/unmarked-base";
import type { AspectFile } from "../pointcut/declarations";
import { completePath, isFile, isRelative, locate } from "../source/locate";
import { extensionOf, type SourceFile } from "../source/source-file";
import { describeSource, toolsOf } from "./source";

export interface AspectModule extends AspectFile {
  readonly path: string;
  /** From the configuration's folder. */
  readonly file: string;
}

/** A file named under `aspects`, followed by those whose aspects it passes on. */
export type AspectEntry = readonly [AspectModule, ...AspectModule[]];

function expand(config: Config, entry: string): string[] {
  const { base, glob } = pathPattern(config.root, entry);
  if (glob === undefined && isFile(base)) return [realpathSync(base)];
  const isFolder =
    glob === undefined &&
    !isFile(resolve(base, "package.json")) &&
    statSync(base, { throwIfNoEntry: false })?.isDirectory();
  const refuse = (reason: string): never => {
    throw new WeftError(`${displayPath(config.path)}: "aspects" has "${entry}", but ${reason}`);
  };
  if (glob !== undefined || isFolder) {
    const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
    const found = globSync(glob ?? "**", {
      cwd: base,
      ignore: ["**/node_modules"],
      expandDirectories: false,
    })
      .filter((file) => extensionOf(file) !== "" && !/\.d\.[cm]?ts$/.test(file))
      .sort();
    if (found.length === 0)
      refuse(`no source file in ${base} matches it. Correct it, or remove it.`);
    return found.map((file) => realpathSync(resolve(base, file)));
  }
  const path = locate(
    completePath(base) || isFile(resolve(base, "package.json")) ? base : entry,
    config.path,
  );
  if (path !== undefined) return [path];
  const remedy = "Correct the path, which is relative to the configuration";
  return refuse(
    isRelative(entry)
      ? `there is no file ${base}. ${remedy}.`
      : `there is no file ${base} and no such package. ${remedy}, or install the package.`,
  );
}

function readText(path: string, file: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    throw new WeftError(
      `${file}: cannot read this aspect: ${messageOf(error)}. Check its permissions.`,
    );
  }
}

/** Excluding an aspect that does not parse would not help, so it gets a remedy of its own. */
function makeEntry(source: SourceFile): Made {
  const { readModule } = require("../source/read-module") as typeof import("../source/read-module");
  const { readAspectFile } =
    require("../source/read-aspects") as typeof import("../source/read-aspects");
  const { findingsInAspect } =
    require("../findings/in-aspect") as typeof import("../findings/in-aspect");
  try {
    const model = readModule(source);
    const declared = readAspectFile(model);
    const warnings = withoutSilenced(findingsInAspect(model, declared), source.text);
    return { content: JSON.stringify(declared), map: () => "", warnings };
  } catch (error) {
    if (!(error instanceof WeftError)) throw error;
    const endsComment = /\/\*\*(?:(?!\*\/)[^])*?@\w+\([^"'\n)]*["'][^"'\n]*\*\//.test(source.text);
    throw new WeftError(
      error.message.replace(
        /^Fix the syntax,.*$/m,
        endsComment
          ? 'A "*/" in a pointcut ends its docblock. Write "*\\/" there.'
          : "Fix the syntax.",
      ),
    );
  }
}

export interface AspectsRead {
  readonly entries: readonly AspectEntry[];
  /** The file of every entry that was read from the cache or written to it. */
  readonly cached: readonly string[];
  /** By real path, each as it was read. */
  readonly texts: ReadonlyMap<string, string>;
  readonly findings: readonly Finding[];
}

const MAY_LEAD_TO_ADVICE = /Aspect|advise|\bexport\s*[*{]|\bimport\s*["']|\brequire\(/;

export function readAspectEntries(config: Config, scope: Scope, cache: Cache): AspectsRead {
  const modules = new Map<string, AspectModule>();
  const texts = new Map<string, string>();
  const cached: string[] = [];
  const findings = new Map<string, readonly Finding[]>();

  function textOf(path: string): string {
    const text = texts.get(path) ?? readText(path, scope.nameOf(path).file);
    texts.set(path, text);
    return text;
  }

  function read(path: string): AspectModule {
    const known = modules.get(path);
    if (known) return known;
    const name = scope.nameOf(path);
    const { file } = name;
    const source = describeSource(path, textOf(path), name);
    const inputs = [source.format, source.text];
    const request = { kind: "aspect", file, inputs, tools: toolsOf(source) } as const;
    const { header, content } = cache.obtain(request, () => makeEntry(source)).entry;
    const module = { ...(JSON.parse(content) as AspectFile), path, file };
    cached.push(file);
    findings.set(path, header.warnings ?? []);
    modules.set(path, module);
    return module;
  }

  function readIfRelevant(path: string): AspectModule | undefined {
    const text = textOf(path);
    if (modules.has(path) || MAY_LEAD_TO_ADVICE.test(text)) return read(path);
    findings.set(path, withoutSilenced(unmarkedAdvice(scope.nameOf(path).file, text), text));
    return undefined;
  }

  function passedOn(module: AspectModule, seen: Set<string>): AspectModule[] {
    return module.reexports.flatMap((specifier) => {
      const path = /^weft-aop(?:\/|$)/.test(specifier) ? undefined : locate(specifier, module.path);
      if (path === undefined || seen.has(path) || extensionOf(path) === "") return [];
      seen.add(path);
      const next = readIfRelevant(path);
      if (!next) return [];
      const hasAdvice = next.aspects.length + next.adviseCalls.length > 0;
      return [...(hasAdvice ? [next] : []), ...passedOn(next, seen)];
    });
  }

  const listed = new Set(config.aspects.flatMap((entry) => expand(config, entry)));
  const entries = [...listed].map((path): AspectEntry => {
    const module = read(path);
    return [module, ...passedOn(module, new Set([path]))];
  });
  return { entries, cached, texts, findings: [...findings.values()].flat() };
}
