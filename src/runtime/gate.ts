import { invoke, type Passed, type Run } from "./arguments";
import type { AnyFunction } from "./intrinsics";

/**
 * A function whose body stays in place is its own body: `proceed()` calls it again, with a pass
 * that takes that one call past its hook.
 */
export interface Gate {
  readonly needsPass: boolean;
  hasPass: boolean;
}

/** Whether this call of a hook is `proceed()` calling the function again. */
export function takesPass(gate: Gate): boolean {
  // V8 does not know that this is a boolean, and would test it for every falsy value.
  if (gate.hasPass === false) return false;
  gate.hasPass = false;
  return true;
}

/** Runs the body, past the hook if it has one. */
export function runThrough(
  gate: Gate,
  self: unknown,
  body: AnyFunction,
  passed: Passed,
  first?: unknown,
  second?: unknown,
  third?: unknown,
): unknown {
  gate.hasPass = gate.needsPass;
  try {
    return invoke(self, body, passed, first, second, third);
  } finally {
    // The stack may have overflowed before the hook took it, and no later call must get it.
    gate.hasPass = false;
  }
}

/** Runs the body with no advice. */
export function bodyRunner(gate: Gate): Run {
  return (self, body, passed, first, second, third) =>
    runThrough(gate, self, body, passed, first, second, third);
}
