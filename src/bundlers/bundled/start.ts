/** Starts Weft inside a bundle, from what was read when it was built. */
import { WeftError } from "../../errors";
import { describeFinding, describeRefusal, type Finding } from "../../findings/finding";
import { trackInstances } from "../../overrides/instances";
import { printPointcut } from "../../pointcut/print";
import type { Pointcut } from "../../pointcut/tree";
import type { Catalogue } from "../../project/catalogue";
import { session } from "../../runtime/session";
import { beginEntry, finishLoading, installEntry, startSession } from "../../startup/install";

export { runtime } from "./runtime";

/** Plain data, with no path of the machine that built it. */
export interface Bundled extends Omit<Catalogue, "modules"> {
  /** The pointcuts under `open` whose instances are recorded from the start. */
  readonly constructions: readonly Pointcut[];
  readonly strict: boolean;
}

const sayWarning = session.warn;

/**
 * With no source to look at, only a pointcut that was read, or `open`, shows that sites are open.
 */
function unreadAdvice(): Finding[] {
  if (session.listedAsOpen.length > 0) return [];
  const opened = session.opened.map(printPointcut);
  return session.unread
    .splice(0)
    .filter(({ pointcut }) => !opened.includes(printPointcut(pointcut)))
    .map(({ expression, loading }) => ({
      code: "idle-advice",
      message:
        `advise(${JSON.stringify(expression)}) is not written in an aspect file, so its join ` +
        "points were not opened",
      remedy:
        `Write the call, with its pointcut, in ${loading} or another file under "aspects", or ` +
        'add the pointcut to "open".',
    }));
}

/** Gives the function that takes the exports of each aspect file in turn. */
export function start(bundled: Bundled): (index: number, exports: object) => void {
  const { entries, open, constructions, strict } = bundled;
  function warn(finding: Finding): void {
    if (strict) throw new WeftError(describeRefusal(finding));
    sayWarning(describeFinding(finding));
  }
  function moveOnTo(index: number): void {
    const entry = entries[index];
    if (entry) return beginEntry(entry);
    finishLoading();
    unreadAdvice().forEach(warn);
  }

  const modules = [...new Map(entries.flat().map((module) => [module.file, module])).values()];
  startSession({ ...bundled, modules }, warn);
  session.listedAsOpen = open.map(({ pointcut }) => pointcut);
  if (constructions.length > 0) trackInstances(constructions);
  moveOnTo(0);
  return (index, exports) => {
    const entry = entries[index];
    if (entry) installEntry(entry, exports);
    moveOnTo(index + 1);
  };
}
