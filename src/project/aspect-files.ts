/** Finds the aspect files and reads what they declare, from the cache if it can. */
import { readFileSync, realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { Cache } from "../cache/cache";
import type { Config } from "../config/config";
import { pathPattern } from "../config/path-pattern";
import { displayPath } from "../config/read";
import type { Scope } from "../config/scope";
import { messageOf, WeftError } from "../errors";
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
  return [
    path ??
      refuse(
        `there is no file ${base}${isRelative(entry) ? "" : " and no such package"}. Correct the path, which is relative to the configuration${isRelative(entry) ? "" : ", or install the package"}.`,
      ),
  ];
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
function declarationsIn(source: SourceFile): AspectFile {
  const { readModule } = require("../source/read-module") as typeof import("../source/read-module");
  const { readAspectFile } =
    require("../source/read-aspects") as typeof import("../source/read-aspects");
  try {
    return readAspectFile(readModule(source));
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

/** `visited` gets the file of every entry that was read from the cache or written to it. */
export function readAspectEntries(
  config: Config,
  scope: Scope,
  cache: Cache,
  visited: string[] = [],
): AspectEntry[] {
  const modules = new Map<string, AspectModule | undefined>();

  function read(path: string, isListed: boolean): AspectModule | undefined {
    if (modules.get(path) || (modules.has(path) && !isListed)) return modules.get(path);
    const name = scope.nameOf(path);
    const text = readText(path, name.file);
    modules.set(path, undefined);
    if (!isListed && !/Aspect|advise|\bexport\s*[*{]|\bimport\s*["']|\brequire\(/.test(text))
      return undefined;

    const source = describeSource(path, text, name, config.prebuilt);
    visited.push(name.file);
    const { entry } = cache.obtain(
      { kind: "aspect", file: name.file, inputs: [source.format, text], tools: toolsOf(source) },
      () => ({ content: JSON.stringify(declarationsIn(source)), map: () => "" }),
    );
    modules.set(path, { ...(JSON.parse(entry.content) as AspectFile), path, file: name.file });
    return modules.get(path);
  }

  function passedOn(module: AspectModule, seen: Set<string>): AspectModule[] {
    return module.reexports.flatMap((specifier) => {
      const path = /^weft-aop(?:\/|$)/.test(specifier) ? undefined : locate(specifier, module.path);
      if (path === undefined || seen.has(path) || extensionOf(path) === "") return [];
      seen.add(path);
      const next = read(path, false);
      return next
        ? [
            ...(next.aspects.length + next.adviseCalls.length > 0 ? [next] : []),
            ...passedOn(next, seen),
          ]
        : [];
    });
  }

  return [...new Set(config.aspects.flatMap((entry) => expand(config, entry)))].map((path) => {
    const module = read(path, true)!;
    return [module, ...passedOn(module, new Set([path]))];
  });
}
