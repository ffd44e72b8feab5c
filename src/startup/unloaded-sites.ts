/** Finds the sites of modules that may not have loaded yet. */
import { readFileSync } from "node:fs";
import { WeftError } from "../errors";
import { mayMatch } from "../pointcut/may-match";
import type { Shadow } from "../pointcut/shadow";
import { mayAffect } from "../pointcut/targets";
import type { Pointcut } from "../pointcut/tree";
import type { Project } from "../project/project";
import { describeSource } from "../project/source";
import { sourceFilesOf } from "../project/source-files";
import { readModule } from "../source/read-module";
import { extensionOf } from "../source/source-file";
import { select } from "../weaver/select";

export function sitesInScope(project: Project, wanted: readonly Pointcut[]): Shadow[] {
  const {
    transformer,
    catalogue: { plan },
  } = project;
  return sourceFilesOf(project).flatMap((path) => {
    const name = transformer.scope.find(path)!;
    const text = readFileSync(path, "utf8");
    const location = { module: name.module, extension: extensionOf(path) };
    if (
      !wanted.some((pointcut) => mayMatch(pointcut, location, text)) ||
      !mayAffect(plan, location, text)
    )
      return [];
    try {
      return select(readModule(describeSource(path, text, name)), plan).sites.map(
        ({ shadow }) => shadow,
      );
    } catch (error) {
      // A file that cannot be woven says so if it is ever loaded.
      if (error instanceof WeftError) return [];
      throw error;
    }
  });
}
