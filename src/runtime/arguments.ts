/**
 * How arguments travel through advice. Most calls have few, so up to three go one by one after
 * their count, and no array is made. More than that go as a list, which nobody changes.
 */
import type { Answer } from "./answer";
import { apply, callOn, copyOf, type AnyFunction } from "./intrinsics";

/** The count of the arguments that follow, or a list of them all. */
export type Passed = number | ArrayLike<unknown>;

/** Runs a join point, or what is left of its advice. */
export type Run = (
  self: unknown,
  body: AnyFunction,
  passed: Passed,
  first?: unknown,
  second?: unknown,
  third?: unknown,
) => unknown;

/**
 * What a woven function calls. It gives the result of the call, or undefined if the function has to
 * run its body itself.
 */
export type Hook = (...call: Parameters<Run>) => Answer | undefined;

/** Runs the body alone. */
export const invoke: Run = (self, body, passed, first, second, third) => {
  switch (passed) {
    case 0:
      return callOn(body, self);
    case 1:
      return callOn(body, self, first);
    case 2:
      return callOn(body, self, first, second);
    case 3:
      return callOn(body, self, first, second, third);
    default:
      return apply(body, self, passed as ArrayLike<unknown>);
  }
};

/** Spelling out the usual counts lets V8 drop the array. */
export function runWith(
  run: Run,
  self: unknown,
  body: AnyFunction,
  args: readonly unknown[],
): unknown {
  switch (args.length) {
    case 0:
      return run(self, body, 0);
    case 1:
      return run(self, body, 1, args[0]);
    case 2:
      return run(self, body, 2, args[0], args[1]);
    default:
      return run(self, body, args);
  }
}

/** Copies an array or `arguments`. A literal is several times quicker than `slice`. */
export function listOf(args: ArrayLike<unknown>): unknown[] {
  switch (args.length) {
    case 1:
      return [args[0]];
    case 2:
      return [args[0], args[1]];
    case 3:
      return [args[0], args[1], args[2]];
    case 4:
      return [args[0], args[1], args[2], args[3]];
    case 5:
      return [args[0], args[1], args[2], args[3], args[4]];
    default:
      return copyOf(args);
  }
}
