/** Finds the sites of modules that may not have loaded yet. */
import { readFileSync } from "node:fs";
import { WeftError } from "../errors";
import { mayMatch } from "../pointcut/may-match";
import type { Shadow } from "../pointcut/shadow";
import { mayOpen } from "../pointcut/targets";
import type { Pointcut } from "../pointcut/tree";
import type { Project } from "./project";
import { describeSource } from "./source";
import { sourceFilesOf } from "./source-files";
import { withoutLargeData } from "../source/large-data";
import type { ModuleModel } from "../source/model";
import { readModule } from "../source/read-module";
import { extensionOf } from "../source/source-file";
import { select } from "../weaver/select";

type Filter = (location: { module: string; extension: string }, text: string) => boolean;

function* modelsInScope(project: Project, isWanted: Filter): Generator<ModuleModel> {
  for (const path of sourceFilesOf(project)) {
    const name = project.transformer.scope.find(path);
    const text = readFileSync(path, "utf8");
    if (!name || !isWanted({ module: name.module, extension: extensionOf(path) }, text)) continue;
    try {
      yield readModule(withoutLargeData(describeSource(path, text, name)).source);
    } catch (error) {
      // A file that cannot be woven says so if it is ever loaded.
      if (!(error instanceof WeftError)) throw error;
    }
  }
}

/** The sites that loading would open, in the files that may hold a match for one of `wanted`. */
export function sitesInScope(project: Project, wanted: readonly Pointcut[]): Shadow[] {
  const { plan } = project.catalogue;
  const isWanted: Filter = (location, text) =>
    wanted.some((pointcut) => mayMatch(pointcut, location, text)) && mayOpen(plan, location, text);
  const shadows: Shadow[] = [];
  for (const model of modelsInScope(project, isWanted))
    for (const { shadow } of select(model, plan).sites) shadows.push(shadow);
  return shadows;
}

/** Whether the pointcut would open anything that the plan does not. */
export function hasClosedSites(project: Project, pointcut: Pointcut): boolean {
  const { plan } = project.catalogue;
  const wider = { ...plan, pointcuts: [...plan.pointcuts, pointcut] };
  const isWanted: Filter = (location, text) => mayMatch(pointcut, location, text);
  for (const model of modelsInScope(project, isWanted))
    if (select(model, wider).sites.length > select(model, plan).sites.length) return true;
  return false;
}
