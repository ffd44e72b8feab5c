/** The advice behind every probe. It changes as little of a call as it can, and never fails it. */
import type { AsyncLocalStorage } from "node:async_hooks";
import { types } from "node:util";
import { advise } from "../runtime/advise";
import type { Host } from "../runtime/chain";
import { follow } from "../runtime/follow-promise";
import { Call } from "../runtime/invocation";
import { then } from "../runtime/promises";
import type { ProbeRequest } from "./request";

export interface Observer<Frame> {
  /** Carries a call's frame to the calls that it leads to, across `await`. */
  readonly context?: AsyncLocalStorage<Frame>;
  enter(call: Call, caller: Frame | undefined): Frame;
  /** `outcome` is the result or the error. */
  leave(frame: Frame, hasFailed: boolean, outcome: unknown): void;
}

type Leave = (hasFailed: boolean, outcome: unknown) => void;

/** Outside all other advice, so that a probe sees what the caller sees. */
const OUTERMOST = Number.MIN_SAFE_INTEGER;

let isProbeAtWork = false;

/**
 * Does a probe's own work. That may reach woven code, where the application has replaced a
 * built-in, and no probe sees such calls. It may also fail, as when the stack is nearly full.
 */
export function unobserved<Result>(work: () => Result, onFailure?: () => void): Result | undefined {
  const wasAtWork = isProbeAtWork;
  isProbeAtWork = true;
  try {
    return work();
  } catch {
    onFailure?.();
    return undefined;
  } finally {
    isProbeAtWork = wasAtWork;
  }
}

/** Gives the promise that the caller is to get. */
function leaveWhenSettled(call: Call, promise: Promise<unknown>, leave: Leave): Promise<unknown> {
  const onValue = (value: unknown): unknown => {
    leave(false, value);
    return value;
  };
  // An async function's promise is its caller's alone.
  if (call.getStaticPart().isAsync) {
    return then(promise, onValue, (error) => {
      leave(true, error);
      throw error;
    });
  }
  // Any other may be compared or kept. A probe never rejects it, so no stand-in is needed.
  const { sharesPromise } = Call.partsOf(call).target as Host;
  const isShared = sharesPromise || call.getArguments().includes(promise);
  void follow(promise, { onValue, onError: (error) => leave(true, error), isShared });
  return promise;
}

/**
 * Puts the observer's advice in force, and returns a function that withdraws it. It is Around
 * advice, because after-advice would replace a promise, and would ask a Proxy whether it is one.
 */
export function observe<Frame>(
  { probe, pointcut }: ProbeRequest,
  observer: Observer<Frame>,
  onFailure: () => void,
): () => void {
  const { context } = observer;
  let isOn = true;

  function around(call: Call): unknown {
    if (isProbeAtWork || !isOn) return call.proceed();
    const frame = unobserved(() => observer.enter(call, context?.getStore()), onFailure);
    if (frame === undefined) return call.proceed();
    const leave: Leave = (hasFailed, outcome) => {
      if (isOn) unobserved(() => observer.leave(frame, hasFailed, outcome), onFailure);
    };

    let result: unknown;
    try {
      result = context ? context.run(frame, () => call.proceed()) : call.proceed();
    } catch (error) {
      leave(true, error);
      throw error;
    }
    const isCall = call.kind === "execution" || call.kind === "call";
    if (isCall && typeof result === "object" && types.isPromise(result)) {
      const promise = result;
      return unobserved(() => leaveWhenSettled(call, promise, leave), onFailure) ?? promise;
    }
    leave(false, result);
    return result;
  }

  const handle = advise(pointcut, {
    name: `weft ${probe}`,
    order: OUTERMOST,
    around: around as (point: unknown) => unknown,
  });
  return () => {
    isOn = false;
    handle.remove();
    // Before Node 24, a storage that is in use slows every promise of the process.
    context?.disable();
  };
}
