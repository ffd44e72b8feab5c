import { AsyncLocalStorage } from "node:async_hooks";
import { types } from "node:util";
import type { Advice, Joinpoint, MethodInvocation, StaticPart } from "../index";
import { BOOLEAN, checkOptions, FUNCTION, type MayWait, type Ordered } from "./options";
import {
  cannotWait,
  checkResult,
  expectsPromise,
  failingIteration,
  isPromise,
  isThenable,
  warn,
} from "./results";
import { Transaction, type Ending } from "./transaction";
import { Turns } from "./turns";

export interface TransactionalOptions<Handle = unknown, Point extends Joinpoint = MethodInvocation>
  extends Ending<Handle>, Ordered, MayWait {
  /**
   * What it returns, such as a connection, goes to `commit` and `rollback`, and is what `current()`
   * gives.
   */
  begin(point: Point): Handle | PromiseLike<Handle>;
  /**
   * True if `begin` gives each transaction a connection of its own. By default transactions take
   * turns.
   */
  concurrent?: boolean;
}

/**
 * Commits when a call returns and rolls back when it fails. Calls under it that have this same
 * advice join its transaction.
 */
export function transactional<Handle, Point extends Joinpoint = MethodInvocation>(
  options: TransactionalOptions<Handle, Point>,
): Advice<Point> & { current(): Handle | undefined } {
  checkOptions(
    "transactional",
    options,
    { begin: FUNCTION, commit: FUNCTION, rollback: FUNCTION, concurrent: BOOLEAN, async: BOOLEAN },
    ["begin", "commit", "rollback"],
  );
  const asyncStep = (["begin", "commit", "rollback"] as const).find((step) =>
    types.isAsyncFunction(options[step]),
  );
  const context = new AsyncLocalStorage<Transaction<Handle>>();
  const turns = options.concurrent ? undefined : new Turns();
  /**
   * Plain functions that have returned a promise, whose next callers can therefore be made to wait.
   */
  const promising = new WeakSet<StaticPart>();

  const release = (): void => turns?.release();
  const proceed = (point: Point): unknown =>
    checkResult("transactional", point, point.proceed(), options);

  /** A timer that was set during a transaction still has it as its context afterwards. */
  function openTransaction(): Transaction<Handle> | undefined {
    const transaction = context.getStore();
    return transaction?.isOpen ? transaction : undefined;
  }

  function begin(point: Point): Transaction<Handle> | Promise<Transaction<Handle>> {
    const opened = (handle: Handle): Transaction<Handle> =>
      new Transaction(handle, point, options, release);
    const failed = (error: unknown): never => {
      release();
      throw error;
    };
    try {
      const handle = options.begin(point);
      return isThenable(handle)
        ? Promise.resolve(handle as PromiseLike<Handle>).then(opened, failed)
        : opened(handle);
    } catch (error) {
      return failed(error);
    }
  }

  async function runWaiting(point: Point): Promise<unknown> {
    const turn = turns?.take();
    if (turn) await turn;
    const begun = begin(point);
    const transaction = begun instanceof Transaction ? begun : await begun;
    return transaction.endAfter(() => context.run(transaction, proceed, point));
  }

  function runAtOnce(point: Point): unknown {
    if (asyncStep) throw cannotWait("transactional", point, `the promise from "${asyncStep}"`);
    if (turns?.isTaken) throw cannotWait("transactional", point, "another transaction to end");
    void turns?.take();
    const transaction = begin(point);
    if (!(transaction instanceof Transaction)) {
      const refusal = cannotWait("transactional", point, 'the promise from "begin"');
      transaction
        .then((late) => late.endAfter(() => Promise.reject(refusal)))
        .catch(
          (error: unknown) =>
            error === refusal || warn(`The transaction of ${point} failed`, error),
        );
      throw refusal;
    }
    let result: unknown;
    let failure;
    try {
      result = context.run(transaction, proceed, point);
    } catch (error) {
      failure = { error };
    }
    if (isPromise(result)) {
      promising.add(point.getStaticPart());
      return transaction.endAfter(() => result);
    }
    transaction.endNow(failure);
    return result;
  }

  return {
    order: options.order,
    around: function transactional(point) {
      const outer = openTransaction();
      if (outer) return outer.join(point, () => proceed(point));
      const waits =
        expectsPromise(point, options) || (turns?.isTaken && promising.has(point.getStaticPart()));
      return waits ? failingIteration(point, runWaiting(point)) : runAtOnce(point);
    },
    current: () => openTransaction()?.handle,
  };
}
