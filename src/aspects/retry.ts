import type { Advice, Joinpoint, MethodInvocation } from "../index";
import {
  BOOLEAN,
  checkOptions,
  COUNT,
  FUNCTION,
  type MayWait,
  type Ordered,
  type Rule,
} from "./options";
import { cannotWait, checkResult, isPromise, isThenable } from "./results";

export interface RetryOptions<Point extends Joinpoint = MethodInvocation> extends Ordered, MayWait {
  /** Including the first. The default is 3. */
  attempts?: number;
  /**
   * Milliseconds before the second attempt. The default is 100, or 0 for synchronous code, where
   * waiting blocks the thread.
   */
  delay?: number;
  /** Multiplies the delay after each attempt. The default is 2. */
  factor?: number;
  /** The default is 30 seconds, or `delay` if that is longer. */
  maxDelay?: number;
  /** Waits a random half to all of each delay, so that clients do not return together. */
  jitter?: boolean;
  /** Whether to try again after attempt number `attempt` has failed. The default is always. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- as in afterThrowing
  when?(error: any, attempt: number, point: Point): unknown;
}

// Node runs a longer timer at once.
const DELAY: Rule = [
  "a number of milliseconds from 0 to 2147483647",
  (value) => typeof value === "number" && value >= 0 && value < 2 ** 31,
];
const FACTOR: Rule = [
  "a number from 1",
  (value) => Number.isFinite(value) && (value as number) >= 1,
];

/** Runs a failed call again, with exponential back-off. The caller gets the last error. */
export function retry<Point extends Joinpoint = MethodInvocation>(
  options: RetryOptions<Point> = {},
): Advice<Point> {
  checkOptions("retry", options, {
    attempts: COUNT,
    delay: DELAY,
    factor: FACTOR,
    maxDelay: DELAY,
    jitter: BOOLEAN,
    when: FUNCTION,
    async: BOOLEAN,
  });
  const {
    attempts = 3,
    delay,
    factor = 2,
    maxDelay = Math.max(30_000, delay ?? 0),
    jitter = false,
    when = () => true,
  } = options;

  function pause(first: number, attempt: number): number {
    return (
      first &&
      Math.min(first * factor ** (attempt - 1), maxDelay) * (jitter ? (1 + Math.random()) / 2 : 1)
    );
  }

  async function recover(point: Point, attempt: number, error: unknown): Promise<unknown> {
    for (; attempt < attempts && (await when(error, attempt, point)); attempt++) {
      await new Promise((resolve) => setTimeout(resolve, pause(delay ?? 100, attempt)));
      try {
        return await point.proceed();
      } catch (next) {
        error = next;
      }
    }
    throw error;
  }

  function waitOrThrow(point: Point, attempt: number, error: unknown): void {
    const verdict = attempt < attempts && when(error, attempt, point);
    if (isThenable(verdict)) {
      verdict.then(undefined, () => {});
      throw cannotWait("retry", point, 'the promise from "when"', { cause: error });
    }
    if (!verdict) throw error;
    if (delay) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause(delay, attempt));
  }

  return {
    order: options.order,
    around: function retry(point) {
      for (let attempt = 1; ; attempt++) {
        let result;
        try {
          result = point.proceed();
        } catch (error) {
          if (options.async) return recover(point, attempt, error);
          waitOrThrow(point, attempt, error);
          continue;
        }
        result = checkResult("retry", point, result, options);
        return isPromise(result)
          ? result.then(undefined, (error: unknown) => recover(point, attempt, error))
          : result;
      }
    },
  };
}
