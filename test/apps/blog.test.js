import { expect } from "chai";
import path from "node:path";
import { exec, linesOf, repository } from "../support/project.js";

const run = (...args) =>
  linesOf(exec(process.execPath, args, { cwd: path.join(repository, "fixtures/blog") }));

describe("the blog's unit tests", () => {
  it("pass under mocha with chai", async () => {
    const mocha = path.join(repository, "node_modules/mocha/bin/mocha.js");
    const lines = await run(
      mocha,
      "--no-config",
      "--reporter",
      "json",
      "--node-option",
      "import=weft-aop/loader",
      "test/post.mocha.mjs",
    );
    expect(JSON.parse(lines.join("\n")).stats).to.include({ passes: 2, failures: 0 });
  });

  it("pass under node --test", async () => {
    expect(
      await run(
        "--import",
        "weft-aop/loader",
        "--test",
        "--test-reporter",
        "tap",
        "test/post.node.js",
      ),
    ).to.include.members(["# pass 2", "# fail 0"]);
  });
});
