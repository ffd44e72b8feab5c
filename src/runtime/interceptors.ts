/** One small function for each kind of advice that does not proceed by itself. */
import { NativePromise } from "./intrinsics";
import type { Call } from "./invocation";
import { follow } from "./follow-promise";
import { ignore, isPromise, isThenable, then } from "./promises";
import type { Binding } from "./registry";

/** Runs the rest of one level. All its steps share `call`. */
export type Step = (call: Call) => unknown;

/** What after-advice has to know about a promise that the steps inside it give. */
export interface Results {
  /** The join point is an async function, so advice may be waited for. */
  readonly isAsync: boolean;
  /** The promise is looked after, whatever the caller does. */
  isShared(call: Call, promise: Promise<unknown>): boolean;
}

/** `later` goes on in place of `next` after a wait, which only an async function allows. */
export function before({ advice, label }: Binding, next: Step, later: Step | undefined): Step {
  const wait = (call: Call, pending: PromiseLike<unknown>): unknown => {
    if (later) return then(NativePromise.resolve(pending), () => later(call));
    if (isPromise(pending)) void then(pending, undefined, ignore);
    throw new TypeError(
      `The Before advice ${label} returned a promise at ${call.toString()}, which is not an ` +
        "async function and cannot wait for it. Make the advice synchronous, or add the async " +
        "modifier to its pointcut.",
    );
  };
  return (call) => {
    const returned = advice(call);
    return returned !== undefined && isThenable(returned) ? wait(call, returned) : next(call);
  };
}

export function after({ advice, kind }: Binding, next: Step, { isAsync, isShared }: Results): Step {
  const always = kind === "after" ? (call: Call) => advice(call) : ignore;
  const onValue: Binding["advice"] = kind === "afterReturning" ? advice : always;
  const onError: Binding["advice"] = kind === "afterThrowing" ? advice : always;

  const succeed = (call: Call, value: unknown): unknown => {
    const returned = onValue(call, value);
    return isAsync && isPromise(returned) ? then(returned, () => value) : value;
  };
  const fail = (call: Call, error: unknown): unknown => {
    const returned = onError(call, error);
    if (isAsync && isPromise(returned)) return then(returned, () => NativePromise.reject(error));
    throw error;
  };
  const defer = (call: Call, promise: Promise<unknown>): unknown => {
    // An async function's promise is its caller's alone.
    if (isAsync)
      return then(
        promise,
        (value) => succeed(call, value),
        (error) => fail(call, error),
      );
    return follow(promise, {
      onValue: (value) => onValue(call, value),
      onError: (error) => onError(call, error),
      isShared: isShared(call, promise),
    });
  };

  return (call) => {
    let result;
    try {
      result = next(call);
    } catch (error) {
      return fail(call, error);
    }
    return isPromise(result) ? defer(call, result) : succeed(call, result);
  };
}
