/** Takes a transaction or a savepoint from its beginning to its last hook. */
import type { Joinpoint } from "../../index";
import { cannotWait, failure, isPromise, settle, unwrap, type Outcome } from "../results";
import { warn, warnIfFails } from "../warnings";
import type { Driver } from "./drivers";
import type { Transaction } from "./transaction";
import type { Turns } from "./turns";

/** A call of an advised function. */
export interface Call<Point extends Joinpoint> {
  readonly point: Point;
  /** Whether its caller is known to expect a promise. */
  readonly mayWait: boolean;
  proceed(): unknown;
}

/** What differs between a transaction and a savepoint. */
export interface Plan<Handle, Point> {
  readonly driver: Driver<Handle, Point>;
  readonly turns: Turns | undefined;
  open(handle: Handle): Transaction<Handle>;
  /** Runs as soon as the driver has ended, with the outcome that the caller will get. */
  release(transaction: Transaction<Handle>, outcome: Outcome): unknown;
}

export function transact<Handle, Point extends Joinpoint>(
  call: Call<Point>,
  plan: Plan<Handle, Point>,
): unknown {
  const { driver, turns } = plan;
  if (!call.mayWait && driver.asyncOption)
    throw cannotWait("transactional", call.point, `the promise from "${driver.asyncOption}"`);
  if (!call.mayWait && turns?.isTaken)
    throw cannotWait("transactional", call.point, "another transaction to end");

  const lifeCycle = new LifeCycle(call, plan);
  const turn = turns?.take();
  return turn ? turn.then(() => lifeCycle.run()) : lifeCycle.run();
}

/** Runs the steps one after another. Gives a promise only if one of them does. */
function inOrder(steps: (() => Promise<unknown> | undefined)[]): Promise<unknown> | undefined {
  for (const [index, step] of steps.entries()) {
    const pending = step();
    if (pending) return finishInOrder(pending, steps.slice(index + 1));
  }
  return undefined;
}

async function finishInOrder(pending: Promise<unknown>, steps: (() => unknown)[]): Promise<void> {
  await pending;
  for (const step of steps) await step();
}

class LifeCycle<Handle, Point extends Joinpoint> {
  /** The latest attempt. Some libraries call the work again after a conflict. */
  private transaction: Transaction<Handle> | undefined;
  /** Set once the caller has had an error, after which the work must not start. */
  private refusal: Outcome | undefined;

  constructor(
    private readonly call: Call<Point>,
    private readonly plan: Plan<Handle, Point>,
  ) {}

  private get mayWait(): boolean {
    return this.call.mayWait || this.transaction?.isAsync === true;
  }

  run(): unknown {
    const result = settle(
      () => this.plan.driver.drive((handle) => this.work(handle), this.call.point),
      (driven) => this.finish(driven),
    );
    if (isPromise(result) && !this.mayWait) throw this.refuseToWait(result);
    return result;
  }

  private work(handle: Handle): unknown {
    if (this.transaction && !this.transaction.answer) this.abandon(this.transaction);
    const { refusal } = this;
    this.transaction = this.plan.open(handle);
    const body = refusal ? () => unwrap(refusal) : this.call.proceed;
    return this.transaction.run(body, this.call.mayWait);
  }

  private abandon(attempt: Transaction<Handle>): void {
    void attempt.end("rolledBack");
    void this.runHooks(attempt);
  }

  private refuseToWait(pending: Promise<unknown>): Error {
    const { point } = this.call;
    const { opening, closing } = this.plan.driver;
    const worked = this.transaction?.outcome;
    const what = `the promise from ${worked ? closing : opening}`;
    const options = worked?.failed ? { cause: worked.error } : undefined;
    const refusal = cannotWait("transactional", point, what, options);

    this.refusal = failure(refusal);
    pending.catch((error: unknown) => {
      const isKnown = error === refusal || (options && error === options.cause);
      if (!isKnown) warn(`The transaction of ${point} failed to end`, error);
    });
    return refusal;
  }

  /** A driver that ends well is not believed unless the work did too. */
  private judge(driven: Outcome): Outcome {
    if (driven.failed) return driven;
    if (this.transaction?.outcome) return this.transaction.outcome;
    const message =
      `transactional(): ${this.plan.driver.opening} ended before the work of ` +
      `${this.call.point} did. It must call the work, wait for it, and return its own promise.`;
    return failure(new TypeError(message));
  }

  private finish(driven: Outcome): unknown {
    const outcome = this.judge(driven);
    if (outcome.failed) this.refusal = outcome;
    const cleaning = this.cleanUp(outcome);
    return cleaning && this.mayWait ? cleaning.then(() => unwrap(outcome)) : unwrap(outcome);
  }

  /** Nothing here may fail the call: a caller who took a commit for a failure would write twice. */
  private cleanUp(outcome: Outcome): Promise<unknown> | undefined {
    const { transaction, plan } = this;
    if (!transaction) return void plan.turns?.release();

    const failed = transaction.phase === "committing" ? "commitFailed" : "rolledBack";
    const announcing = transaction.end(outcome.failed ? failed : "committed");
    const releasing = warnIfFails(
      () => plan.release(transaction, outcome),
      () => `"release" failed after the transaction of ${transaction.point}`,
    );
    // Hooks come after the release, since they may need a connection or a turn of their own.
    return inOrder([
      () => releasing,
      () => void plan.turns?.release(),
      () => announcing,
      () => this.runHooks(transaction),
    ]);
  }

  private runHooks({ hooks, ending, point }: Transaction<Handle>): Promise<unknown> | undefined {
    if (hooks.length === 0 || ending === undefined) return undefined;
    const message = (): string => `A hook failed after the transaction of ${point}`;
    return inOrder(hooks.splice(0).map((hook) => () => warnIfFails(() => hook(ending), message)));
  }
}
