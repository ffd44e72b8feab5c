/** What the advice objects of one `transactional()` share, and how they begin a transaction. */
import type { Joinpoint } from "../../index";
import type { Outcome } from "../results";
import { announceOnSharedConnection, inheritedFrom, moment } from "../under-way";
import { driverFor, fromCallback, type Driver } from "./drivers";
import { transact, type Call } from "./life-cycle";
import type { TransactionalOptions, Work } from "./options";
import { Transaction, type Origin } from "./transaction";
import { Turns } from "./turns";

export class Database<Handle, Point extends Joinpoint> {
  /** Undefined if each transaction has a connection of its own. */
  readonly turns: Turns | undefined;
  private readonly driver: Driver<Handle, Point>;
  private savepoints = 0;

  constructor(private readonly options: TransactionalOptions<Handle, Point>) {
    this.turns = options.concurrent ? undefined : new Turns();
    this.driver = driverFor(options);
  }

  /** The transaction that the running code was started in, which may have ended since. */
  inherited(): Transaction<Handle> | undefined {
    return (inheritedFrom(this) as Transaction<Handle> | undefined)?.effective;
  }

  begin(call: Call<Point>): unknown {
    const origin = { database: this, point: call.point, startedAt: moment() };
    return transact(call, {
      driver: this.driver,
      turns: this.turns,
      open: (handle) => this.open(handle, origin),
      release: ({ handle }) => this.options.release?.(handle),
    });
  }

  beginSavepoint(call: Call<Point>, parent: Transaction<Handle>): unknown {
    const { savepoint } = this.options;
    const { point } = call;
    if (!savepoint)
      throw new TypeError(`transactional() needs the option "savepoint" to make one at ${point}.`);

    const origin = { database: this, point, startedAt: parent.startedAt, parent };
    let usesAtStart = parent.uses;

    const run = (work: Work<Handle>): unknown => {
      const name = `weft_${++this.savepoints}`;
      try {
        return savepoint.call(this.options, work, parent.handle, name);
      } finally {
        usesAtStart = parent.uses;
      }
    };

    /** The parent goes on after a failure only if exactly the savepoint's work was undone. */
    const release = ({ outcome: worked }: Transaction<Handle>, outcome: Outcome): void => {
      if (!outcome.failed) return;
      if (!worked || (worked.failed && worked.error !== outcome.error))
        parent.condemn(`the savepoint of ${point} could not be rolled back`, outcome.error);
      if (parent.uses !== usesAtStart)
        parent.condemn(
          `the savepoint of ${point} may have undone work that ran beside it`,
          outcome.error,
        );
    };

    const driver = fromCallback<Handle, Point>("savepoint", savepoint, run);
    const open = (handle: Handle): Transaction<Handle> => this.open(handle, origin);
    const plan = { driver, turns: parent.savepointTurns, open, release };
    return parent.keepOpenFor(() => transact(call, plan));
  }

  private open(handle: Handle, origin: Origin<Handle>): Transaction<Handle> {
    const transaction = new Transaction(handle, origin);
    if (this.turns) announceOnSharedConnection(transaction);
    return transaction;
  }
}
