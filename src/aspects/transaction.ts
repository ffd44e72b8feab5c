/** One transaction, from the moment it has begun. */
import type { Joinpoint } from "../index";
import { cannotWait, isThenable, observe, warn } from "./results";

export interface Ending<Handle> {
  commit(handle: Handle): unknown;
  rollback(handle: Handle, error: unknown): unknown;
}

/** Boxed, because anything can be thrown, even undefined. */
type Failure = { readonly error: unknown } | undefined;

export class Transaction<Handle> {
  isOpen = true;
  private unfinished = 0;
  private onFinished: (() => void) | undefined;
  private joinedFailure: Failure;

  constructor(
    readonly handle: Handle,
    private readonly point: Joinpoint,
    private readonly ending: Ending<Handle>,
    private readonly release: () => void,
  ) {}

  /**
   * Runs a nested call. Its failure dooms the transaction even if it is caught, or half of its work
   * would be committed.
   */
  join(point: Joinpoint, work: () => unknown): unknown {
    const leave = (): void => {
      if (--this.unfinished === 0) this.onFinished?.();
    };
    this.unfinished++;
    return observe(work, leave, (cause) => {
      this.joinedFailure ??= {
        error: new Error(
          `The transaction of ${this.point} was rolled back, because ${point} failed inside it.`,
          { cause },
        ),
      };
      leave();
    });
  }

  /** Ends the transaction when `work` has settled. */
  async endAfter(work: () => unknown): Promise<unknown> {
    let result;
    let failure: Failure;
    try {
      result = await work();
    } catch (error) {
      failure = { error };
    }
    // When one call in a Promise.all fails the others go on, and must not write into the next
    // transaction.
    while (this.unfinished > 0) await new Promise<void>((resolve) => (this.onFinished = resolve));
    await this.end(failure);
    return result;
  }

  /** Ends the transaction for a caller that cannot wait. */
  endNow(failure?: Failure): void {
    if (this.unfinished > 0)
      failure ??= {
        error: cannotWait(
          "transactional",
          this.point,
          "an asynchronous call that joined its transaction",
        ),
      };
    const ending = this.end(failure);
    if (!ending) return;
    ending.catch(
      (error: unknown) =>
        error === failure?.error || warn(`The transaction of ${this.point} failed to end`, error),
    );
    throw cannotWait(
      "transactional",
      this.point,
      'the promise from "commit" or "rollback"',
      failure && { cause: failure.error },
    );
  }

  /** Gives a promise only if the database does. Throws or rejects unless it has committed. */
  private end(failure: Failure): Promise<unknown> | undefined {
    this.isOpen = false;
    failure ??= this.joinedFailure;
    const end = (): unknown =>
      failure
        ? this.rollBack(failure.error)
        : attempt(
            () => this.ending.commit(this.handle),
            (error) => this.rollBack(error),
          );
    return observe(end, this.release, this.release) as Promise<unknown> | undefined;
  }

  private rollBack(error: unknown): Promise<never> {
    const pending = attempt(
      () => this.ending.rollback(this.handle, error),
      (second) => {
        throw new AggregateError(
          [error, second],
          `${this.point} failed, and so did the rollback of its transaction.`,
          { cause: error },
        );
      },
    );
    if (!pending) throw error;
    return pending.then(() => Promise.reject(error));
  }
}

/** A try and catch for a step that may or may not be asynchronous. */
function attempt(
  step: () => unknown,
  recover: (error: unknown) => Promise<never>,
): Promise<unknown> | undefined {
  let result;
  try {
    result = step();
  } catch (error) {
    return recover(error);
  }
  return isThenable(result) ? Promise.resolve(result).then(undefined, recover) : undefined;
}
