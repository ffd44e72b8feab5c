/** Decides what a call does, from its propagation and the transaction that it is made in. */
import type { Joinpoint } from "../../index";
import { cannotWait } from "../results";
import type { Database } from "./database";
import type { Call } from "./life-cycle";
import type { Propagation } from "./options";
import type { Transaction } from "./transaction";

const INSIDE = {
  join: "join",
  new: "begin",
  savepoint: "savepoint",
  mandatory: "join",
  never: "refuse",
} as const satisfies Record<Propagation, string>;

const OUTSIDE = {
  join: "begin",
  new: "begin",
  savepoint: "begin",
  mandatory: "refuse",
  never: "proceed",
} as const satisfies Record<Propagation, string>;

function refusal(code: string, message: string, options?: ErrorOptions): Error {
  return Object.assign(new Error(message, options), { code });
}

export function noTransaction(what: string): Error {
  return refusal("ERR_NO_TRANSACTION", `${what} needs a transaction, and none is open.`);
}

/** For a branch of a call that has failed, which would otherwise commit a part of that call. */
export function tooLate(what: string, { point, outcome }: Transaction<unknown>): Error {
  return refusal(
    "ERR_TRANSACTION_ROLLED_BACK",
    `${what} was reached after the transaction of ${point} had been rolled back. ` +
      'Work that should outlive a failure needs the propagation "new".',
    outcome?.failed ? { cause: outcome.error } : undefined,
  );
}

export function propagate<Handle, Point extends Joinpoint>(
  database: Database<Handle, Point>,
  propagation: Propagation,
  call: Call<Point>,
): unknown {
  const outer = database.inherited();
  if (outer?.phase === "open") return inside(database, propagation, call, outer);

  if (outer && propagation !== "new") {
    if (outer.phase === "failed") throw tooLate(String(call.point), outer);
    if (outer.phase === "committing")
      return afterAnswer(outer, call).then(() => propagate(database, propagation, call));
  }
  return outside(database, propagation, call);
}

/** Whether work that a call left running may go on depends on whether the commit succeeds. */
function afterAnswer(outer: Transaction<unknown>, call: Call<Joinpoint>): Promise<void> {
  if (!call.mayWait) throw cannotWait("transactional", call.point, "another transaction to end");
  return outer.answered();
}

function inside<Handle, Point extends Joinpoint>(
  database: Database<Handle, Point>,
  propagation: Propagation,
  call: Call<Point>,
  outer: Transaction<Handle>,
): unknown {
  switch (INSIDE[propagation]) {
    case "join":
      return outer.join(call.point, call.proceed);
    case "savepoint":
      return database.beginSavepoint(call, outer);
    case "begin":
      if (!database.turns) return database.begin(call);
      throw new TypeError(
        `${call.point} asks for a new transaction, which would wait for ever for that of ` +
          `${outer.point}. Give each a connection of its own, and pass concurrent: true.`,
      );
    case "refuse":
      throw refusal(
        "ERR_IN_TRANSACTION",
        `${call.point} must not run in a transaction, but that of ${outer.point} is open.`,
      );
  }
}

function outside<Handle, Point extends Joinpoint>(
  database: Database<Handle, Point>,
  propagation: Propagation,
  call: Call<Point>,
): unknown {
  switch (OUTSIDE[propagation]) {
    case "begin":
      return database.begin(call);
    case "proceed":
      return call.proceed();
    case "refuse":
      throw noTransaction(String(call.point));
  }
}
