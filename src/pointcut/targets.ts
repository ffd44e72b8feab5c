/** What a plan needs opened, beyond the join points that its pointcuts match. */
import { tagFinder } from "./tag-spelling";
import type { Plan } from "./declarations";
import { isExact } from "./match";
import { asksForInherited, mayDeclare, mayMatch } from "./may-match";
import { hasWildcard } from "./names";
import type { ModuleName } from "./shadow";
import { isOnlyData } from "./tokens";
import { nodesOf, ownerPattern, type MemberPattern, type Pointcut, type TypePattern } from "./tree";

export const REQUIRED = "weft-aop/required";

/** From this length on, a look at whether it is all data may save a great deal of memory. */
const LARGE_FILE = 2 ** 18;

export type TagDesignator = Extract<Pointcut, { type: "@execution" | "@access" | "@within" }>;

export interface Targets {
  /** The plan's pointcuts, and those whose join points they depend on. */
  readonly pointcuts: readonly Pointcut[];
  /**
   * Classes that are looked for at run time, when their module and interfaces can no longer be read
   * from the source.
   */
  readonly types: readonly TypePattern[];
  /** The parts of the plan that select by a tag. One that takes any tag is left out. */
  readonly tags: readonly TagDesignator[];
  /** Their names, where those have no wildcard. */
  readonly tagNames: readonly string[];
  /** Whether a text may hold one of those tags, or a near miss of one. */
  mentionsTag(text: string): boolean;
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

function typePatternOf(node: Pointcut): TypePattern | undefined {
  if ("pattern" in node) return node.pattern;
  return "member" in node ? ownerPattern(node.member) : undefined;
}

function lookedFor(node: Pointcut): TypePattern[] {
  const pattern = typePatternOf(node);
  if (!pattern) return [];
  const namesModule = node.type === "initialization" && pattern.module !== undefined;
  return pattern.subtypes || namesModule ? [pattern] : [];
}

function selectsByTag(node: Pointcut): node is TagDesignator {
  const isTag = node.type === "@execution" || node.type === "@access" || node.type === "@within";
  return isTag && !node.names.some((name) => /^\*+$/.test(name));
}

function findTargets(plan: Plan): Targets {
  const written = [...plan.pointcuts, ...plan.introductions];
  const ofRules = plan.rules.map((rule) => rule.pointcut);
  const tags = [...written, ...ofRules].flatMap(nodesOf).filter(selectsByTag);
  const patterns = [...new Set(tags.flatMap(({ names }) => names))];
  const tagNames = patterns.filter((name) => !hasWildcard(name));
  const mentionsName = tagFinder(tagNames);
  const pieces = patterns.filter(hasWildcard).map((pattern) => pattern.split(/[*?]/));
  return {
    pointcuts: [...plan.pointcuts, ...written.flatMap(supporting)],
    types: written.flatMap(nodesOf).flatMap(lookedFor),
    tags,
    tagNames,
    mentionsTag: (text) =>
      mentionsName(text) || pieces.some((all) => all.every((piece) => text.includes(piece))),
  };
}

const known = new WeakMap<Plan, Targets>();

export function targetsOf(plan: Plan): Targets {
  const targets = known.get(plan) ?? findTargets(plan);
  known.set(plan, targets);
  return targets;
}

/** False when the file certainly has nothing to open or to forbid, judging by its path and text. */
export function mayOpen(plan: Plan, location: ModuleName, text: string): boolean {
  const { pointcuts, types } = targetsOf(plan);
  const may = (pointcut: Pointcut): boolean => mayMatch(pointcut, location, text);
  const mayBeSelected =
    pointcuts.some(may) ||
    plan.introductions.some(may) ||
    plan.rules.some((rule) => may(rule.pointcut)) ||
    types.some((pattern) => mayDeclare(pattern, location, text));
  return mayBeSelected && !(text.length > LARGE_FILE && isOnlyData(text));
}

/** Whether a file may have a finding even if it has nothing to open. */
export function mayHaveFindings(plan: Plan, text: string): boolean {
  if (!plan.advice) return false;
  return text.includes("@Aspect") || targetsOf(plan).mentionsTag(text);
}

/** False when the file need not be parsed: it would be left as it is, with nothing to say of it. */
export function mayAffect(plan: Plan, location: ModuleName, text: string): boolean {
  const isRequired = plan.advice !== undefined && text.includes(REQUIRED);
  return isRequired || mayOpen(plan, location, text) || mayHaveFindings(plan, text);
}
