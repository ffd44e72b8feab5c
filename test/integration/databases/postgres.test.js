import { expect } from "chai";
import fs from "node:fs";
import path from "node:path";
import { linesOf, repository } from "../../support/project.js";
import { databaseProject, read, skipWithout, startPostgres } from "./support.js";

const LIBRARIES = ["pg", "knex", "kysely", "drizzle", "typeorm"];
const SOUND_ORDERS = 90;
const KILLED_CONNECTIONS = 60;

describe("transactional on PostgreSQL", () => {
  let server;

  function run(program, recipe) {
    const files = {
      "aop.config.json": { open: ["execution(app#*(*))"] },
      "app.js": read(`programs/${program}`),
      "database.js": read(recipe),
      "query.js": read("programs/query.js"),
      "schema.sql": read("programs/schema.sql"),
    };
    const packages = ["pg", "knex", "kysely", "drizzle-orm", "typeorm"];
    return linesOf(databaseProject(files, { packages }).app("app.js", { env: server.env }));
  }

  before(async function () {
    skipWithout(this, "initdb");
    server = await startPostgres();
  });

  after(() => server?.stop());

  for (const library of LIBRARIES) {
    const recipe = `recipes/${library}.js`;

    it(`${library}: leaves exactly the rows of the calls that resolved, and a whole pool`, async () => {
      const { bystanders, ...report } = JSON.parse((await run("orders.js", recipe)).at(-1));
      const resolved = SOUND_ORDERS - bystanders.length;
      expect(report).to.deep.equal({
        resolved,
        rows: 2 * resolved,
        wrong: {},
        leftOpen: 0,
        isPoolWhole: true,
      });
      // Knex can lend a connection that died in COMMIT once more, before it hears of that.
      expect(bystanders.length).to.be.at.most(library === "knex" ? KILLED_CONNECTIONS : 0);
      for (const message of bystanders) expect(message).to.match(/connection/i);
    });

    it(`${library}: has savepoints, new transactions and hooks`, async () => {
      expect(await run("propagation.js", recipe)).to.deep.equal([
        "after commit; after rollback; audit; first; last; sibling",
      ]);
    });
  }

  it("finds the wrong rows of a careless recipe", async () => {
    const { wrong, resolved, rows } = JSON.parse(
      (await run("orders.js", "programs/careless-pg.js")).at(-1),
    );
    expect(wrong).to.deep.equal({ lateQuery: 30, caughtSqlError: 30 });
    expect([resolved, rows]).to.deep.equal([120, 210]);
  });

  it("keeps a callback of pg in its own transaction if it is bound, or made a promise", async () => {
    expect(await run("pg-callbacks.js", "recipes/pg.js")).to.deep.equal([
      "callback: other",
      "bound: own",
      "promise: own",
    ]);
  });
});

describe("the recipes in the manual", () => {
  const page = (name) => fs.readFileSync(path.join(repository, "docs", name), "utf8");
  const block = (name) => `\`\`\`js\n${read(`recipes/${name}.js`)}\`\`\``;

  it("are the code that these tests run", () => {
    for (const library of LIBRARIES) expect(page("transactions.md")).to.include(block(library));
    expect(page("caching.md")).to.include(block("keyv"));
  });
});
