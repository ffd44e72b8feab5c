import { expect } from "chai";
import fs from "node:fs";
import path from "node:path";
import { integrationProject, requireIntegration } from "../support/integration.js";
import { emptyFolder, repository } from "../support/project.js";
import { startServer } from "../support/server.js";

const Database = requireIntegration("better-sqlite3");

/** The fixture keeps its place in the tree, since its configuration names ../../node_modules. */
function copyOfBank() {
  const copy = integrationProject({}, { packages: ["better-sqlite3"] });
  fs.cpSync(path.join(repository, "fixtures/bank"), copy.path("fixtures/bank"), {
    recursive: true,
  });
  fs.rmSync(copy.path("aop.config.json"));
  // The Express that the bank is written for, and not one that another framework brings.
  return copy.link("node_modules/express", path.join(repository, "node_modules/express"));
}

describe("the bank example", () => {
  const folder = emptyFolder();
  const logFile = path.join(folder, "bank.log");
  const databaseFile = path.join(folder, "bank.db");
  let server;
  let database;

  const transfer = (user, from, to, amount) =>
    server.request("/transfers", { user, body: { from, to, amount } });
  const balances = () => database.prepare("SELECT balance FROM accounts ORDER BY id").pluck().all();
  const logged = () =>
    fs
      .readFileSync(logFile, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));

  before(async () => {
    const env = { BANK_LOG: logFile, BANK_DATABASE: databaseFile };
    server = await startServer("fixtures/bank/app.js", env, copyOfBank().dir);
    database = new Database(databaseFile);
  });

  beforeEach(() => {
    database.exec("UPDATE accounts SET balance = 1000");
    fs.truncateSync(logFile);
  });

  after(async () => {
    database?.close();
    await server?.stop();
    expect(server?.output.stderr).to.equal("");
  });

  it("commits a transfer, and logs it", async () => {
    expect(await transfer("alice", "A", "C", 100)).to.deep.include({
      status: 200,
      body: { id: "A", currency: "EUR", balance: 900 },
    });
    expect(balances()).to.deep.equal([900, 1000, 1125]);
    expect(logged()).to.have.length(1);
    expect(logged()[0]).to.deep.include({
      level: "info",
      message: "Bank.transfer returned",
      args: ["A", "C", 100],
    });
  });

  it("rolls back the debit when the rest of the transfer fails", async () => {
    expect(await transfer("alice", "A", "Z", 100)).to.include({ status: 404 });
    expect(await transfer("alice", "A", "B", 1001)).to.include({ status: 422 });
    expect(balances()).to.deep.equal([1000, 1000, 1000]);
    expect(logged().map(({ error }) => error)).to.deep.equal([
      "There is no account Z",
      "Insufficient funds",
    ]);
  });

  it("refuses anyone but the owner, and logs the refusal", async () => {
    expect(await transfer("bob", "A", "B", 100)).to.deep.include({
      status: 403,
      body: { error: "Access to Bank.transfer is denied" },
    });
    expect(await transfer(undefined, "Z", "B", 100)).to.include({ status: 403 });
    expect(await server.request("/accounts/A", { user: "bob" })).to.include({ status: 403 });
    expect(balances()).to.deep.equal([1000, 1000, 1000]);
    expect(logged().map(({ level }) => level)).to.deep.equal(["error", "error"]);
  });

  it("refuses an amount that is not a positive whole number", async () => {
    for (const amount of [-5, 0.5, "5"])
      expect(await transfer("alice", "A", "B", amount)).to.include({ status: 400 });
  });

  it("caches a rate, but not the lack of one", async () => {
    expect((await server.request("/rates/USD/EUR")).body).to.deep.equal({ rate: 0.8 });
    expect(await server.request("/rates/USD/GBP")).to.include({ status: 404 });
    database.exec("INSERT OR REPLACE INTO rates VALUES ('USD', 'EUR', 0.5), ('USD', 'GBP', 0.75)");
    expect((await server.request("/rates/USD/EUR")).body).to.deep.equal({ rate: 0.8 });
    expect((await server.request("/rates/USD/GBP")).body).to.deep.equal({ rate: 0.75 });
  });

  it("keeps concurrent requests apart", async () => {
    const requests = [
      ["alice", "A", "B", 10],
      ["bob", "A", "B", 10],
      ["bob", "B", "Z", 10],
      ["bob", "B", "A", 3],
    ];
    const rounds = await Promise.all(
      Array.from({ length: 10 }, () =>
        Promise.all(requests.map((request) => transfer(...request))),
      ),
    );
    for (const round of rounds)
      expect(round.map(({ status }) => status)).to.deep.equal([200, 403, 404, 200]);
    expect(balances()).to.deep.equal([930, 1070, 1000]);
  });

  it("advises a function inside Express", async () => {
    const { headers, body } = await server.request("/accounts/A", { user: "alice" });
    expect(body.balance).to.equal(1000);
    expect(headers.get("cache-control")).to.equal("no-store");
  });
});
