/** Reading any kind of join point. */
import type { FieldAccess, Invocation, Joinpoint } from "../index";

/** The value being written counts as the one argument of a write. */
export function argumentsOf(point: Joinpoint): unknown[] {
  if (point.kind === "set") return [(point as FieldAccess).getValueToSet()];
  return point.kind === "get" || point.kind === "staticinitialization"
    ? []
    : (point as Invocation).getArguments();
}

/** Such as `Bank.transfer`. */
export function nameOf(point: Joinpoint): string {
  const { className, name } = point.getStaticPart();
  return className === undefined || className === name ? name : `${className}.${name}`;
}
