/* global diary, fail, gate, inner, outer, warningsOf */
import { program } from "../support/ready.js";
import { itWoven } from "../support/woven.js";

describe("cache", () => {
  itWoven(
    {
      "evicts by key and by tag, from memory and from a store": async ({
        assert,
        advise,
        unadvise,
        cache,
      }) => {
        for (const place of [{}, { store: new Map(), name: "prices" }]) {
          const runs = [];
          const price = async (item) => void runs.push(item);
          const reprice = async (item) => item === "c" && fail();
          const tags = (call) => ["all", call.getArgument("item") < "c" ? "early" : "late"];
          const prices = advise("execution(price(*))", cache({ ...place, tags }));
          advise(
            "execution(reprice(*))",
            prices.evicting({ key: (call) => call.getArgument("item") }),
          );
          async function reloadedAfter(step) {
            await step;
            for (const item of "abc") await price(item);
            return runs.splice(0).join("");
          }
          assert.equal(await reloadedAfter(), "abc");
          assert.equal(await reloadedAfter(prices.evict({ tags: ["other"] })), "");
          assert.equal(await reloadedAfter(prices.evict({ key: "a" })), "a");
          assert.equal(await reloadedAfter(prices.evict({ key: ["b"], tags: ["late"] })), "bc");
          assert.equal(await reloadedAfter(prices.evict({ tags: ["all"] })), "abc");
          assert.equal(await reloadedAfter(reprice("b")), "b");
          assert.equal(await reloadedAfter(assert.rejects(reprice("c"))), "c");
          unadvise();
        }
      },

      "refuses an eviction that could select nothing": ({ assert, cache }) => {
        assert.throws(() => cache().evict({}), /needs "key" or "tags"/);
        assert.throws(() => cache().evict({ key: undefined }), /"key" must be/);
        assert.throws(() => cache().evict({ tags: "all" }), /"tags" must be an array/);
        assert.throws(() => cache().evict("tea"), /takes an object/);
        assert.throws(() => cache().evicting({}), /needs "key", "tags"/);
        assert.throws(() => cache({ store: new Map() }).evict({ key: 1 }), /needs a "name"/);
      },

      "neither keeps nor joins a load that an eviction overtook": async ({
        assert,
        advise,
        unadvise,
        cache,
      }) => {
        const store = new Map();
        // The second cache on the store stands for another process.
        for (const [place, other] of [[{}], [{ store }, cache({ store })]]) {
          const [started, slow] = [gate(), gate()];
          let stored = "old";
          async function read() {
            const value = stored;
            started.open();
            if (value === "old") await slow.passed;
            return value;
          }
          const own = advise("execution(read(*))", cache({ ...place, tags: ["t"] }));
          const stale = read();
          await started.passed;
          stored = "new";
          assert.equal(await (other ?? own).evict({ tags: ["t"] }), true);
          assert.equal(await read(), "new");
          slow.open();
          assert.deepEqual([await stale, await read()], ["old", "new"]);
          unadvise();
        }
      },

      "does not bring a result back when the store drops its version": async ({
        assert,
        advise,
        cache,
      }) => {
        const store = new Map();
        let runs = 0;
        const count = async () => ++runs;
        const counts = advise("execution(count(*))", cache({ store, tags: ["t"] }));
        assert.deepEqual(await Promise.all([count(), count()]), [1, 1]);
        await counts.evict({ tags: ["t"] });
        for (const key of store.keys()) if (key.startsWith("weft-tag:")) store.delete(key);
        assert.deepEqual([await count(), await count()], [2, 2]);
      },

      "keeps what a transaction read from others until it commits": async ({
        assert,
        advise,
        unadvise,
        cache,
        transactional,
      }) => {
        for (const place of [{}, { store: new Map() }]) {
          let runs = 0;
          const count = async () => ++runs;
          advise("execution(count(*))", cache(place));
          const tx = advise("execution(outer(*))", transactional(diary().options));
          advise("execution(inner(*))", tx.with({ propagation: "savepoint" }));
          await assert.rejects(outer(() => count("a").then(fail)));
          assert.equal(await count("a"), 2);

          await outer(async () => {
            await assert.rejects(inner(() => count("b").then(fail)));
            await inner(() => count("c"));
          });
          assert.deepEqual([await count("b"), await count("c")], [5, 4]);

          const [read, end] = [gate(), gate()];
          const reading = outer(() =>
            count("d")
              .then(read.open)
              .then(() => end.passed),
          );
          assert.deepEqual([await read.passed, await count("d")], [6, 7]);
          end.open();
          await reading;
          unadvise();
        }
      },

      "forgets what was read on a shared connection during a transaction that rolled back": async ({
        assert,
        advise,
        unadvise,
        cache,
        transactional,
      }) => {
        for (const place of [{}, { store: new Map() }]) {
          let runs = 0;
          const count = async () => ++runs;
          advise("execution(count(*))", cache(place));
          advise("execution(outer(*))", transactional(diary({ concurrent: false }).options));
          const [begun, end] = [gate(), gate()];
          const failing = outer(() => (begun.open(), end.passed.then(fail)));
          await begun.passed.then(() => count());
          end.open();
          await assert.rejects(failing);
          assert.deepEqual([await count(), await count()], [2, 2]);
          unadvise();
        }
      },

      "evicts at the commit, even one that fails, and lets the transaction see its own write":
        async ({ assert, advise, unadvise, cache, transactional }) => {
          for (const place of [{}, { store: new Map() }]) {
            let runs = 0;
            let commit = () => {};
            const count = async () => ++runs;
            const counts = advise("execution(count(*))", cache({ ...place, tags: ["t"] }));
            advise("execution(outer(*))", transactional(diary({ commit: () => commit() }).options));
            const evict = () => counts.evict({ tags: ["t"] });
            await count();

            const [written, end] = [gate(), gate()];
            const writing = outer(() =>
              evict()
                .then(() => count())
                .then(written.open)
                .then(() => end.passed),
            );
            assert.deepEqual([await written.passed, await count()], [2, 1]);
            end.open();
            await writing;
            assert.equal(await count(), 3);

            await assert.rejects(outer(() => evict().then(fail)));
            assert.equal(await count(), 3);
            commit = fail;
            await assert.rejects(outer(evict));
            assert.equal(await count(), 4);
            unadvise();
          }
        },

      "does not keep what a transaction read from a snapshot older than an eviction": async ({
        assert,
        advise,
        unadvise,
        cache,
        transactional,
      }) => {
        for (const place of [{}, { store: new Map() }]) {
          let runs = 0;
          const count = async () => ++runs;
          const counts = advise("execution(count(*))", cache({ ...place, tags: ["t"] }));
          advise("execution(outer(*))", transactional(diary().options));
          const evicted = gate();
          const reading = outer(() => evicted.passed.then(() => count()));
          await counts.evict({ tags: ["t"] }).then(evicted.open);
          assert.deepEqual([await reading, await count()], [1, 2]);
          unadvise();
        }
      },

      "stops asking a store that does not answer, and delivers its evictions later": async ({
        assert,
        advise,
        cache,
        sleep,
      }) => {
        const map = new Map();
        const codes = [];
        let isDown = false;
        let asked = 0;
        const ask =
          (name) =>
          (...args) =>
            isDown ? (asked++, gate().passed) : map[name](...args);
        const store = { get: ask("get"), set: ask("set") };
        const onError = ({ code }) => codes.push(code);
        let runs = 0;
        const count = async () => ++runs;
        const patient = async () => 1;
        const counts = advise(
          "execution(count(*))",
          cache({ store, onError, tags: ["t"], timeout: 5, pause: 5 }),
        );
        advise("execution(patient(*))", cache({ store, onError, timeout: 5, pause: 600_000 }));
        await count();
        const before = [...map.values()].join();

        isDown = true;
        for (let i = 0; i < 5; i++) assert.equal(await patient(), 1);
        assert.equal(asked, 1);
        assert.equal(await counts.evict({ tags: ["t"] }), false);
        assert.deepEqual(codes, ["ERR_STORE_TIMEOUT", "ERR_EVICTION_DELAYED"]);
        isDown = false;
        assert.equal(await count(), 2);
        while ([...map.values()].join() === before) await sleep(5);
      },

      "notices a store that drops an eviction and says nothing": async ({ assert, cache }) => {
        const deaf = cache({ store: { get: () => "old", set: () => true } });
        const warnings = await warningsOf(async () =>
          assert.equal(await deaf.evict({ tags: ["t"] }), false),
        );
        assert.match(warnings.join(), /could not evict .* did not keep a write/);
      },

      "gives each caller its own stream, iterator or Response": async ({
        assert,
        advise,
        unadvise,
        cache,
      }) => {
        const { Readable } = await import("node:stream");
        const { text } = await import("node:stream/consumers");
        const kinds = {
          stream: [() => Readable.from(["a"]), text],
          web: [() => new Response("a").body, text],
          iterator: [() => ["a"].values(), (iterator) => [...iterator].join()],
          response: [() => new Response("a"), (response) => response.text()],
          nested: [() => ({ body: Readable.from(["a"]) }), ({ body }) => text(body)],
          deep: [() => ({ files: [Readable.from(["a"])] }), ({ files }) => text(files[0])],
        };
        const open = async (kind) => kinds[kind][0]();
        const warnings = await warningsOf(async () => {
          for (const place of [{}, { store: new Map() }]) {
            advise("execution(open(*))", cache(place));
            for (const [kind, [, read]] of Object.entries(kinds)) {
              const results = [...(await Promise.all([open(kind), open(kind)])), await open(kind)];
              assert.deepEqual(await Promise.all(results.map((result) => read(result))), [
                "a",
                "a",
                "a",
              ]);
            }
            unadvise();
          }
        });
        assert.deepEqual(warnings, []);
        advise("execution(open(*))", cache({ reusable: true }));
        assert.equal(await open("stream"), await open("stream"));
      },

      "calls every callback": ({ assert, advise, cache }) => {
        const answers = [];
        const named = (id, callback) => callback(id);
        const unnamed = (id, reply) => void reply(id);
        advise("execution(named|unnamed(*))", cache({ key: (call) => call.getArgument("id") }));
        for (const load of [named, named, unnamed, unnamed]) load(1, (id) => answers.push(id));
        assert.deepEqual(answers, [1, 1, 1, 1]);
      },

      "takes options from an annotation, as retry does, where it is asked to": async ({
        assert,
        advise,
        cache,
        retry,
      }) => {
        let runs = 0;
        /** @Cacheable(ttl=100, tags=["t"]) */
        const brief = () => ++runs;
        /** @Cacheable(ttl=100) */
        const unasked = () => ++runs;
        /** @Cacheable(tll=100) */
        const misspelt = () => {};
        /** @Retry(attempts=5) */
        const flaky = () => fail(`run ${++runs}`);
        /** @Retry(5) */
        const positional = () => {};
        /** @Evict(tags=["t"]) */
        const write = () => {};
        const kept = advise("execution(brief|misspelt(*))", cache({ annotation: "Cacheable" }));
        advise("execution(write(*))", kept.evicting({ annotation: "Evict" }));
        advise("execution(unasked(*))", cache());
        advise("execution(flaky|positional(*))", retry({ attempts: 2, annotation: "Retry" }));

        const { now } = Date;
        const at = (time) => ((Date.now = () => time), [brief(), unasked()]);
        const seen = [at(0), at(99), at(100), (write(), at(100))];
        Date.now = now;
        assert.deepEqual(seen, [
          [1, 2],
          [1, 2],
          [3, 2],
          [4, 2],
        ]);
        assert.throws(flaky, /run 9/);
        assert.throws(misspelt, /annotation at app.js:\d+\. @Cacheable\(\) has no option "tll"/);
        assert.throws(positional, /only named literals, as in @Retry\(attempts=/);
      },
    },
    {
      files: { "fakes.js": program("fakes.js") },
      imports: 'import { diary, fail, gate, inner, outer, warningsOf } from "./fakes.js";',
    },
  );
});
