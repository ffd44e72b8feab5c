/** A tag that pointcuts select by, in a program that was compiled without comments or sources. */
import type { Finding } from "../findings/finding";
import { SOURCE_MAP_REMEDY, looksCompiled } from "../findings/compiled-output";
import { targetsOf } from "../pointcut/targets";
import { compiledFromOf } from "../source/compiled-from";
import { needsCompiler } from "../source/source-file";
import type { Project } from "./project";
import { sourceFilesOf, textIfReadable } from "./source-files";

const OUTPUT_FOLDER = /(?:^|\/)(?:dist|build|out)\//;

/** Whether the file's tags can be read, in its own text or in its source. */
function keepsComments(path: string, text: string): boolean {
  if (needsCompiler(path) || text.includes("/**")) return true;
  return compiledFromOf(path, text)?.sources.some((source) => source.text !== undefined) ?? false;
}

/** The file's name, if it is a compiler's output that shows no sign of its comments. */
function nameIfStripped({ transformer }: Project, path: string): string | undefined {
  const file = transformer.scope.find(path)?.file;
  const text = file === undefined || needsCompiler(path) ? "" : textIfReadable(path);
  if (file === undefined || text === "" || keepsComments(path, text)) return undefined;
  return looksCompiled(text) || OUTPUT_FOLDER.test(file) ? file : undefined;
}

/**
 * No single file shows the loss, since most have no tag. It shows where no file in scope has the
 * tag or any docblock. The scope is read only if one of `suspects` is such output.
 */
export function tagsLostInCompiling(project: Project, suspects: readonly string[]): Finding[] {
  let missing = targetsOf(project.catalogue.plan).tagNames;
  if (missing.length === 0) return [];
  const stripped = suspects.find((path) => nameIfStripped(project, path));
  if (stripped === undefined) return [];

  for (const path of sourceFilesOf(project)) {
    const text = textIfReadable(path);
    missing = missing.filter((tag) => !text.includes(tag));
    if (missing.length === 0 || keepsComments(path, text)) return [];
  }
  const tags = missing.map((tag) => `@${tag}`).join(" or ");
  return [
    {
      code: "dropped-tag",
      message:
        `no file in scope has ${tags}, so no advice runs by it. ` +
        `${nameIfStripped(project, stripped)} seems to be compiled with its comments removed`,
      remedy: `${SOURCE_MAP_REMEDY} Or turn "removeComments" off.`,
    },
  ];
}
