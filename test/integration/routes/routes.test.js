// Runs the recipes of docs/frameworks.md, as they are printed there, against the real frameworks.
import { expect } from "chai";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { exec, linesOf, project, repository } from "../../support/project.js";

const here = fileURLToPath(new URL(".", import.meta.url));
const manual = fs.readFileSync(path.join(repository, "docs/frameworks.md"), "utf8");
const NODES = [process.execPath, ...(process.env.WEFT_TEST_NODES?.split(":") ?? [])];

/** The application, with the aspect that the manual heads with that file name. */
function withRecipe(file) {
  const block = manual.split("```").find((text) => text.startsWith(`js\n// ${file}\n`));
  const app = project({ "aspect.js": block.slice("js\n".length) });
  fs.cpSync(path.join(here, "app"), app.dir, { recursive: true });
  for (const name of ["express", "fastify", "koa", "@koa/router", "@trpc/server"])
    app.link(`node_modules/${name}`, path.join(here, "node_modules", name));
  return app;
}

async function expectOnEveryNode({ dir }, args, expected) {
  for (const node of NODES) {
    const lines = await linesOf(exec(node, ["--import", "weft-aop/loader", ...args], { cwd: dir }));
    const untimed = lines.map((line) => line.replace(/\d+\.\d ms$/, "timed"));
    expect(untimed, node).to.deep.equal(expected);
  }
}

describe("the recipes for routes", function () {
  this.timeout(120_000);

  for (const framework of ["express", "fastify", "koa"]) {
    it(`time and guard every route of ${framework} by its path`, () =>
      expectOnEveryNode(
        withRecipe("aspects/routes.js"),
        ["serve.js", framework, "GET /tags", "POST /admin/wipe", "POST /admin/wipe admin"],
        ["GET /tags timed", "[A]", "403", "POST /admin/wipe timed", "wiped"],
      ));
  }

  it("guard a wrapped controller by the path that it is mounted at", () =>
    expectOnEveryNode(
      withRecipe("aspects/controllers.js"),
      ["serve.js", "express", "POST /admin/users/7", "POST /admin/users/7 admin"],
      ["403", "removed 7"],
    ));

  it("name and guard the procedures of tRPC, and leave its validators alone", () =>
    expectOnEveryNode(
      withRecipe("aspects/procedures.js"),
      ["trpc.ts"],
      ["list", "[ 'ada' ]", "remove", "Forbidden", "remove", "removed 2"],
    ));

  it("are what the command lists and checks", async () => {
    const app = withRecipe("aspects/routes.js");
    const listed = (await linesOf(app.weft(["list"]))).join("\n");
    expect(listed.match(/routes\/\w+\.js:\d+/g)).to.include.members([
      "routes/express.js:5",
      "routes/fastify.js:7",
      "routes/koa.js:8",
    ]);
    expect((await linesOf(app.weft(["check"]))).at(-1)).to.include("no problems");
  });
});
