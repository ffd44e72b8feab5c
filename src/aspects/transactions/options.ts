import type { Joinpoint, MethodInvocation } from "../../index";
import type { Annotated } from "../annotations";
import {
  BOOLEAN,
  checkOptions,
  FUNCTION,
  NAME,
  type MayWait,
  type Ordered,
  type Rule,
} from "../options";

const PROPAGATIONS = ["join", "new", "savepoint", "mandatory", "never"] as const;

/** What a call does about the transaction that it is made in. */
export type Propagation = (typeof PROPAGATIONS)[number];

/* eslint-disable @typescript-eslint/no-explicit-any -- it has to fit each library's own type */
/** Runs the advised call with `handle` as its `current()`. */
export type Work<Handle> = (handle: Handle) => any;
/* eslint-enable @typescript-eslint/no-explicit-any */

/** What may differ between the advice objects of one database. */
export interface CallOptions extends Ordered, MayWait, Annotated {
  /** The default is `"join"`. */
  propagation?: Propagation;
}

/** What `transactional` takes: either `begin`, `commit` and `rollback`, or `run`. */
export interface TransactionalOptions<
  Handle = unknown,
  Point extends Joinpoint = MethodInvocation,
> extends CallOptions {
  /**
   * What it returns, such as a connection, goes to the other steps and is what `current()` gives.
   */
  begin?(point: Point): Handle | PromiseLike<Handle>;
  /** It must fail unless the database has committed. */
  commit?(handle: Handle): unknown;
  /** Also runs after a `commit` that failed. */
  rollback?(handle: Handle, error: unknown): unknown;
  /** Instead of `begin`, `commit` and `rollback`, for a library with `db.transaction(work)`. */
  run?(work: Work<Handle>, point: Point): unknown;
  /** Runs once, after the commit or rollback, however that went. Give a connection back here. */
  release?(handle: Handle): unknown;
  /** As `run`, for a savepoint in the transaction of `handle`. `name` is safe to put in SQL. */
  savepoint?(work: Work<Handle>, handle: Handle, name: string): unknown;
  /** True if each transaction gets a connection of its own. By default they take turns. */
  concurrent?: boolean;
}

export const PROPAGATION: Rule = [
  `one of ${PROPAGATIONS.map((name) => `"${name}"`).join(", ")}`,
  (value: unknown): boolean => PROPAGATIONS.includes(value as Propagation),
];

export const CALL_RULES = { async: BOOLEAN, propagation: PROPAGATION, annotation: NAME };

const STEPS = ["begin", "commit", "rollback"] as const;

export function checkTransactionalOptions<Handle, Point extends Joinpoint>(
  options: TransactionalOptions<Handle, Point>,
): void {
  const hasRun = options?.run !== undefined;
  const rules = {
    begin: FUNCTION,
    commit: FUNCTION,
    rollback: FUNCTION,
    run: FUNCTION,
    release: FUNCTION,
    savepoint: FUNCTION,
    concurrent: BOOLEAN,
    ...CALL_RULES,
  };
  checkOptions("transactional", options, rules, hasRun ? [] : STEPS);

  const step = STEPS.find((name) => options[name] !== undefined);
  if (hasRun && step) {
    throw new TypeError(
      `transactional() got both "run" and "${step}". ` +
        'Pass "run" alone, or "begin", "commit" and "rollback".',
    );
  }
}
