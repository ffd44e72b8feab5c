/** Telling values, promises and work that has not started apart. */
import { types } from "node:util";
import type { Joinpoint } from "../index";
import type { MayWait } from "./options";

export const { isPromise } = types;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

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
    `${advice}() cannot wait for ${what} at ${point}, which is not an async function. Declare it async, or pass async: true if it always returns a promise.`,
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
      `${advice}() cannot advise ${point}: a generator runs after the call has returned. Advise the function that consumes it.`,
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
  return point.getStaticPart().isAsync
    ? Object.assign(promise as object, { [Symbol.asyncIterator]: () => ({ next: () => promise }) })
    : promise;
}

/** Reports how `work` ends, now or when its promise settles, and passes the outcome on. */
export function observe(
  work: () => unknown,
  onValue: () => void,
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
    onValue();
    return result;
  }
  // The caller may need its extras, such as `cancel` or `child`, which a derived promise would
  // lack.
  if (Object.getPrototypeOf(result) !== Promise.prototype || Object.keys(result).length > 0) {
    void result.then(onValue, onError);
    return result;
  }
  return result.then(
    (value) => {
      onValue();
      return value;
    },
    (error: unknown) => {
      onError(error);
      throw error;
    },
  );
}

/** For a failure that has no caller to go to, or that must not change the caller's result. */
export function warn(message: string, error: unknown): void {
  process.emitWarning(
    `${message}: ${error instanceof Error ? error.message : String(error)}`,
    "WeftWarning",
  );
}
