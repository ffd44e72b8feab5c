/** What a plan needs opened, beyond the join points that its pointcuts match. */
import type { Plan } from "./declarations";
import { isExact } from "./match";
import { asksForInherited, mayDeclare, mayMatch } from "./may-match";
import type { ModuleName } from "./shadow";
import { nodesOf, ownerPattern, type MemberPattern, type Pointcut, type TypePattern } from "./tree";

export interface Targets {
  /** The plan's pointcuts, and those whose join points they depend on. */
  readonly pointcuts: readonly Pointcut[];
  /**
   * Classes that are looked for at run time, when their module and interfaces can no longer be read
   * from the source.
   */
  readonly types: readonly TypePattern[];
}

/**
 * The modifiers and return type of an inherited method are known only if that method is open, in
 * whichever class.
 */
function declaring(member: MemberPattern, pointcut: Pointcut): Pointcut[] {
  const byWildcard = nodesOf(pointcut).some(({ type }) => type === "matchInherited");
  if (!member.owner || !(byWildcard || isExact(member))) return [];
  const anywhere = {
    names: member.names,
    owner: { names: ["*"], subtypes: false, operator: member.owner.operator },
  };
  // A method that is not open passes for public, which is what whoever names it as `public`
  // expects.
  const asks = member.modifiers.some(
    (group) =>
      group.some((modifier) => modifier !== "async") && (byWildcard || !group.includes("public")),
  );
  return [
    ...(asks ? [{ ...anywhere, modifiers: [["protected", "private", "final"] as const] }] : []),
    ...(member.returns === undefined
      ? []
      : [{ ...anywhere, modifiers: [], returns: member.returns }]),
  ].map((pattern) => ({ type: "execution", member: pattern }));
}

function supporting(pointcut: Pointcut): Pointcut[] {
  return nodesOf(pointcut).flatMap((node) => {
    if (node.type === "cflow" || node.type === "cflowbelow") return [node.operand];
    if (node.type === "execution") return declaring(node.member, pointcut);
    // An inherited method's annotations are known only if the method that it inherits is open.
    return node.type === "@execution" && asksForInherited(pointcut) ? [node] : [];
  });
}

function lookedFor(node: Pointcut): TypePattern[] {
  const pattern =
    "pattern" in node ? node.pattern : "member" in node ? ownerPattern(node.member) : undefined;
  return pattern &&
    (pattern.subtypes || (node.type === "initialization" && pattern.module !== undefined))
    ? [pattern]
    : [];
}

const known = new WeakMap<Plan, Targets>();

export function targetsOf(plan: Plan): Targets {
  let targets = known.get(plan);
  if (!targets) {
    const written = [...plan.pointcuts, ...plan.introductions];
    targets = {
      pointcuts: [...plan.pointcuts, ...written.flatMap(supporting)],
      types: written.flatMap(nodesOf).flatMap(lookedFor),
    };
    known.set(plan, targets);
  }
  return targets;
}

/** False when the plan certainly leaves the file as it is, judging by its path and text. */
export function mayAffect(plan: Plan, location: ModuleName, text: string): boolean {
  const { pointcuts, types } = targetsOf(plan);
  const may = (pointcut: Pointcut): boolean => mayMatch(pointcut, location, text);
  return (
    pointcuts.some(may) ||
    plan.introductions.some(may) ||
    plan.rules.some((rule) => may(rule.pointcut)) ||
    types.some((pattern) => mayDeclare(pattern, location, text))
  );
}
