import { matched } from "../runtime/join-point";
import { loadedModules } from "../runtime/loaded-modules";
import { activeBindings, isInternal } from "../runtime/registry";

const IF_DECLARED = 'Run "weft check" for near misses.';
const OTHERWISE = 'Outside an aspect file, advise() reaches only what "open" lists.';

/**
 * A line for each advice that matches nothing in the modules that have loaded, whether or not their
 * code has run.
 */
export function unmatchedAdvice(): string[] {
  const joinPoints = loadedModules()
    .flatMap((module) => module.sites())
    .flatMap((site) =>
      "joinPoint" in site ? [site.joinPoint] : "reads" in site ? [site.reads, site.writes] : [],
    );
  return activeBindings()
    .filter(
      (binding) =>
        !isInternal(binding) &&
        !matched.has(binding) &&
        joinPoints.every((joinPoint) => joinPoint.residueOf(binding) === false),
    )
    .map(
      ({ label, rank }) =>
        `${label} matched nothing. ${rank === undefined ? OTHERWISE : IF_DECLARED}`,
    );
}
