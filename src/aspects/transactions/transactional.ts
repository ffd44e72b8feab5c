import type { Advice, Joinpoint, MethodInvocation, StaticPart } from "../../index";
import { byAnnotation } from "../annotations";
import { checkOptions, describe } from "../options";
import { checkResult, expectsPromise, failingIteration, isPromise } from "../results";
import { Database } from "./database";
import {
  CALL_RULES,
  checkTransactionalOptions,
  PROPAGATION,
  type CallOptions,
  type TransactionalOptions,
} from "./options";
import { noTransaction, propagate, tooLate } from "./propagation";

/** What `transactional` makes. */
export interface TransactionalAdvice<
  Handle = unknown,
  Point extends Joinpoint = MethodInvocation,
> extends Advice<Point> {
  /** The handle of the open transaction that the running code is part of. */
  current(): Handle | undefined;
  /**
   * As `current() ?? fallback`, but throws in code whose transaction has been rolled back, which
   * would otherwise write through the fallback.
   */
  currentOr<Fallback>(fallback: Fallback): Handle | Fallback;
  /** Runs `hook` once the current transaction has committed. */
  afterCommit(hook: () => unknown): void;
  /** Runs `hook` once the current transaction or savepoint has been rolled back. */
  afterRollback(hook: () => unknown): void;
  /** Advice for the same database, and so the same `current()`, with other options. */
  with(options: CallOptions): TransactionalAdvice<Handle, Point>;
}

/**
 * Commits when a call returns and rolls back when it fails. Calls under it that have this same
 * advice join its transaction.
 */
export function transactional<Handle, Point extends Joinpoint = MethodInvocation>(
  options: TransactionalOptions<Handle, Point>,
): TransactionalAdvice<Handle, Point> {
  checkTransactionalOptions(options);
  return adviceFor(new Database(options), options);
}

function adviceFor<Handle, Point extends Joinpoint>(
  database: Database<Handle, Point>,
  options: CallOptions,
): TransactionalAdvice<Handle, Point> {
  const optionsAt = byAnnotation("transactional", options, { propagation: PROPAGATION });
  /** Plain functions that have returned a promise, whose next callers can be made to wait. */
  const promising = new WeakSet<StaticPart>();

  function proceed(point: Point): unknown {
    const result = checkResult("transactional", point, point.proceed(), options);
    if (isPromise(result) && !expectsPromise(point, options)) promising.add(point.getStaticPart());
    return result;
  }

  function run(point: Point, mayWait: boolean): unknown {
    const { propagation = "join" } = optionsAt(point);
    return propagate(database, propagation, { point, mayWait, proceed: () => proceed(point) });
  }

  function runPromising(point: Point): unknown {
    try {
      return Promise.resolve(run(point, true));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  function current(): Handle | undefined {
    const transaction = database.inherited();
    if (transaction?.phase !== "open") return undefined;
    transaction.uses++;
    return transaction.handle;
  }

  function addHook(name: "afterCommit" | "afterRollback", hook: () => unknown): void {
    if (typeof hook !== "function")
      throw new TypeError(`${name}() takes a function, but got ${describe(hook)}.`);
    const transaction = database.inherited();
    if (transaction?.phase === "failed") throw tooLate(`${name}()`, transaction);
    if (!transaction || transaction.ending) throw noTransaction(`${name}()`);

    const wantsCommit = name === "afterCommit";
    transaction.hooks.push((ending) => (ending === "committed") === wantsCommit && hook());
  }

  return {
    order: options.order,
    around: function transactional(point) {
      const outer = database.inherited();
      // A call that joins has nothing to wait for, and so keeps its own way to return and to fail.
      const joins = outer?.phase === "open" && (optionsAt(point).propagation ?? "join") === "join";
      if (joins) return run(point, false);
      if (expectsPromise(point, options)) return failingIteration(point, runPromising(point));
      const mustWait = database.turns?.isTaken || (outer && outer.phase !== "committed");
      return mustWait && promising.has(point.getStaticPart())
        ? runPromising(point)
        : run(point, false);
    },
    current,
    currentOr(fallback) {
      const transaction = database.inherited();
      if (transaction?.phase === "failed") throw tooLate("currentOr()", transaction);
      // Between its work and its release, a savepoint's statements belong to its transaction.
      const open = transaction?.phase === "open" ? transaction : transaction?.parent;
      if (!open) return fallback;
      open.uses++;
      return open.handle;
    },
    afterCommit: (hook) => addHook("afterCommit", hook),
    afterRollback: (hook) => addHook("afterRollback", hook),
    with(changes) {
      checkOptions("with", changes, CALL_RULES);
      const { order, async, propagation, annotation } = options;
      return adviceFor(database, { order, async, propagation, annotation, ...changes });
    },
  };
}
