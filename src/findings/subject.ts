import type { Plan } from "../pointcut/declarations";
import type { Pointcut } from "../pointcut/tree";
import { FunctionFacts } from "../source/function-facts";
import type { ModuleModel } from "../source/model";
import { inside } from "../source/read-module";
import { locatorIn, type Site } from "../source/shadows";

/** What a rule about one file looks at. */
export interface Subject {
  readonly model: ModuleModel;
  readonly plan: Plan;
  /** All its classes and executions, and its other sites of the kinds that the plan names. */
  readonly sites: readonly Site[];
}

export type FunctionSite = Site & { readonly is: "function" };

export function executionsIn(sites: readonly Site[]): FunctionSite[] {
  return sites.filter(
    (site): site is FunctionSite => site.is === "function" && site.shadow.kind === "execution",
  );
}

/** With the functions that only a name or a tag leads to, although no pointcut may ask for them. */
export function withLabelled({ model, sites }: Subject): Site[] {
  const known = new Set<object>(sites.map((site) => site.model));
  const locate = locatorIn(model);
  const facts = new FunctionFacts(model, false);
  const labelled = model.unnamedFunctions("labelled").filter((fn) => !known.has(fn));
  const more = labelled.map((fn): Site => {
    const types = inside(fn.owner, fn.place.types);
    return { is: "function", model: fn, ...locate("execution", types, facts.of(fn)) };
  });
  return [...sites, ...more];
}

/** The designators that select the join point itself: those outside `!` and `cflow`. */
export function selectorsOf(pointcut: Pointcut): Pointcut[] {
  if ("operands" in pointcut) return pointcut.operands.flatMap(selectorsOf);
  return "operand" in pointcut ? [] : [pointcut];
}
