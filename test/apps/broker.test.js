import { expect } from "chai";
import fs from "node:fs";
import path from "node:path";
import { exec, linesOf, repository } from "../support/project.js";

describe("the broker example", () => {
  it("logs each trade and gives the discount, when run as npm start runs it", async () => {
    const [, ...args] = JSON.parse(
      fs.readFileSync(path.join(repository, "package.json"), "utf8"),
    ).scripts.start.split(" ");
    expect(await linesOf(exec(process.execPath, args, { cwd: repository }))).to.deep.equal([
      "Ada calls buy(ACME, 100, 5)",
      "cost: 500",
      "Grace calls buy(ACME, 100, 5)",
      "cost: 400",
      "Grace calls sell(ACME, 50, 6)",
      "income: 300",
    ]);
  });

  it("does neither without the loader", async () => {
    expect(
      await linesOf(exec(process.execPath, ["fixtures/broker/app.js"], { cwd: repository })),
    ).to.deep.equal(["cost: 500", "cost: 500", "income: 300"]);
  });
});
