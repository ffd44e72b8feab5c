/** Which of a module's unnamed functions some pointcuts could ask for. */
import { hasWildcard } from "./names";
import { nodesOf, type MemberPattern, type Names, type Pointcut } from "./tree";

/** `"labelled"` stands for those that a name or a tag leads to. */
export type Demand = "none" | "labelled" | "all";

export function spelledOut(names: Names): Names {
  return names.filter((name) => !hasWildcard(name));
}

/** The pattern without those alternatives of its class and name that have wildcards. */
export function spelledOutMember(member: MemberPattern): MemberPattern {
  const { owner, names } = member;
  return {
    ...member,
    names: spelledOut(names),
    owner: owner && { ...owner, names: spelledOut(owner.names) },
  };
}

/** Whether the expression selects by how a function is passed or returned. */
export function selectsByReach(pointcut: Pointcut): boolean {
  if (pointcut.type === "not") return selectsByReach(pointcut.operand);
  if ("operands" in pointcut) return pointcut.operands.some(selectsByReach);
  return pointcut.type === "passedTo" || pointcut.type === "returnedBy";
}

function spellsOutLabel(node: Pointcut): boolean {
  if (node.type === "@execution") return spelledOut(node.names).length > 0;
  if (node.type !== "execution") return false;
  const { names, owner } = spelledOutMember(node.member);
  return names.length > 0 && owner?.names.length !== 0;
}

export function demandOf(pointcuts: readonly Pointcut[]): Demand {
  if (pointcuts.some(selectsByReach)) return "all";
  return pointcuts.flatMap(nodesOf).some(spellsOutLabel) ? "labelled" : "none";
}
