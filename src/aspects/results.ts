/** Telling values, promises and work that has not started apart. */
import { types } from "node:util";
import type { Joinpoint } from "../index";
import { isThenable } from "../runtime/promises";
import type { MayWait } from "./options";

export const isPromise: (value: unknown) => value is Promise<unknown> = types.isPromise;

/** Whether the caller is known to expect a promise before the join point has run. */
export function expectsPromise(point: Joinpoint, options: MayWait): boolean {
  return options.async === true || point.getStaticPart().isAsync;
}

export function cannotWait(
  advice: string,
  point: Joinpoint,
  what: string,
  options?: ErrorOptions,
): TypeError {
  return new TypeError(
    `${advice}() cannot wait for ${what} at ${point}, which is not an async function. ` +
      "Declare it async, or pass async: true if it always returns a promise.",
    options,
  );
}

/**
 * A generator or a query builder does its work after the advice has ended, where the advice would
 * do nothing in silence.
 */
export function checkResult(
  advice: string,
  point: Joinpoint,
  result: unknown,
  options: MayWait,
): unknown {
  if (types.isGeneratorObject(result)) {
    throw new TypeError(
      `${advice}() cannot advise ${point}: a generator runs after the call has returned. ` +
        "Advise the function that consumes it.",
    );
  }
  if (!isThenable(result) || isPromise(result)) return result;
  if (options.async) return Promise.resolve(result);
  throw cannotWait(advice, point, "a thenable that is not a native promise");
}

/**
 * An async generator has `isAsync` too, and advice that waits before it proceeds finds out only
 * after it has returned a promise. This makes the loop over that promise fail with the refusal of
 * `checkResult`.
 */
export function failingIteration(point: Joinpoint, promise: unknown): unknown {
  return point.getStaticPart().isAsync && isPromise(promise)
    ? Object.assign(promise, { [Symbol.asyncIterator]: () => ({ next: () => promise }) })
    : promise;
}

/** The caller may need such extras as `cancel` or `child`, which a derived promise would lack. */
export function hasExtras(promise: Promise<unknown>): boolean {
  return Object.getPrototypeOf(promise) !== Promise.prototype || Object.keys(promise).length > 0;
}

/** How a step ended. Anything can be thrown, even undefined, so a flag tells the two apart. */
export type Outcome =
  | { readonly failed: false; readonly value: unknown }
  | { readonly failed: true; readonly error: unknown };

export const success = (value: unknown): Outcome => ({ failed: false, value });
export const failure = (error: unknown): Outcome => ({ failed: true, error });

export function unwrap(outcome: Outcome): unknown {
  if (outcome.failed) throw outcome.error;
  return outcome.value;
}

/** Runs `next` when `step` has ended. Gives a promise only if one of the two does. */
export function settle(step: () => unknown, next: (outcome: Outcome) => unknown): unknown {
  let result;
  try {
    result = step();
  } catch (error) {
    return next(failure(error));
  }
  if (!isThenable(result)) return next(success(result));
  return Promise.resolve(result).then(
    (value) => next(success(value)),
    (error: unknown) => next(failure(error)),
  );
}

/** Reports how `work` ends, now or when its promise settles, and passes the outcome on. */
export function observe(
  work: () => unknown,
  onValue: (value: unknown) => void,
  onError: (error: unknown) => void,
): unknown {
  let result;
  try {
    result = work();
  } catch (error) {
    onError(error);
    throw error;
  }
  if (!isPromise(result)) {
    onValue(result);
    return result;
  }
  if (hasExtras(result)) {
    void result.then(onValue, onError);
    return result;
  }
  return result.then(
    (value) => {
      onValue(value);
      return value;
    },
    (error: unknown) => {
      onError(error);
      throw error;
    },
  );
}
