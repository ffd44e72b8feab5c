import { integrationProject } from "../support/integration.js";
import { program } from "../support/ready.js";
import { itWoven } from "../support/woven.js";

describe("transactional on SQLite", () => {
  itWoven(
    {
      "commits, rolls back and joins, synchronously": async ({ assert, advise, transactional }) => {
        const { ledger, now } = await import("./ledger.js");
        const { db, steps, add, names, statements } = ledger();
        const advice = advise("execution(now(*))", transactional(steps));
        assert.equal(
          now(() => (add("a"), now(() => add("b")), advice.current())),
          db,
        );
        assert.throws(() => now(() => (now(() => add("c")), assert.fail("outer"))), /outer/);
        assert.throws(() => now(() => (add("d"), now(() => assert.fail("inner")))), /inner/);
        assert.equal(names(), "a b");
        assert.equal(statements.join(" "), "BEGIN COMMIT BEGIN ROLLBACK BEGIN ROLLBACK");
        assert.equal(advice.current(), undefined);
      },

      "keeps concurrent calls on one connection apart, while nested ones join": async ({
        assert,
        advise,
        unadvise,
        transactional,
        tick,
      }) => {
        const { ledger, later, now, slow } = await import("./ledger.js");
        for (const pace of [(steps) => steps, slow]) {
          const { steps, add, names, statements } = ledger();
          advise("execution(now|later(*))", transactional(pace(steps)));
          const outcomes = await Promise.allSettled(
            [..."abcd"].map((name) =>
              later(async () => {
                add(`${name}1`);
                await tick();
                await later(async () => (await tick(), now(() => add(`${name}2`))));
                if (name === "b") throw new Error("b fails");
                return name;
              }),
            ),
          );
          assert.deepEqual(
            outcomes.map(({ value, reason }) => value ?? reason.message),
            ["a", "b fails", "c", "d"],
          );
          assert.equal(names(), "a1 a2 c1 c2 d1 d2");
          assert.equal(statements.length, 8);
          unadvise();
        }
      },

      "overlaps transactions that have a connection each": async ({
        assert,
        advise,
        transactional,
        tick,
      }) => {
        const { default: Database } = await import("better-sqlite3");
        const { ledger, later } = await import("./ledger.js");
        const { db, names } = ledger("pool.db");
        db.pragma("journal_mode = WAL");
        const advice = advise(
          "execution(later(*))",
          transactional({
            concurrent: true,
            begin: () => new Database("pool.db").exec("BEGIN"),
            commit: (connection) => connection.exec("COMMIT").close(),
            rollback: (connection) => connection.exec("ROLLBACK").close(),
          }),
        );
        const count = () => advice.current().prepare("SELECT count(*) FROM rows").pluck().get();
        const reader = later(async () => (await tick(), count()));
        const writer = later(
          async () => (
            advice.current().exec("INSERT INTO rows (name) VALUES ('a')"),
            await reader,
            later(count)
          ),
        );
        assert.deepEqual([await reader, await writer, names()], [0, 1, "a"]);
      },

      "waits for a plain function's promise, and queues its next callers": async ({
        assert,
        advise,
        transactional,
        tick,
      }) => {
        const { ledger, now } = await import("./ledger.js");
        const { steps, add, names } = ledger();
        advise("execution(now(*))", transactional(steps));
        await Promise.allSettled(
          [..."abc"].map((name) =>
            now(() => tick().then(() => (add(name), assert.notEqual(name, "a")))),
          ),
        );
        assert.equal(names(), "b c");
      },

      "refuses a synchronous call while another request has the connection": async ({
        assert,
        advise,
        transactional,
        tick,
      }) => {
        const { ledger, later, now } = await import("./ledger.js");
        const { steps, add, names } = ledger();
        advise("execution(now|later(*))", transactional(steps));
        const first = later(async () => (await tick(), add("a")));
        assert.throws(() => now(() => add("b")), /cannot wait for another transaction to end/);
        await first;
        now(() => add("c"));
        assert.equal(names(), "a c");
      },

      "refuses an asynchronous database on a synchronous call, and leaves nothing open": async ({
        assert,
        advise,
        transactional,
      }) => {
        const { ledger, later, now, slow } = await import("./ledger.js");
        const { steps, add, names, statements } = ledger();
        function declared() {
          add("never");
        }
        function unwaited() {
          add("early");
        }
        advise("execution(now|later(*))", transactional(slow(steps)));
        advise("execution(declared(*))", transactional({ ...steps, commit: async () => {} }));
        advise(
          "execution(unwaited(*))",
          transactional({ ...steps, commit: () => Promise.resolve(steps.commit()) }),
        );
        assert.throws(declared, /cannot wait for the promise from "commit"/);
        assert.throws(() => now(() => add("never")), /cannot wait for the promise from "begin"/);
        await later(() => add("a"));
        assert.deepEqual([names(), statements.join(" ")], ["a", "BEGIN ROLLBACK BEGIN COMMIT"]);
        assert.throws(unwaited, /cannot wait for the promise from "commit" or "rollback"/);
      },

      "rolls back when a nested failure is caught": async ({ assert, advise, transactional }) => {
        const { ledger, later } = await import("./ledger.js");
        const { steps, add, names } = ledger();
        advise("execution(later(*))", transactional(steps));
        const outer = later(() =>
          later(() => (add("half"), assert.fail("inner"))).catch(() => "carry on"),
        );
        await assert.rejects(
          outer,
          ({ message, cause }) =>
            /was rolled back, because/.test(message) && cause.message === "inner",
        );
        assert.equal(names(), "");
      },

      "keeps a straggler out of the next transaction, and gives later work its own": async ({
        assert,
        advise,
        transactional,
        tick,
      }) => {
        const { ledger, later, now } = await import("./ledger.js");
        const { steps, add, names, statements } = ledger();
        advise("execution(now|later(*))", transactional(steps));
        const failing = later(() =>
          Promise.all([
            later(async () => (await tick(), add("straggler"))),
            later(() => assert.fail("first")),
          ]),
        );
        await Promise.all([
          assert.rejects(failing, /first/),
          later(async () => (await tick(), await tick(), add("next"))),
        ]);
        const { detached } = await later(() => ({
          detached: tick().then(() => later(() => add("detached"))),
        }));
        await detached;
        assert.deepEqual([names(), statements.length], ["next detached", 8]);
        assert.throws(() => now(() => void later(tick)), /an asynchronous call that joined/);
      },

      "drives db.transaction synchronously, with savepoints": async ({
        assert,
        advise,
        transactional,
      }) => {
        const { ledger, now } = await import("./ledger.js");
        const { db, add, names } = ledger();
        const run = (work) => db.transaction(work)(db);
        const tx = transactional({ run, savepoint: run, propagation: "savepoint" });
        advise("execution(now(*))", tx);
        const result = now(() => {
          add("a");
          assert.throws(() => now(() => (add("undone"), assert.fail("inner"))), /inner/);
          tx.afterCommit(() => add("hook"));
          return now(() => (add("b"), tx.current()));
        });
        assert.throws(() => now(() => add("orphan", 99)), /FOREIGN KEY/);
        assert.deepEqual([result, names()], [db, "a b hook"]);
      },

      "loses no error when begin, commit or rollback fails, and goes on": async ({
        assert,
        advise,
        unadvise,
        transactional,
      }) => {
        const { ledger, later, now, slow } = await import("./ledger.js");
        for (const [run, pace] of [
          [now, (steps) => steps],
          [later, (steps) => steps],
          [later, slow],
        ]) {
          const { db, steps, add, names } = ledger();
          advise("execution(now|later(*))", transactional(pace(steps)));
          const errorOf = async (work) => {
            try {
              await run(work);
            } catch (error) {
              return error;
            }
          };
          // The deferred constraint makes COMMIT itself fail.
          assert.match((await errorOf(() => add("orphan", 99))).message, /FOREIGN KEY/);

          const both = await errorOf(() => (db.exec("ROLLBACK"), assert.fail("body")));
          assert.deepEqual(
            both.errors.map(({ message }) => message),
            ["body", "cannot rollback - no transaction is active"],
          );
          assert.equal(both.cause, both.errors[0]);
          assert.match(
            (await errorOf(() => void db.exec("ROLLBACK"))).errors.join(),
            /cannot commit.*cannot rollback/,
          );

          db.exec("BEGIN");
          assert.match((await errorOf(() => add("never"))).message, /within a transaction/);
          db.exec("COMMIT");

          await run(() => add("a"));
          assert.equal(names(), "a");
          unadvise();
        }
      },
    },
    {
      make: integrationProject,
      packages: ["better-sqlite3"],
      files: { "ledger.js": program("ledger.js") },
    },
  );
});
