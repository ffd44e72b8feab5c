// Places 300 orders at once, most with a fault, and prints how the rows compare with the outcomes.
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { advise } from "weft-aop";
import { retry } from "weft-aop/aspects";
import { tx } from "./database.js";
import { query } from "./query.js";

const ORDERS = 300;
/** The default of all five libraries. */
const POOL_SIZE = 10;

const admin = new pg.Pool({ max: 1 });
await admin.query(readFileSync("schema.sql", "utf8"));

advise("execution(order(*))", retry({ delay: 0, when: (error) => error.message === "busy" }));
advise("execution(order|add|hold(*))", tx);

const insert = (id, item) => query(`INSERT INTO lines VALUES (${id}, '${item}')`);

async function add(id, item) {
  await insert(id, item);
}

const branches = [];

/** Fails, while another branch goes on to write when `order.ended` has resolved. */
function failBesideBranch(order, write, message) {
  const branch = order.ended.then(() => write(order.id, "milk"));
  branches.push(branch);
  return Promise.all([branch, Promise.reject(new Error(message))]);
}

/** What happens between an order's two lines. */
const FAULTS = {
  none() {},
  slow: () => sleep(5),
  retried: (order) => order.attempts === 1 && failBesideBranch(order, add, "busy"),
  thrown: () => Promise.reject(new Error("sold out")),
  lateCall: (order) => failBesideBranch(order, add, "sold out"),
  lateQuery: (order) => failBesideBranch(order, insert, "sold out"),
  failedCommit: ({ id }) => add(id, "tea"),
  caughtSqlError: () => query("SELECT 1 / 0").catch(() => {}),
  killedInCommit: ({ id }) => add(id, "poison"),
  async killedWhileIdle() {
    const [{ pid }] = await query("SELECT pg_backend_pid() AS pid");
    await admin.query("SELECT pg_terminate_backend($1, 60000)", [pid]);
  },
};

async function order(details) {
  details.attempts++;
  await add(details.id, "tea");
  await add(details.id, "milk");
  await FAULTS[details.fault](details);
}

function place(id) {
  const fault = Object.keys(FAULTS)[id % Object.keys(FAULTS).length];
  let end;
  const ended = new Promise((resolve) => (end = resolve));
  return order({ id, fault, ended, attempts: 0 })
    .then(
      () => ({ id, fault, resolved: true }),
      (error) => ({ id, fault, resolved: false, error }),
    )
    .finally(end);
}

async function hold(arrive) {
  await query("SELECT 1");
  await arrive();
}

/** Whether the pool can still lend all of its connections at once. */
async function isPoolWhole() {
  let arrived = 0;
  let open;
  const all = new Promise((resolve) => (open = resolve));
  const arrive = () => (++arrived === POOL_SIZE && open(), all);
  const holding = Promise.all(Array.from({ length: POOL_SIZE }, () => hold(arrive)));
  return Promise.race([
    holding.then(
      () => true,
      () => false,
    ),
    sleep(30_000, false),
  ]);
}

const outcomes = await Promise.all(Array.from({ length: ORDERS }, (_, id) => place(id)));
await Promise.allSettled(branches);

const { rows } = await admin.query("SELECT id, item FROM lines ORDER BY item");
const itemsOf = (id) =>
  rows
    .filter((row) => row.id === id)
    .map((row) => row.item)
    .join();
const wrong = {};
for (const { id, fault, resolved } of outcomes)
  if (itemsOf(id) !== (resolved ? "milk,tea" : "")) wrong[fault] = (wrong[fault] ?? 0) + 1;

const open = await admin.query("SELECT FROM pg_stat_activity WHERE state LIKE 'idle in trans%'");
const sound = outcomes.filter(({ fault }) => ["none", "slow", "retried"].includes(fault));
const report = {
  bystanders: sound.filter(({ resolved }) => !resolved).map(({ error }) => error.message),
  resolved: outcomes.filter(({ resolved }) => resolved).length,
  rows: rows.length,
  wrong,
  leftOpen: open.rowCount,
  isPoolWhole: await isPoolWhole(),
};
process.stdout.write(`${JSON.stringify(report)}\n`, () => process.exit());
