import { WeftError } from "../errors";
import type { JoinPointKind } from "./shadow";
import { nodesOf, type Pointcut } from "./tree";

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

/** Whether the expression is about imports, which are not join points. */
export function selectsImports(pointcut: Pointcut): boolean {
  if (pointcut.type === "not") return selectsImports(pointcut.operand);
  return "operands" in pointcut
    ? pointcut.operands.some(selectsImports)
    : pointcut.type === "imports";
}

/** Throws for a pointcut that is to run advice, if it has a part that only a rule can use. */
export function refuseImports(pointcut: Pointcut): void {
  if (!nodesOf(pointcut).some(({ type }) => type === "imports")) return;
  throw new WeftError(
    "imports() works only in @DeclareError and @DeclareWarning, since an import runs no advice. " +
      "To advise loading, use call(require(*)) or call(import(*)).",
  );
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
    kinds = found.length > 0 || selectsImports(pointcut) ? found : ["execution"];
    known.set(pointcut, kinds);
  }
  return kinds;
}
