/** Brings both ways to describe a database to one form, which the life cycle runs. */
import { AsyncResource } from "node:async_hooks";
import { types } from "node:util";
import type { Joinpoint } from "../../index";
import { settle, unwrap } from "../results";
import type { TransactionalOptions, Work } from "./options";

export interface Driver<Handle, Point> {
  /** Begins, calls `work`, and commits or rolls back. It fails unless it has committed. */
  drive(work: Work<Handle>, point: Point): unknown;
  /** For messages: the options that run before the work, and after it. */
  readonly opening: string;
  readonly closing: string;
  /** An option that is declared `async`, and so is of no use to a synchronous call. */
  readonly asyncOption: string | undefined;
}

type Steps<Handle, Point extends Joinpoint> = Required<
  Pick<TransactionalOptions<Handle, Point>, "begin" | "commit" | "rollback">
>;

function fromSteps<Handle, Point extends Joinpoint>(
  steps: Steps<Handle, Point>,
): Driver<Handle, Point> {
  function rollBack(handle: Handle, error: unknown, point: Point): unknown {
    return settle(
      () => steps.rollback(handle, error),
      (rollback) => {
        if (!rollback.failed) throw error;
        const message = `${point} failed, and so did the rollback of its transaction.`;
        throw new AggregateError([error, rollback.error], message, { cause: error });
      },
    );
  }

  function commit(handle: Handle, point: Point): unknown {
    return settle(
      () => steps.commit(handle),
      (commit) => (commit.failed ? rollBack(handle, commit.error, point) : undefined),
    );
  }

  function workAndEnd(work: Work<Handle>, handle: Handle, point: Point): unknown {
    return settle(
      () => work(handle),
      (worked) => (worked.failed ? rollBack(handle, worked.error, point) : commit(handle, point)),
    );
  }

  return {
    drive: (work, point) =>
      settle(
        () => steps.begin(point),
        (begun) => workAndEnd(work, unwrap(begun) as Handle, point),
      ),
    opening: '"begin"',
    closing: '"commit" or "rollback"',
    asyncOption: (["begin", "commit", "rollback"] as const).find((name) =>
      types.isAsyncFunction(steps[name]),
    ),
  };
}

/** `written` is the user's function, and `run` calls it. */
export function fromCallback<Handle, Point>(
  option: string,
  written: unknown,
  run: Driver<Handle, Point>["drive"],
): Driver<Handle, Point> {
  return {
    // A pool may call back in the context of the request that gave up the connection.
    drive: (work, point) => run(AsyncResource.bind(work), point),
    opening: `"${option}"`,
    closing: `"${option}"`,
    asyncOption: types.isAsyncFunction(written) ? option : undefined,
  };
}

export function driverFor<Handle, Point extends Joinpoint>(
  options: TransactionalOptions<Handle, Point>,
): Driver<Handle, Point> {
  if (options.run) return fromCallback("run", options.run, options.run.bind(options));
  return fromSteps(options as Steps<Handle, Point>);
}
