import { kindsOf } from "../pointcut/kinds";
import type { JoinPointKind } from "../pointcut/shadow";
import type { Pointcut } from "../pointcut/tree";

/** The parts of an expression that ask where a join point is, and not what it is. */
const PLACES: readonly Pointcut["type"][] = [
  "within",
  "withinModule",
  "@within",
  "cflow",
  "cflowbelow",
];

/**
 * Whether a pointcut opens a call or a `new` in some place or other. `matches` judges the parts
 * that name what is called.
 */
export function mayOpen(
  pointcut: Pointcut,
  kind: JoinPointKind,
  matches: (part: Pointcut) => boolean,
): boolean {
  const may = (part: Pointcut, wanted: boolean): boolean => {
    if (part.type === "not") return may(part.operand, !wanted);
    if (!("operands" in part)) return PLACES.includes(part.type) || matches(part) === wanted;
    return part.operands[(part.type === "and") === wanted ? "every" : "some"]((operand) =>
      may(operand, wanted),
    );
  };
  return kindsOf(pointcut).includes(kind) && may(pointcut, true);
}
