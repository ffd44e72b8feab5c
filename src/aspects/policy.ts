import { AsyncResource } from "node:async_hooks";
import type { Advice, Invocation, Joinpoint, MethodInvocation } from "../index";
import { BOOLEAN, checkOptions, describe, FUNCTION, type MayWait, type Ordered } from "./options";
import { cannotWait, checkResult, expectsPromise, failingIteration } from "./results";

/** Such as one of cockatiel's time-outs, breakers and bulkheads. */
interface Policy<Context> {
  execute(work: (context: Context) => unknown): unknown;
}

/** What `policy` takes after the policy itself. */
export interface PolicyOptions<Context = unknown, Point extends Joinpoint = MethodInvocation>
  extends Ordered, MayWait {
  /** The arguments for one attempt. `context` is the policy's, such as cockatiel's `{ signal }`. */
  args?(point: Point, context: Context): unknown[];
}

/** Runs each call through `executor.execute`. */
export function policy<Context, Point extends Joinpoint = MethodInvocation>(
  executor: Policy<Context>,
  options: PolicyOptions<Context, Point> = {},
): Advice<Point> {
  if (typeof executor?.execute !== "function")
    throw new TypeError(`policy() takes an object with execute(), but got ${describe(executor)}.`);
  checkOptions("policy", options, { args: FUNCTION, async: BOOLEAN });

  function attempt(point: Point, context: Context): unknown {
    const args = options.args ? options.args(point, context) : [];
    if (!Array.isArray(args))
      throw new TypeError(
        `policy(): "args" must give an array, but gave ${describe(args)} at ${point}.`,
      );
    const result = (point as Joinpoint as Invocation).proceed(...args);
    return checkResult("policy", point, result, options);
  }

  return {
    order: options.order,
    around: function policy(point) {
      if (!expectsPromise(point, options)) throw cannotWait("policy", point, "its policy");
      // A bulkhead starts a queued call from the one that ends, whose transaction it would join.
      const work = AsyncResource.bind(async (context: Context) => attempt(point, context));
      const execute = async (): Promise<unknown> => executor.execute(work);
      return failingIteration(point, execute());
    },
  };
}
