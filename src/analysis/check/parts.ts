/** Takes a pointcut apart, to try its pieces one at a time. */
import { nodesOf, type Pointcut } from "../../pointcut/tree";

/** The nodes that have to match something for the whole to: all but those under `!`. */
export function requiredNodesOf(pointcut: Pointcut): Pointcut[] {
  if (pointcut.type === "not") return [];
  if ("operands" in pointcut) return [pointcut, ...pointcut.operands.flatMap(requiredNodesOf)];
  return "operand" in pointcut ? [pointcut, ...requiredNodesOf(pointcut.operand)] : [pointcut];
}

export function isDesignator(pointcut: Pointcut): boolean {
  return !("operands" in pointcut) && !("operand" in pointcut);
}

export function replaced(whole: Pointcut, part: Pointcut, replacement: Pointcut): Pointcut {
  if (whole === part) return replacement;
  if ("operands" in whole)
    return {
      ...whole,
      operands: whole.operands.map((operand) => replaced(operand, part, replacement)),
    };
  return "operand" in whole
    ? { ...whole, operand: replaced(whole.operand, part, replacement) }
    : whole;
}

/** The operands of an `||`, or a designator once for each name of an `a|b`. */
export function alternativesOf(node: Pointcut): Pointcut[] {
  if (node.type === "or") return [...node.operands];
  const each = (names: readonly string[], make: (names: string[]) => Pointcut): Pointcut[] =>
    names.length > 1 ? names.map((name) => make([name])) : [];
  if ("names" in node) return each(node.names, (names) => ({ ...node, names }));
  if ("pattern" in node)
    return each(node.pattern.names, (names) => ({ ...node, pattern: { ...node.pattern, names } }));
  // A list of callees, such as every HTTP verb, is there for the calls that may come.
  if (!("member" in node) || node.type === "passedTo") return [];
  const { member } = node;
  const { owner } = member;
  return [
    ...each(member.names, (names) => ({ ...node, member: { ...member, names } })),
    ...(owner
      ? each(owner.names, (names) => ({
          ...node,
          member: { ...member, owner: { ...owner, names } },
        }))
      : []),
  ];
}

export function moduleOf(node: Pointcut): string | undefined {
  if ("member" in node) return node.member.module;
  if ("pattern" in node) return node.pattern.module;
  return "module" in node ? node.module : undefined;
}

export function namesIn(node: Pointcut): readonly string[] {
  if ("member" in node) return [...node.member.names, ...(node.member.owner?.names ?? [])];
  if ("pattern" in node) return node.pattern.names;
  return "names" in node ? node.names : [];
}

/** Whether it names anything, and is not all wildcards. */
export function isSpecific(pointcut: Pointcut): boolean {
  return nodesOf(pointcut)
    .flatMap((node) => [...namesIn(node), moduleOf(node) ?? ""])
    .some((name) => /[^*?/]/.test(name));
}
