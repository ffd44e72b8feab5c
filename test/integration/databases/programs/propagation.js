// Prints the rows that savepoints, new transactions and hooks leave.
import { readFileSync } from "node:fs";
import pg from "pg";
import { advise } from "weft-aop";
import { tx } from "./database.js";
import { query } from "./query.js";

const admin = new pg.Pool({ max: 1 });
await admin.query(readFileSync("schema.sql", "utf8"));
advise("@execution(Transactional)", tx.with({ annotation: "Transactional" }));

const add = (item) => query(`INSERT INTO lines VALUES (1, '${item}')`);
const fail = () => query("SELECT 1 / 0");
const ignore = () => {};

/** @Transactional */
async function transaction(work) {
  await work();
}

/** @Transactional(propagation="savepoint") */
async function savepoint(work) {
  await work();
}

/** @Transactional(propagation="new") */
async function apart(work) {
  await work();
}

await transaction(async () => {
  await add("first");
  await Promise.allSettled([
    savepoint(() => add("undone").then(fail)),
    savepoint(() => add("undone, though caught").then(fail).catch(ignore)),
    savepoint(async () => {
      await add("sibling");
      await savepoint(() => add("undone, nested").then(fail)).catch(ignore);
      tx.afterCommit(() => add("after commit"));
    }),
  ]);
  await add("last");
});

await transaction(async () => {
  await savepoint(() => add("undone with its transaction"));
  await apart(() => add("audit"));
  tx.afterRollback(() => add("after rollback"));
  await fail();
}).catch(ignore);

const { rows } = await admin.query("SELECT item FROM lines ORDER BY item");
process.stdout.write(`${rows.map(({ item }) => item).join("; ")}\n`, () => process.exit());
