import { resolveNames } from "../../pointcut/named";
import { parsePointcut } from "../../pointcut/parse";
import { NearMisses } from "../../analysis/check/near-misses";
import { rowOf, statusAfter } from "../listing";
import { Codebase } from "../../analysis/codebase";
import { Matcher } from "../../analysis/matcher";
import { jsonOf } from "../../analysis/advice-map";
import { columns, note, print, printJson } from "../terminal";

export function match(expression: string, options: { config?: string; json?: boolean }): number {
  const written = parsePointcut(expression);
  const codebase = new Codebase(options);
  const { named } = codebase.project.catalogue;
  // There is no aspect here for `trades()` to belong to, so a name that only one aspect has means
  // that one.
  const unique = named.filter(
    ({ name }) => named.filter((other) => other.name === name).length === 1,
  );
  const shorthands = unique.map(({ aspect, name, file }) => ({
    aspect: "",
    name,
    file,
    pointcut: { type: "reference" as const, aspect, name },
  }));
  const pointcut = resolveNames(written, { aspect: "" }, [...named, ...shorthands]);

  const matcher = new Matcher(codebase);
  const matches = matcher.joinPoints(pointcut);
  if (options.json) printJson(matches.map((found) => jsonOf(found)));
  else print(columns(matches.map((found) => rowOf({ match: found }))));
  const status = statusAfter(matcher);
  if (matches.length === 0 && !options.json)
    note(() => ["No join point matches.", ...new NearMisses(matcher).explain(pointcut)]);
  return status;
}
