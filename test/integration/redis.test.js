import { expect } from "chai";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import { integrationProject } from "../support/integration.js";
import { emptyFolder, linesOf } from "../support/project.js";
import { startProcess } from "../support/server.js";

const FILES = {
  "store.js": `
    import KeyvRedis from "@keyv/redis";
    import Keyv from "keyv";
    export const redis = new KeyvRedis(process.env.REDIS), store = new Keyv(redis);
  `,
  "aspect.js": `
    import { advise } from "weft-aop";
    import { cache } from "weft-aop/aspects";
    import { store } from "./store.js";
    advise("execution(Shop->price|nothing|fail(*))", cache({ store, ttl: 600_000, receiver: (shop) => shop.id }));
    advise("execution(Shop->brief(*))", cache({ store, ttl: 1, receiver: (shop) => shop.id }));
  `,
  "shop.js": `
    export const runs = [];
    export class Shop {
      constructor(id) { this.id = id; }
      async price(item) { runs.push(this.id + " " + JSON.stringify(item)); return { item, at: new Date(0), cents: 5n }; }
      async nothing() { runs.push("nothing"); }
      async brief() { runs.push("brief"); }
      async fail() { runs.push("fail"); throw new Error("down"); }
    }
  `,
};

async function freePort() {
  const probe = net.createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

describe("cache on Redis", () => {
  let server;
  let app;
  let env;

  /**
   * Runs `body` in a process of its own, and gives what it printed and then the methods that really
   * ran.
   */
  function inProcess(body) {
    return linesOf(
      app
        .write({
          "app.js": `
        import { runs, Shop } from "./shop.js";
        import { redis, store } from "./store.js";
        ${body};
        console.log(runs.join());
        await store.disconnect();
      `,
        })
        .app("app.js", { env }),
    );
  }

  before(async function () {
    if (spawnSync("redis-server", ["--version"]).error) {
      console.log("    Skipping the Redis tests: redis-server is not installed.");
      this.skip();
    }
    const port = await freePort();
    server = await startProcess(
      "redis-server",
      ["--bind", "127.0.0.1", "--port", `${port}`, "--save", ""],
      /Ready to accept/i,
      { cwd: emptyFolder() },
    );
    env = { REDIS: `redis://127.0.0.1:${port}` };
    app = integrationProject(FILES, { packages: ["keyv", "@keyv/redis"] });
  });

  after(() => server?.stop());

  it("shares results between processes, by receiver and arguments, with their types", async () => {
    expect(
      await inProcess(
        'await Promise.all([new Shop("a").price(1), new Shop("a").price(1)]); await new Shop("a").nothing()',
      ),
    ).to.deep.equal(["a 1,nothing"]);
    expect(
      await inProcess(`
      console.log(await new Shop("a").price(1), await new Shop("a").nothing());
      await new Shop("a").price("1");
      await new Shop("b").price(1);
    `),
    ).to.deep.equal([
      "{ item: 1, at: 1970-01-01T00:00:00.000Z, cents: 5n } undefined",
      'a "1",b 1',
    ]);
  });

  it("keeps no failure, and nothing past its time", async () => {
    const body = 'await new Shop("c").fail().catch(() => {}); await new Shop("c").brief()';
    for (let i = 0; i < 2; i++) expect(await inProcess(body)).to.deep.equal(["fail,brief"]);
  });

  it("has Redis expire its keys, which show no arguments", async () => {
    const [listing] = await inProcess(`
      await new Shop("d").price("private");
      const keys = await redis.client.keys("*Shop.price*");
      console.log(JSON.stringify(await Promise.all(keys.map(async (key) => [key, await redis.client.pTTL(key)]))));
    `);
    expect(JSON.parse(listing)).to.not.be.empty;
    for (const [key, ttl] of JSON.parse(listing)) {
      expect(key).to.not.include("private");
      expect(ttl).to.be.within(1, 600_000);
    }
  });
});
