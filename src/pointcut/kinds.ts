import type { JoinPointKind } from "./shadow";
import type { Pointcut } from "./tree";

function named(pointcut: Pointcut): JoinPointKind[] {
  switch (pointcut.type) {
    case "execution":
    case "@execution":
    case "passedTo":
    case "returnedBy":
      return ["execution"];
    case "access":
    case "@access":
      return ["get", "set"];
    case "call":
    case "initialization":
    case "staticinitialization":
    case "get":
    case "set":
      return [pointcut.type];
    case "not":
      return named(pointcut.operand);
    case "and":
    case "or":
      return pointcut.operands.flatMap(named);
    default:
      return [];
  }
}

const known = new WeakMap<Pointcut, readonly JoinPointKind[]>();

/**
 * The kinds of join point that an expression can match: those it names outside `cflow`, or else
 * executions.
 */
export function kindsOf(pointcut: Pointcut): readonly JoinPointKind[] {
  let kinds = known.get(pointcut);
  if (!kinds) {
    const found = named(pointcut).filter((kind, index, list) => list.indexOf(kind) === index);
    known.set(pointcut, (kinds = found.length > 0 ? found : ["execution"]));
  }
  return kinds;
}
