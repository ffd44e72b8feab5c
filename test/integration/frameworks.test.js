import Database from "better-sqlite3";
import { expect } from "chai";
import { recipe, tsc } from "../support/integration.js";
import { linesOf } from "../support/project.js";
import { startServer } from "../support/server.js";

/**
 * Starts the server before the tests of this suite, and checks afterwards that it had no complaint.
 */
function serving(start) {
  let server;
  before(async () => (server = await start()));
  after(async () => {
    await server?.stop();
    if (server) expect(server.output.stderr).to.equal("");
  });
  return (...args) => server.request(...args);
}

describe("the Fastify recipe", () => {
  let app;
  const request = serving(() =>
    startServer("app.js", { LOG: "log" }, (app = recipe("fastify")).dir),
  );
  const add = (user, name) => request("/users", { user, body: { name, password: "hunter2" } });
  const logged = () =>
    app
      .read("log")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));

  it("checks each of many concurrent requests against its own user", async () => {
    const users = ["admin", "guest", "admin", undefined, "admin", "guest"];
    expect(
      (await Promise.all(users.map((user, i) => add(user, `user${i}`)))).map(
        ({ status }) => status,
      ),
    ).to.deep.equal([201, 403, 201, 403, 201, 403]);
  });

  it("caches what it finds, and no failure", async () => {
    expect(await request("/users/ada")).to.include({ status: 404 });
    await add("admin", "ada");
    for (let i = 0; i < 2; i++)
      expect((await request("/users/ada")).body).to.deep.equal({ name: "ada", lookup: 1 });
  });

  it("advises handlers, hooks and plugins, which Fastify tells apart by kind and length", async () => {
    const { headers } = await add("admin", "alan");
    expect([headers.get("x-handler"), headers.get("x-stamp")]).to.deep.equal(["addHandler", "yes"]);
    expect(logged().map(({ msg }) => msg)).to.include.members([
      "execution(userRoutes) ran",
      "execution(stamp) ran",
    ]);
  });

  it("logs through pino, without passwords", async () => {
    await add("guest", "eve");
    const entry = logged().findLast(({ msg }) => msg === "Users.add failed");
    expect(entry).to.deep.include({ level: 50, args: [{ name: "eve", password: "[Redacted]" }] });
    expect(entry.err).to.include({ type: "AccessDeniedError" });
    expect(app.read("log")).to.not.include("hunter2");
  });
});

async function startCompiledNest() {
  const app = recipe("nest");
  await linesOf(tsc(app, "--outDir", "dist"));
  app.write({
    "aop.config.json": app
      .read("aop.config.json")
      .replace("caching.aspect.ts", "dist/caching.aspect.js"),
  });
  return startServer("dist/main.js", {}, app.dir);
}

for (const [how, start] of [
  ["run from TypeScript", () => startServer("main.ts", {}, recipe("nest").dir)],
  ["compiled by tsc", startCompiledNest],
]) {
  describe(`the NestJS recipe, ${how}`, () => {
    const request = serving(start);
    let placed;
    before(
      async () => (placed = await request("/orders", { user: "admin", body: { item: "tea" } })),
    );

    it("injects by parameter type, and routes to woven methods", () => {
      expect(placed).to.deep.include({ status: 201, body: { id: 1, status: "placed" } });
    });

    it("keeps the metadata that guards and pipes read", async () => {
      expect(await request("/orders", { user: "guest", body: { item: "gin" } })).to.include({
        status: 403,
      });
      expect(await request("/orders/one")).to.include({ status: 400 });
    });

    it("runs an aspect that writes to an injected service", async () => {
      expect((await request("/audit")).body).to.deep.equal([
        'execution(OrdersService->place) ["tea"]',
        'execution(OrdersController->place) ["tea"]',
      ]);
    });

    it("applies ready advice to a provider", async () => {
      for (let i = 0; i < 2; i++)
        expect((await request("/orders/1")).body).to.deep.equal({ item: "tea", lookup: 1 });
      expect(await request("/orders/2")).to.include({ status: 404 });
    });
  });
}

describe("the TypeORM recipe", () => {
  function contentsOf(file) {
    const database = new Database(file);
    const contents = {
      schema: database.prepare("SELECT sql FROM sqlite_master ORDER BY name").pluck().all(),
      rows: database
        .prepare(
          "SELECT email, balance, openedAt IS NOT NULL FROM account JOIN customer ON customer.id = ownerId",
        )
        .raw()
        .all(),
    };
    database.close();
    return contents;
  }

  it("maps woven entities to the tables that unwoven ones get, and saves, loads and rolls them back", async () => {
    const app = recipe("orm");
    expect(await linesOf(app.app("main.ts", { env: { DATABASE: "woven.db" } }))).to.deep.equal([
      "open()",
      "open()",
      "credit(500)",
      "credit(-500)",
      "credit(30)",
      "credit(-30)",
      "Insufficient funds, Done",
      '{"id":1,"balance":70,"owner":{"id":1,"email":"ada@example.com"}}',
      '{"id":2,"balance":30,"owner":{"id":2,"email":"grace@example.com"}}',
    ]);
    await linesOf(tsc(app, "--outDir", "dist"));
    await linesOf(app.node("dist/main.js", { env: { DATABASE: "plain.db" } }));
    const woven = contentsOf(app.path("woven.db"));
    expect(woven.rows).to.deep.equal([
      ["ada@example.com", 70, 1],
      ["grace@example.com", 30, 1],
    ]);
    expect(woven.schema).to.deep.equal(contentsOf(app.path("plain.db")).schema);
  });
});
