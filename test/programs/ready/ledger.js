// A ledger on one SQLite connection.
import Database from "better-sqlite3";
import { setImmediate as tick } from "node:timers/promises";

export function ledger(file = ":memory:") {
  const db = new Database(file);
  const statements = [];
  db.exec(`
    CREATE TABLE parents (id INTEGER PRIMARY KEY);
    CREATE TABLE rows (name TEXT, parent REFERENCES parents DEFERRABLE INITIALLY DEFERRED)
  `);
  const step = (sql) => () => (statements.push(sql), db.exec(sql));
  return {
    db,
    statements,
    steps: { begin: step("BEGIN"), commit: step("COMMIT"), rollback: step("ROLLBACK") },
    add: (name, parent = null) =>
      void db.prepare("INSERT INTO rows VALUES (?, ?)").run(name, parent),
    names: () => db.prepare("SELECT name FROM rows").pluck().all().join(" "),
  };
}

export const slow = (steps) =>
  Object.fromEntries(Object.entries(steps).map(([name, step]) => [name, () => tick().then(step)]));

export function now(work) {
  return work();
}

export async function later(work) {
  return work();
}
