import { expect } from "chai";
import fs from "node:fs";
import { IN_SERVICES, QUIET, TAGGED } from "../programs/silence/shapes.js";
import { project } from "../support/project.js";

const shapes = [TAGGED, IN_SERVICES, { quiet: QUIET }]
  .flatMap(Object.entries)
  .flatMap(([outcome, list]) => list.map((shape) => ({ outcome, shape })))
  .map(({ outcome, shape }, index) => {
    const { extension = "js", text = shape } = shape;
    return { outcome, text, file: `shapes/${index}.${extension}` };
  });

const FILES = {
  "aspect.js": `
    import { advise } from "weft-aop";
    const deny = { before() { throw new Error("denied"); } };
    advise("@execution(AdminOnly)", deny);
    advise("execution(*Service->*(*))", deny);`,
  "base.js": `
    export class Guarded { /** @AdminOnly */ purge() {} }
    export class Crud { purge() { ran(); } }`,
  "app.js": fs.readFileSync(new URL("../programs/silence/run-shapes.js", import.meta.url)),
  ...Object.fromEntries(shapes.map(({ file, text }) => [file, text])),
};

describe("everyday ways to write a guarded function", () => {
  let cold;
  let warm;
  let problems;
  before(async function () {
    this.timeout(120_000);
    const app = project(FILES);
    cold = await app.app();
    expect(cold.status, cold.stderr).to.equal(0);
    warm = await app.app();
    ({ problems } = JSON.parse((await app.weft(["check", "--json"])).stdout));
  });

  for (const { outcome, text, file } of shapes) {
    it(`${outcome}: ${JSON.stringify(text)}`, () => {
      const isReported = outcome !== "advised" && outcome !== "quiet";
      const codes = problems.filter((problem) => problem.file === file).map(({ code }) => code);
      expect(codes).to.deep.equal(isReported ? [outcome] : []);
      expect(JSON.parse(cold.stdout).includes(file), "ran").to.equal(outcome !== "advised");
      const isForLoader = isReported && outcome !== "passed-by" && !text.includes("base.js");
      expect(cold.stderr.includes(`${file}:`), "the loader warned").to.equal(isForLoader);
    });
  }

  it("says the same on a warm start", () => {
    expect(warm).to.deep.equal(cold);
  });
});
