/* global diary, fail, gate, inner, now, outer, warningsOf */
import { program } from "../support/ready.js";
import { itWoven } from "../support/woven.js";

describe("transactional", () => {
  itWoven(
    {
      "refuses a branch that arrives after the rollback, unless it asks for a new transaction":
        async ({ assert, advise, transactional }) => {
          const { options, said } = diary();
          const tx = advise("execution(outer(*))", transactional(options));
          advise("execution(inner(*))", tx.with({ propagation: "new" }));
          const late = gate();
          let branches;
          await assert.rejects(
            outer(() => {
              const works = [
                () => outer(() => 1),
                () => tx.currentOr("pool"),
                () => tx.afterCommit(fail),
                () => inner(tx.current),
              ];
              branches = Promise.allSettled(works.map((work) => late.passed.then(work)));
              fail("sold out");
            }),
          );
          late.open();
          const outcomes = await branches;
          const code = "ERR_TRANSACTION_ROLLED_BACK";
          assert.deepEqual(
            outcomes.map(({ value, reason }) => value ?? reason.code),
            [code, code, code, 2],
          );
          assert.equal(outcomes[0].reason.cause.message, "sold out");
          assert.equal(said(), "begin 1, rollback 1, begin 2, commit 2");
          assert.equal(tx.currentOr("pool"), "pool");
        },

      "holds a branch that arrives during the commit until the answer is known": async ({
        assert,
        advise,
        unadvise,
        transactional,
        tick,
      }) => {
        for (const [commit, expected] of [
          [() => {}, "ran"],
          [fail, "ERR_TRANSACTION_ROLLED_BACK"],
        ]) {
          const committing = gate();
          const { options } = diary({ commit: () => (committing.open(), tick().then(commit)) });
          advise("execution(outer(*))", transactional(options));
          let branch;
          await outer(() => {
            branch = committing.passed.then(() => outer(() => "ran")).catch(({ code }) => code);
          }).catch(() => {});
          assert.equal(await branch, expected);
          unadvise();
        }
      },

      "does not let a branch of a failed attempt join the retry": async ({
        assert,
        advise,
        retry,
        transactional,
      }) => {
        const { options } = diary();
        advise("execution(outer(*))", retry({ delay: 0 }));
        const tx = advise("execution(outer|inner(*))", transactional(options));
        const retrying = gate();
        let branch;
        await outer(async () => {
          if (branch) return (retrying.open(), assert.rejects(branch, /had been rolled back/));
          branch = retrying.passed.then(() => inner(tx.current));
          fail();
        });
      },

      "releases once, before the hooks, and lets neither fail a call that has committed": async ({
        assert,
        advise,
        transactional,
        tick,
      }) => {
        const { options, say, said } = diary({ concurrent: false });
        const release = async (handle) => (say(`release ${handle}`), handle === 1 && fail("stuck"));
        const tx = advise("execution(outer(*))", transactional({ ...options, release }));
        const warnings = await warningsOf(() =>
          outer(() => {
            tx.afterRollback(() => say("wrong"));
            tx.afterCommit(() => fail("no mail"));
            tx.afterCommit(() => tick().then(() => outer(() => say("hook"))));
          }),
        );
        assert.equal(said(), "begin 1, commit 1, release 1, begin 2, hook, commit 2, release 2");
        assert.match(warnings.join(), /"release" failed .*stuck,A hook failed .*no mail/);
        await assert.rejects(
          outer(
            () => (tx.afterCommit(() => say("wrong")), tx.afterRollback(() => say("hook")), fail()),
          ),
        );
        assert.equal(said(), "begin 3, rollback 3, release 3, hook");
        assert.throws(() => tx.afterCommit(fail), { code: "ERR_NO_TRANSACTION" });
      },

      "follows the table of propagation": async ({ assert, advise, unadvise, transactional }) => {
        const table = {
          join: ["begin 1, commit 1", "begin 2, commit 2"],
          new: ["begin 1, commit 1", "begin 2, begin 3, commit 3, commit 2"],
          savepoint: ["begin 1, commit 1", "begin 2, savepoint, kept, commit 2"],
          mandatory: ["ERR_NO_TRANSACTION", "begin 1, commit 1"],
          never: ["", "begin 1, ERR_IN_TRANSACTION, commit 1"],
        };
        for (const [propagation, expected] of Object.entries(table)) {
          const { options, say, said } = diary();
          const tx = advise("execution(outer(*))", transactional(options));
          advise("execution(inner(*))", tx.with({ propagation }));
          const call = () => inner(() => {}).catch(({ code }) => say(code));
          assert.deepEqual([await call().then(said), await outer(call).then(said)], expected);
          unadvise();
        }
      },

      "refuses what cannot work": async ({ assert, advise, transactional }) => {
        const { options } = diary({ concurrent: false, savepoint: undefined });
        assert.throws(() => transactional({ ...options, run() {} }), /both "run" and "begin"/);
        assert.throws(
          () => transactional(options).with({ propagation: "nested" }),
          /one of "join"/,
        );
        /** @Transactional(propagation="new") */
        async function audit() {}
        /** @Transactional(propagation="savepoint") */
        async function attempt() {}
        advise(
          "execution(outer|audit|attempt(*))",
          transactional({ ...options, annotation: "Transactional" }),
        );
        await assert.rejects(outer(audit), /would wait for ever/);
        await assert.rejects(outer(attempt), /needs the option "savepoint"/);
      },

      "runs savepoints one at a time, and gives each its own hooks": async ({
        assert,
        advise,
        transactional,
        tick,
      }) => {
        const { options, say, said } = diary();
        const tx = advise("execution(outer(*))", transactional(options));
        advise("execution(inner(*))", tx.with({ propagation: "savepoint" }));
        const step = (name) =>
          inner(async () => {
            tx.afterCommit(() => say(`mail ${name}`));
            tx.afterRollback(() => say(`sorry ${name}`));
            await tick();
            if (name === "a") await outer(fail);
          });
        await outer(() => Promise.allSettled([step("a"), step("b")]));
        assert.equal(
          said(),
          "begin 1, savepoint, undone, sorry a, savepoint, kept, commit 1, mail b",
        );
        await assert.rejects(outer(() => step("c").then(fail)));
        assert.equal(said(), "begin 2, savepoint, kept, rollback 2, sorry c");
      },

      "does not commit after a savepoint has undone work that ran beside it": async ({
        assert,
        advise,
        transactional,
        tick,
      }) => {
        const tx = advise("execution(outer(*))", transactional(diary().options));
        advise("execution(inner(*))", tx.with({ propagation: "savepoint" }));
        const both = () => Promise.allSettled([inner(() => tick().then(fail)), outer(tx.current)]);
        await assert.rejects(outer(both), /may have undone work that ran beside it/);
      },

      "does not believe a run that skips the work, leaves it or hides its failure": async ({
        assert,
        advise,
        unadvise,
        transactional,
        tick,
      }) => {
        for (const [run, expected] of [
          [async () => {}, /"run" ended before the work/],
          [async (work) => void work(1).catch(() => {}), /"run" ended before the work/],
          [(work) => work(1).catch(() => {}), /sold out/],
        ]) {
          advise("execution(outer(*))", transactional({ run }));
          await assert.rejects(
            outer(() => tick().then(() => fail("sold out"))),
            expected,
          );
          unadvise();
        }
      },

      "lets run repeat the work, in the caller's context": async ({
        assert,
        advise,
        transactional,
      }) => {
        const { AsyncLocalStorage } = await import("node:async_hooks");
        const user = new AsyncLocalStorage();
        const { say, said } = diary();
        const run = (work) => user.run("eve", () => work(1).then(() => work(2)));
        const tx = advise("execution(outer(*))", transactional({ run }));
        function work() {
          const handle = tx.current();
          tx.afterCommit(() => say(`mail ${handle}`));
          tx.afterRollback(() => say(`sorry ${handle}`));
          return user.getStore();
        }
        assert.equal(await user.run("ada", () => outer(work)), "ada");
        assert.equal(said(), "sorry 1, mail 2");
      },

      "does not start a synchronous call under a run that waits": async ({
        assert,
        advise,
        transactional,
        tick,
      }) => {
        const { say, said } = diary();
        const ended = gate();
        const run = (work) => tick().then(work);
        advise("execution(now(*))", transactional({ run, release: ended.open }));
        assert.throws(() => now(() => say("ran")), /cannot wait for the promise from "run"/);
        await ended.passed;
        assert.equal(said(), "");
      },

      "keeps two databases apart": async ({ assert, advise, transactional }) => {
        const one = advise("execution(outer(*))", transactional({ run: (work) => work("one") }));
        const two = advise("execution(inner(*))", transactional({ run: (work) => work("two") }));
        const both = () => [one.current(), two.current()];
        assert.deepEqual(await outer(both), ["one", undefined]);
        assert.deepEqual(await outer(() => inner(() => outer(both))), ["one", "two"]);
      },
    },
    {
      files: { "fakes.js": program("fakes.js") },
      imports: 'import { diary, fail, gate, inner, now, outer, warningsOf } from "./fakes.js";',
    },
  );
});
