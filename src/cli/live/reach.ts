/** Explains from the source why a probe sees nothing. */
import { NearMisses } from "../../analysis/check/near-misses";
import { Codebase } from "../../analysis/codebase";
import { Matcher } from "../../analysis/matcher";
import type { Config } from "../../config/config";
import { match } from "../../pointcut/match";
import { resolveNames } from "../../pointcut/named";
import { parsePointcut } from "../../pointcut/parse";
import type { Pointcut } from "../../pointcut/tree";

export interface Reach {
  readonly joinPoints: number;
  /** Those among them that the configuration and the aspects open. */
  readonly open: number;
  /** Where there are none: what may have been meant. */
  readonly hints: readonly string[];
}

/** The project, and the expression with the names of its `@Pointcut` methods resolved. */
export function resolvedIn(config: Config, expression: string): [Codebase, Pointcut] {
  const codebase = new Codebase(config);
  const { named } = codebase.project.catalogue;
  return [codebase, resolveNames(parsePointcut(expression), {}, named)];
}

/** Undefined if the project cannot be read from here, as when its source is not deployed. */
export function reachOf(expression: string, configuration: () => Config): Reach | undefined {
  try {
    const [codebase, pointcut] = resolvedIn(configuration(), expression);
    const { plan } = codebase.project.catalogue;
    const matcher = new Matcher(codebase);
    const shadows = matcher.joinPoints(pointcut).map(({ shadow }) => shadow);
    const open = shadows.filter((shadow) =>
      plan.pointcuts.some((opened) => match(opened, shadow) !== false),
    );
    const hints = shadows.length === 0 ? new NearMisses(matcher).explain(pointcut) : [];
    return { joinPoints: shadows.length, open: open.length, hints };
  } catch {
    return undefined;
  }
}
