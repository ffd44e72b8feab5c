/** The state of one transaction or savepoint, from the moment it has begun. */
import type { Joinpoint } from "../../index";
import { cannotWait, failure, isPromise, observe, success, unwrap, type Outcome } from "../results";
import { runWithin, type Ending, type UnderWay } from "../under-way";
import { Turns } from "./turns";

export type Listener = (ending: Ending) => unknown;

export interface Origin<Handle> {
  readonly database: object;
  readonly point: Joinpoint;
  readonly startedAt: number;
  /** For a savepoint, the transaction or savepoint that it is in. */
  readonly parent?: Transaction<Handle>;
}

export class Transaction<Handle> implements UnderWay {
  readonly database: object;
  readonly point: Joinpoint;
  readonly startedAt: number;
  readonly parent: Transaction<Handle> | undefined;
  readonly outermost: Transaction<Handle>;

  /** How the call that began it ended. Until then it is open. */
  outcome: Outcome | undefined;
  /** What the database made of it. For a savepoint, "committed" means released. */
  answer: Ending | undefined;
  /** Whether the call that began it gave a promise. */
  isAsync = false;
  /** Counts what may have sent a statement, so that a savepoint can tell if it was alone. */
  uses = 0;
  readonly hooks: Listener[] = [];

  private readonly listeners: Listener[] = [];
  private readonly awaitingAnswer: (() => void)[] = [];
  private unfinished = 0;
  private onFinished: (() => void) | undefined;
  private doom: Error | undefined;
  private turns: Turns | undefined;

  constructor(
    readonly handle: Handle,
    origin: Origin<Handle>,
  ) {
    this.database = origin.database;
    this.point = origin.point;
    this.startedAt = origin.startedAt;
    this.parent = origin.parent;
    this.outermost = origin.parent?.outermost ?? this;
  }

  /** Itself, or for a savepoint that has been released, what it has become part of. */
  get effective(): Transaction<Handle> {
    return this.parent && this.answer === "committed" ? this.parent.effective : this;
  }

  get ending(): Ending | undefined {
    return this.effective.answer;
  }

  get phase(): "open" | "committing" | "committed" | "failed" {
    if (this.answer) return this.answer === "committed" ? "committed" : "failed";
    if (this.outcome) return this.outcome.failed ? "failed" : "committing";
    // The database may give up on a transaction while one of its savepoints is at work.
    return this.parent?.phase === "failed" ? "failed" : "open";
  }

  /** Savepoints nest, so two of one transaction cannot be open side by side. */
  get savepointTurns(): Turns {
    return (this.turns ??= new Turns());
  }

  onEnd(listener: Listener): void {
    this.effective.listeners.push(listener);
  }

  /** Resolves when the database has answered, even for a savepoint whose transaction goes on. */
  answered(): Promise<void> {
    return new Promise((resolve) => this.awaitingAnswer.push(resolve));
  }

  /** Takes the database's answer. Gives a promise if a listener does. */
  end(answer: Ending): Promise<unknown> | undefined {
    this.answer = answer;
    for (const resolve of this.awaitingAnswer) resolve();

    const { ending, effective } = this;
    if (ending === undefined) {
      effective.listeners.push(...this.listeners.splice(0));
      effective.hooks.push(...this.hooks.splice(0));
      return undefined;
    }
    const pending = this.listeners.splice(0).map((listener) => listener(ending));
    return pending.some(isPromise) ? Promise.all(pending) : undefined;
  }

  /** Makes sure that it will not commit. */
  condemn(reason: string, cause: unknown): void {
    const message = `The transaction of ${this.point} was rolled back, because ${reason}.`;
    this.doom ??= new Error(message, { cause });
  }

  /** Stays open until `work` has ended. */
  keepOpenFor(work: () => unknown, onEnd?: (outcome: Outcome) => void): unknown {
    const leave = (outcome: Outcome): void => {
      onEnd?.(outcome);
      if (--this.unfinished === 0) this.onFinished?.();
    };
    this.unfinished++;
    return observe(
      work,
      (value) => leave(success(value)),
      (error) => leave(failure(error)),
    );
  }

  /** Runs a nested call. Its failure counts even if caught, or half its work would be committed. */
  join(point: Joinpoint, work: () => unknown): unknown {
    this.uses++;
    return this.keepOpenFor(work, (outcome) => {
      this.uses++;
      if (outcome.failed) this.condemn(`${point} failed inside it`, outcome.error);
    });
  }

  /** Runs the call that began it. Throws or rejects if it must be rolled back. */
  run(body: () => unknown, mayWait: boolean): unknown {
    let outcome;
    try {
      outcome = success(runWithin(this, body));
    } catch (error) {
      outcome = failure(error);
    }
    this.isAsync = mayWait || (!outcome.failed && isPromise(outcome.value));
    if (this.isAsync) return this.closeWhenIdle(outcome);

    if (this.unfinished > 0 && !outcome.failed) {
      const what = "an asynchronous call that joined its transaction";
      outcome = failure(cannotWait("transactional", this.point, what));
    }
    return this.close(outcome);
  }

  private async closeWhenIdle(started: Outcome): Promise<unknown> {
    let outcome;
    try {
      outcome = success(await unwrap(started));
    } catch (error) {
      outcome = failure(error);
    }
    // When one call in a Promise.all fails the others go on, and must not write into the next
    // transaction.
    while (this.unfinished > 0) await new Promise<void>((resolve) => (this.onFinished = resolve));
    return this.close(outcome);
  }

  private close(outcome: Outcome): unknown {
    this.outcome = this.doom && !outcome.failed ? failure(this.doom) : outcome;
    return unwrap(this.outcome);
  }
}
