import { itWoven } from "../support/woven.js";

/* global entries, logger */
const LOGGER = `
  const entries = [];
  const logger = {
    info: ({ result }) => entries.push(["returned", result]),
    error: ({ err }) => entries.push(["failed", err.message]),
  };
`;

describe("following a call to its end", () => {
  itWoven(
    {
      "ends with an iterator, however that ends": async ({ assert, advise, log }) => {
        function* rows(last) {
          yield 1;
          return last();
        }
        async function* pages(last) {
          yield* rows(last);
        }
        const values = () => [1, 2].values();
        advise("execution(pages|values(*))", log({ logger, follow: ["iterator"] }));
        const iterator = pages(() => 2);
        await iterator.next();
        assert.deepEqual(entries, []);
        await iterator.next();
        await iterator.next();
        for await (const row of pages(assert.fail)) if (row) break;
        await assert.rejects(async () => {
          for await (const row of pages(() => assert.fail("broken"))) assert.equal(row, 1);
        });
        const [first] = values();
        assert.equal(first, 1);
        const returned = ["returned", undefined];
        assert.deepEqual(entries, [returned, returned, ["failed", "broken"], returned]);
      },

      "ends with a stream, which it neither reads nor guards": async ({
        assert,
        advise,
        log,
        tick,
      }) => {
        const { Readable, Writable } = await import("node:stream");
        const open = async (stream) => stream;
        advise("execution(open(*))", log({ logger, follow: true }));
        const readable = await open(Readable.from(["a", "b"]));
        await tick();
        assert.deepEqual([entries, readable.listenerCount("error")], [[], 0]);
        assert.deepEqual(await readable.toArray(), ["a", "b"]);
        for await (const chunk of await open(Readable.from(["a", "b"]))) if (chunk) break;
        await tick();
        (await open(new Writable())).end();
        await tick();
        assert.equal(await new Response(await open(new Response("web").body)).text(), "web");
        await tick();
        (await open(new Readable())).on("error", () => {}).destroy(new Error("cut"));
        await tick();
        assert.deepEqual(
          entries.map(([how, what]) => what ?? how),
          ["returned", "returned", "returned", "returned", "cut"],
        );
      },

      "ends with the first call of a callback, or a throw": ({ assert, advise, log }) => {
        const waiting = [];
        const read = (name, callback) =>
          void waiting.push(name ? callback : assert.fail("no name"));
        advise("execution(read(*))", log({ logger, follow: ["callback"] }));
        read("a", (error, value) => value * 2);
        read("b", () => {});
        assert.deepEqual([entries, waiting[0].length], [[], 2]);
        assert.deepEqual([waiting[0](null, 1), waiting[0](null, 2)], [2, 4]);
        waiting[1](new Error("missing"));
        assert.throws(() => read("", () => {}));
        assert.deepEqual(entries, [
          ["returned", 1],
          ["failed", "missing"],
          ["failed", "no name"],
        ]);
        assert.throws(
          () => log({ follow: ["promise"] }),
          /"follow" must be true, false, or an array/,
        );
      },
    },
    { imports: LOGGER, afterEach: "entries.length = 0;" },
  );
});
