import { expect } from "chai";
import path from "node:path";
import { exec, linesOf } from "../../support/project.js";
import { copyOf, describeOnNewerNode, installed, NEWER_NODE } from "./support.js";

const PACKAGES = ["@nestjs", "@swc", "@types/node", "typescript", "reflect-metadata", "rxjs"];

for (const [builder, type] of [
  ["tsc", "module"],
  ["swc", "commonjs"],
]) {
  describeOnNewerNode(`Nest's command with ${builder}`, function () {
    this.timeout(300_000);
    let app;
    before(() => (app = copyOf("nest", { "package.json": { type } }, PACKAGES)));

    function node(...args) {
      const PATH = path.dirname(NEWER_NODE) + path.delimiter + process.env.PATH;
      return exec(NEWER_NODE, args, { cwd: app.dir, env: { PATH } });
    }
    async function nest(...args) {
      const command = installed("@nestjs/cli/bin/nest.js");
      const { status, stdout, stderr } = await node(command, ...args, "--builder", builder);
      expect(status, stdout + stderr).to.equal(0);
      expect(stderr).to.not.include("weft:");
      return stdout;
    }

    it("runs advice under nest start", async () => {
      expect(await nest("start", "--exec", "node --import weft-aop/loader")).to.include("50 EACH");
    });

    it("runs advice in what nest build made", async () => {
      await nest("build");
      const lines = await linesOf(node("--import", "weft-aop/loader", "dist/main.js"));
      expect(lines).to.deep.equal(["50 EACH"]);
    });
  });
}
