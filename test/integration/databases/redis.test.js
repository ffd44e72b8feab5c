import { expect } from "chai";
import { fork } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { linesOf } from "../../support/project.js";
import { databaseProject, nodeFrom, read, skipWithout, startRedis } from "./support.js";

const KEYV = {
  5: {
    node: 20,
    packages: [
      ["keyv", "keyv5"],
      ["@keyv/redis", "keyv5-redis"],
    ],
  },
  6: { node: 22, packages: ["keyv", "@keyv/redis"] },
};
/** Long enough that a loaded machine is not taken for a failing store. */
const NEVER = 600_000;
const TIMEOUT = 1000;

async function until(condition) {
  while (!(await condition())) await sleep(50);
}

describe("cache on Redis", () => {
  let redis;

  before(async function () {
    skipWithout(this, "redis-server");
    redis = await startRedis();
  });
  beforeEach(() => redis.command("FLUSHALL"));
  after(() => redis?.remove());

  for (const [version, { node, packages }] of Object.entries(KEYV)) {
    describe(`with Keyv ${version}`, () => {
      const children = [];
      let execPath;
      let app;

      const setPrices = (prices) => app.write({ "prices.json": prices });

      /** Starts programs/shop.js, and gives a function that sends it a command. */
      async function startShop({ timeout = NEVER, pause = NEVER } = {}) {
        const child = fork("app.js", {
          cwd: app.dir,
          execPath,
          execArgv: ["--import", "weft-aop/loader"],
          serialization: "advanced",
          env: { ...process.env, REDIS_SOCKET: redis.socket, TIMEOUT: timeout, PAUSE: pause },
        });
        children.push(child);
        const answers = new EventEmitter().setMaxListeners(0);
        const exited = once(child, "exit").then(() => Promise.reject(new Error("The shop ended.")));
        const answerTo = async (id) => (await Promise.race([once(answers, id), exited]))[0];
        child.on("message", ({ id, answer }) => answers.emit(id, answer));
        await answerTo("started");

        let sent = 0;
        function shop(command, ...args) {
          const id = String(++sent);
          child.send({ id, command, args });
          return answerTo(id);
        }
        return Object.assign(shop, { answerTo });
      }

      before(function () {
        execPath = nodeFrom(node);
        if (!execPath) {
          console.log(`    Skipping: Keyv ${version} needs Node ${node}. Set WEFT_TEST_NODES.`);
          this.skip();
        }
        const files = {
          "aop.config.json": { open: ["execution(price(*)) || execution(Shop->offer(*))"] },
          "app.js": read("programs/shop.js"),
          "store.js": read("recipes/keyv.js"),
        };
        app = databaseProject(files, { packages });
      });
      beforeEach(() => setPrices({ tea: 1, milk: 1 }));
      afterEach(() => children.splice(0).forEach((child) => child.kill()));

      it("shares results between processes, under keys that expire and show no arguments", async () => {
        const [a, b] = [await startShop(), await startShop()];
        const calls = [
          ["a", "private"],
          ["a", undefined],
          ["a", "gin"],
        ];
        const expected = [
          { item: "private", at: new Date(0), cents: 5n },
          undefined,
          "Error: sold out",
        ];
        for (const shop of [a, b])
          expect(await Promise.all(calls.map((args) => shop("offer", ...args)))).to.deep.equal(
            expected,
          );
        expect(await b("news")).to.deep.equal({ runs: 1, errors: [] });
        await b("offer", "b", "private");
        await b("price", "private");
        expect(await b("news")).to.deep.equal({ runs: 2, errors: [] });

        for (const key of redis.command("KEYS", "*").split("\n")) {
          expect(key).to.not.include("private");
          const longest = /weft-(tag|key)/.test(key) ? 1_260_000 : 600_000;
          expect(Number(redis.command("PTTL", key))).to.be.within(1, longest);
        }
      });

      it("evicts across processes, even a load that is in flight", async () => {
        const [a, b] = [await startShop(), await startShop()];
        const both = async () => [await a("price", "tea"), await a("price", "milk")];
        expect(await both()).to.deep.equal([1, 1]);
        setPrices({ tea: 2, milk: 2 });
        expect(await b("evict", { key: "tea" })).to.equal(true);
        expect(await both()).to.deep.equal([2, 1]);
        await b("evict", { tags: ["catalogue"] });
        expect(await both()).to.deep.equal([2, 2]);

        for (const eviction of [{ key: "tea" }, { tags: ["catalogue"] }]) {
          await b("evict", eviction);
          setPrices({ tea: 3, hold: true });
          const held = a.answerTo("held");
          const stale = a("price", "tea");
          await held;
          setPrices({ tea: 4 });
          await b("evict", eviction);
          expect(await a("price", "tea")).to.equal(4);
          await a("resume");
          expect([await stale, await b("price", "tea")]).to.deep.equal([3, 4]);
        }
      });

      const FAULTS = {
        stopped: [() => redis.stop(), () => redis.start()],
        frozen: [() => redis.freeze(), () => redis.thaw()],
        "refusing writes": [
          () => redis.command("CONFIG", "SET", "maxmemory", "1"),
          () => redis.command("CONFIG", "SET", "maxmemory", "0"),
        ],
      };

      for (const [fault, [cause, mend]] of Object.entries(FAULTS)) {
        it(`answers every call while Redis is ${fault}, and loses no eviction`, async () => {
          const writer = await startShop({ timeout: TIMEOUT, pause: 200 });
          const reader = await startShop({ timeout: TIMEOUT, pause: 200 });
          const isHit = async (shop) => {
            await shop("news");
            await shop("price", "tea");
            return (await shop("news")).runs === 0;
          };
          await until(() => isHit(writer));

          await cause();
          try {
            const items = Array.from({ length: 200 }, (_, i) => `item ${i}`);
            const offers = await Promise.all(items.map((item) => writer("offer", "a", item)));
            expect(offers.map(({ item }) => item)).to.deep.equal(items);
            expect((await writer("news")).errors).to.not.be.empty;

            setPrices({ tea: 2 });
            expect(await writer("evict", { tags: ["catalogue"] })).to.equal(false);
            expect((await writer("news")).errors).to.include("ERR_EVICTION_DELAYED");
            expect(await writer("price", "tea")).to.equal(2);
          } finally {
            await mend();
          }
          await until(async () => (await isHit(reader)) && (await reader("price", "tea")) === 2);
          await until(() => isHit(writer));
          expect(await writer("price", "tea")).to.equal(2);
        });
      }

      it("starts while Redis is down, and waits for it only once", async () => {
        await redis.stop();
        try {
          const shop = await startShop({ timeout: 200 });
          for (let i = 0; i < 200; i++) expect(await shop("price", "tea")).to.equal(1);
          const { runs, errors } = await shop("news");
          expect(runs).to.equal(200);
          expect(errors.length).to.be.within(1, 3);
        } finally {
          await redis.start();
        }
      });
    });
  }

  it("reads the entries of version 0.1.0, except where they could not be evicted", async () => {
    // Keys hold the function's line, so its source was recorded with them.
    const { source, entries } = JSON.parse(read("released-entries.json"));
    for (const [key, value] of Object.entries(entries)) redis.command("SET", key, value);
    const files = {
      "aop.config.json": { open: ["execution(Shop->offer|nothing(*))"] },
      "app.js": read("programs/released-entries.js"),
      "store.js": read("recipes/keyv.js"),
      "shop.js": source,
    };
    const app = databaseProject(files, KEYV[5]);
    const run = (options) =>
      linesOf(
        app.app(["app.js", JSON.stringify(options)], { env: { REDIS_SOCKET: redis.socket } }),
      );

    const answer = "{ item: 'tea', at: 1970-01-01T00:00:00.000Z, cents: 5n } undefined";
    expect(await run({})).to.deep.equal([answer]);
    expect(await run({ tags: ["t"] })).to.deep.equal(["ran offer", "ran nothing", answer]);
    expect(await run({ name: "shop" })).to.deep.equal(["ran offer", "ran nothing", answer]);
    for (const [key, value] of Object.entries(entries))
      expect(redis.command("GET", key)).to.equal(value);
  });
});
