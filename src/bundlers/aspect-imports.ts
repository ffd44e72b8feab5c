/**
 * The modules that aspects import, directly or not. They have to run before the aspects do, so they
 * alone cannot wait for the advice.
 */
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { WeftError } from "../errors";
import { isWoven } from "../pointcut/site-record";
import { specifiersIn } from "../project/imports";
import type { Project } from "../project/project";
import type { Host } from "./host";
import { optionsForBundler, isInstalled, parseForBundler, sourcePathOf } from "./source";

export interface AspectImports {
  /** With the aspect files themselves. */
  readonly paths: ReadonlySet<string>;
  readonly hasWovenModule: boolean;
  readonly hasTopLevelAwait: boolean;
}

/** The source files among what a module imports. */
export async function importsOf(path: string, code: string, host: Host): Promise<string[]> {
  const specifiers = specifiersIn(code).filter(
    (specifier) => !isBuiltin(specifier) && !/^weft-aop(?:\/|$)/.test(specifier),
  );
  const ids = await Promise.all(specifiers.map((specifier) => host.resolve(specifier, path)));
  return ids.flatMap((id) => (id && sourcePathOf(id)) || []);
}

/** Compiling drops the imports of types. A fault is reported if the bundler comes to the file. */
function runnableText({ transformer }: Project, path: string): string {
  const text = readFileSync(path, "utf8");
  try {
    return transformer.transform(path, text, optionsForBundler(path))?.code ?? text;
  } catch (error) {
    if (error instanceof WeftError) return text;
    throw error;
  }
}

function awaitsAtTopLevel(path: string, code: string): boolean {
  if (!/\bawait\b/.test(code)) return false;
  return parseForBundler(path, code)?.program.extra?.topLevelAwait === true;
}

export async function findAspectImports(project: Project, host: Host): Promise<AspectImports> {
  const paths = new Set(project.catalogue.modules.map(({ path }) => path));
  let hasWovenModule = false;
  let hasTopLevelAwait = false;
  for (const path of paths) {
    const code = runnableText(project, path);
    hasWovenModule ||= isWoven(code);
    hasTopLevelAwait ||= awaitsAtTopLevel(path, code);
    for (const imported of await importsOf(path, code, host)) {
      if (!isInstalled(imported) || project.transformer.concerns(imported)) paths.add(imported);
    }
  }
  return { paths, hasWovenModule, hasTopLevelAwait };
}
