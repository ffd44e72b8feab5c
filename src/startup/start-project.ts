/** Starts the runtime for a project on disk, and looks at how its aspects turned out. */
import { readFileSync, realpathSync } from "node:fs";
import type { Finding } from "../findings/finding";
import { targetsOf } from "../pointcut/targets";
import { nodesOf, type Pointcut } from "../pointcut/tree";
import { tagsLostInCompiling } from "../project/lost-tags";
import type { Project } from "../project/project";
import { session, whenAspectsAreReady } from "../runtime/session";
import { completePath } from "../source/locate";
import { startSession } from "./install";

export function namesConstruction(pointcut: Pointcut): boolean {
  return nodesOf(pointcut).some(
    (node) =>
      node.type === "initialization" ||
      (node.type === "execution" && node.member.names.includes("constructor")),
  );
}

/**
 * Instances are recorded from the start only where `open` asks for it by name: a wildcard that
 * takes in a constructor costs nothing.
 */
function prepareForLiveChanges(project: Project): void {
  session.listedAsOpen = project.catalogue.open.map(({ pointcut }) => pointcut);
  session.sitesInScope = (wanted) => {
    const { sitesInScope } =
      require("../project/unloaded-sites") as typeof import("../project/unloaded-sites");
    return sitesInScope(project, wanted);
  };
  const constructions = session.listedAsOpen.filter(namesConstruction);
  if (constructions.length === 0) return;
  const { trackInstances } =
    require("../overrides/instances") as typeof import("../overrides/instances");
  trackInstances(constructions);
}

function stillHolds(path: string, text: string): boolean {
  try {
    return readFileSync(path, "utf8") === text;
  } catch {
    return false;
  }
}

/** The pointcuts come from one reading of an aspect, and Node runs another. */
function changedAspects({ catalogue, aspectTexts }: Project): Finding[] {
  return catalogue.modules
    .filter(({ path }) => !stillHolds(path, aspectTexts.get(path) ?? ""))
    .map(({ file }) => ({
      code: "changed-aspect",
      file,
      message:
        "this aspect changed while the program started, so its advice may not fit its pointcuts",
      remedy: "Start the program again.",
    }));
}

function idleAdvice(project: Project): Finding[] {
  if (session.pending.length + session.unread.length === 0) return [];
  return (require("./idle-advice") as typeof import("./idle-advice")).idleAdvice(project);
}

/**
 * Only a plan with tags pays for the look at the entry script. A prebuilt cache has the tags, from
 * sources that need not be deployed.
 */
function lostTags(project: Project): Finding[] {
  const script = process.argv[1];
  if (!script || project.config.prebuilt) return [];
  if (targetsOf(project.catalogue.plan).tagNames.length === 0) return [];
  const entry = completePath(script);
  return entry ? tagsLostInCompiling(project, [realpathSync(entry)]) : [];
}

/** Call it before any aspect runs. */
export function startProject(project: Project, warn: (finding: Finding) => void): void {
  startSession(project.catalogue, warn);
  session.debug = project.transformer.reporter.debug;
  whenAspectsAreReady(() => {
    const findings = [changedAspects, idleAdvice, lostTags].flatMap((find) => find(project));
    for (const finding of findings) warn(finding);
    // One under a condition is a switch, so it is no finding.
    for (const { file, line } of session.pending)
      session.debug?.(`${file}:${line}: this advise() has not been called, so its advice is off`);
  });
  prepareForLiveChanges(project);
}
