/** The transactions under way: `transactional` announces them here, and `cache` asks. */
import { AsyncLocalStorage } from "node:async_hooks";

/** After a commit that failed the data may be there all the same, if only the answer was lost. */
export type Ending = "committed" | "rolledBack" | "commitFailed";

export interface UnderWay {
  /** Stands for the database: the same for all the transactions of one `transactional()`. */
  readonly database: object;
  /** For a savepoint, its transaction. Otherwise itself. */
  readonly outermost: UnderWay;
  /** The `moment()` at which `outermost` was asked for. */
  readonly startedAt: number;
  /** Undefined until the database has answered. A released savepoint ends with its transaction. */
  readonly ending: Ending | undefined;
  /** The listener runs before any hook, and the call that ends the transaction waits for it. */
  onEnd(listener: (ending: Ending) => unknown): void;
}

const NONE: readonly UnderWay[] = [];
/** At most one for each database. */
const context = new AsyncLocalStorage<readonly UnderWay[]>();
/** Code that has no transaction of its own still sees what these have written. */
const onSharedConnections: UnderWay[] = [];
let clock = 0;
let lastSharedRollback = 0;

/** A number that grows at each call, to tell which of two events came first. */
export function moment(): number {
  return ++clock;
}

export function runWithin<Result>(transaction: UnderWay, work: () => Result): Result {
  const others = context.getStore()?.filter(({ database }) => database !== transaction.database);
  return context.run(others ? [transaction, ...others] : [transaction], work);
}

/** It may have ended: a timer that was set during a transaction keeps it as its context. */
export function inheritedFrom(database: object): UnderWay | undefined {
  return context.getStore()?.find((transaction) => transaction.database === database);
}

/** The transactions that the running code is part of, innermost first. */
export function transactionsUnderWay(): readonly UnderWay[] {
  return context.getStore()?.filter(({ ending }) => ending === undefined) ?? NONE;
}

export function announceOnSharedConnection(transaction: UnderWay): void {
  onSharedConnections.push(transaction);
  transaction.onEnd((ending) => {
    onSharedConnections.splice(onSharedConnections.indexOf(transaction), 1);
    if (ending !== "committed") lastSharedRollback = moment();
  });
}

/**
 * For a read outside any transaction, which began at `since`. Runs `undo`, now or later, if a
 * transaction that may have shared its connection is rolled back.
 */
export function ifSharedRollsBack(since: number, undo: () => void): void {
  if (lastSharedRollback > since) return undo();
  for (const transaction of onSharedConnections)
    transaction.onEnd((ending) => ending === "committed" || undo());
}

/**
 * Runs `keep` once all that a read may have seen is committed, which is usually at once, and never
 * if any of it is rolled back. The read began at `since`, as part of `transactions`.
 */
export function whenCommitted(
  transactions: readonly UnderWay[],
  since: number,
  keep: () => unknown,
): unknown {
  if (lastSharedRollback > since) return undefined;
  return afterAll([...transactions, ...onSharedConnections], keep);
}

function afterAll(transactions: readonly UnderWay[], keep: () => unknown): unknown {
  const uncommitted = transactions.filter(({ ending }) => ending !== "committed");
  const [next] = uncommitted;
  if (!next) return keep();
  if (next.ending === undefined) next.onEnd(() => afterAll(uncommitted, keep));
  return undefined;
}
