/**
 * Calls of `advise` that were read and not made, or made and not read, once the aspects have run.
 */
import { readFileSync } from "node:fs";
import type { Finding } from "../findings/finding";
import { withoutSilenced } from "../findings/silenced";
import { unreadAdvise } from "../findings/unread-advice";
import { printPointcut } from "../pointcut/print";
import type { Pointcut } from "../pointcut/tree";
import type { Project } from "../project/project";
import { uncalledAdvice } from "../project/uncalled-advice";
import { session, type UnreadAdvise } from "../runtime/session";
import { isFile } from "../source/locate";
import { placeOf } from "./frames";

/** Whether it selects join points that no other pointcut has opened. */
function reachesClosedSites(project: Project, pointcut: Pointcut): boolean {
  const text = printPointcut(pointcut);
  if (session.opened.some((opened) => printPointcut(opened) === text)) return false;
  // A prebuilt application may have no parser. What it lists as open is there for such calls.
  if (project.config.prebuilt) return session.listedAsOpen.length === 0;
  const { hasClosedSites } =
    require("../project/unloaded-sites") as typeof import("../project/unloaded-sites");
  return hasClosedSites(project, pointcut);
}

function unreadAdvice(project: Project, call: UnreadAdvise): Finding[] {
  if (!reachesClosedSites(project, call.pointcut)) return [];
  const place = placeOf(call.trace);
  const file = place ? project.transformer.scope.nameOf(place.path).file : call.loading;
  const finding = unreadAdvise(call.expression, call.loading, { file, line: place?.line });
  const text = place && isFile(place.path) ? readFileSync(place.path, "utf8") : "";
  return withoutSilenced([finding], text);
}

export function idleAdvice(project: Project): Finding[] {
  const isPending = (file: string, { line }: { line: number }): boolean =>
    session.pending.some((call) => call.file === file && call.line === line);
  return [
    ...uncalledAdvice(project, isPending, process.argv.slice(1, 2)),
    ...session.unread.splice(0).flatMap((call) => unreadAdvice(project, call)),
  ];
}
