import type { Advice, Joinpoint, MethodInvocation } from "../index";
import { isThenable } from "../runtime/promises";
import { byAnnotation, type Annotated } from "./annotations";
import {
  BOOLEAN,
  checkOptions,
  COUNT,
  DELAY,
  FUNCTION,
  NAME,
  type MayWait,
  type Ordered,
  type Rule,
} from "./options";
import { cannotWait, checkResult, isPromise } from "./results";

/** What `retry` takes. */
export interface RetryOptions<Point extends Joinpoint = MethodInvocation>
  extends Ordered, MayWait, Annotated {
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

const FACTOR: Rule = [
  "a number from 1",
  (value) => Number.isFinite(value) && (value as number) >= 1,
];

/** The options that an annotation may set. */
const SCHEDULE = {
  attempts: COUNT,
  delay: DELAY,
  factor: FACTOR,
  maxDelay: DELAY,
  jitter: BOOLEAN,
};
type Schedule = Pick<RetryOptions, keyof typeof SCHEDULE>;

/** Milliseconds to wait after attempt number `attempt` has failed. */
function pauseAfter(
  attempt: number,
  { delay = 100, factor = 2, maxDelay, jitter }: Schedule,
): number {
  if (delay === 0) return 0;
  const longest = maxDelay ?? Math.max(30_000, delay);
  const pause = Math.min(delay * factor ** (attempt - 1), longest);
  return jitter ? (pause * (1 + Math.random())) / 2 : pause;
}

function blockThread(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** Runs a failed call again, with exponential back-off. The caller gets the last error. */
export function retry<Point extends Joinpoint = MethodInvocation>(
  options: RetryOptions<Point> = {},
): Advice<Point> {
  checkOptions("retry", options, { ...SCHEDULE, when: FUNCTION, async: BOOLEAN, annotation: NAME });
  const scheduleAt = byAnnotation("retry", options, SCHEDULE);
  const { when = () => true } = options;

  function shouldRetry(point: Point, attempt: number, error: unknown): unknown {
    const { attempts = 3 } = scheduleAt(point);
    return attempt < attempts && when(error, attempt, point);
  }

  async function recover(point: Point, attempt: number, error: unknown): Promise<unknown> {
    for (; await shouldRetry(point, attempt, error); attempt++) {
      await new Promise((resolve) => setTimeout(resolve, pauseAfter(attempt, scheduleAt(point))));
      try {
        return await point.proceed();
      } catch (next) {
        error = next;
      }
    }
    throw error;
  }

  function waitOrThrow(point: Point, attempt: number, error: unknown): void {
    const verdict = shouldRetry(point, attempt, error);
    if (isThenable(verdict)) {
      verdict.then(undefined, () => {});
      throw cannotWait("retry", point, 'the promise from "when"', { cause: error });
    }
    if (!verdict) throw error;
    const schedule = scheduleAt(point);
    if (schedule.delay) blockThread(pauseAfter(attempt, schedule));
  }

  return {
    order: options.order,
    around: function retry(point) {
      // A wrong annotation shows at the first call, and not only at the first failure.
      scheduleAt(point);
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
