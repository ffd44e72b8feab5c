import { expect } from "chai";
import { repository } from "../../support/project.js";
import { copyOf, installed } from "./support.js";

const PACKAGES = ["ts-jest", "@swc/jest", "typescript", "@types/jest", "@types/node"];

/** Runs share Jest's cache only if all of them have these flags. */
const COVERAGE = ["--coverage", "--coverageReporters=none"];

function jestProject(transformer, files = {}) {
  const jest = {
    cacheDirectory: "<rootDir>/node_modules/.cache/jest",
    // Weft is linked here, so Jest has to be told to leave it alone.
    transformIgnorePatterns: [repository],
    transform: { "\\.ts$": transformer },
  };
  const app = copyOf("shop", { "package.json": { jest }, ...files }, PACKAGES);
  const run = (args = [], env) =>
    app.node([installed("jest/bin/jest.js"), "-i", "--no-watchman", "--json", ...args], { env });
  async function passes(count, args, env) {
    const { status, stdout, stderr } = await run(args, env);
    expect(status, stderr).to.equal(0);
    expect(stderr).to.not.include("weft:");
    const report = JSON.parse(stdout);
    expect(report.numPassedTests).to.equal(count);
    return report;
  }
  return { ...app, run, passes };
}

const edit = (app, file, from, to) => app.write({ [file]: app.read(file).replace(from, to) });

function linesCounted({ coverageMap }, file) {
  const { statementMap, s: counts } = coverageMap[file];
  return Object.keys(counts)
    .filter((id) => counts[id] > 0)
    .map((id) => statementMap[id].start.line);
}

for (const transformer of ["ts-jest", ["@swc/jest", { jsc: { target: "es2022" } }]]) {
  describe(`weft-aop/jest in front of ${[transformer].flat()[0]}`, function () {
    this.timeout(300_000);
    let app;
    before(() => (app = jestProject(["weft-aop/jest", { transformer }])));

    it("runs advice by tags and types, hoists mocks, and covers the source's lines", async () => {
      const report = await app.passes(3, COVERAGE);
      expect(linesCounted(report, app.path("src/shop.ts"))).to.deep.equal([10, 14, 18, 22]);
      expect(linesCounted(report, app.path("src/prices.ts"))).to.include(6);
    });

    it("notices a change in a file that a woven one was compiled from", async () => {
      edit(app, "src/prices.ts", "100", "60");
      await app.passes(2, ["advice", ...COVERAGE], { PRICE: "30" });
    });

    if (transformer !== "ts-jest") return;
    it("still reports a wrong type in a woven file", async () => {
      edit(app, "src/shop.ts", "price(): number", "price(): boolean");
      const { status, stderr } = await app.run(["advice", ...COVERAGE]);
      expect(status).to.equal(1);
      expect(stderr).to.match(/shop\.ts.*10.*TS2322/);
    });
  });
}

describe("weft-aop/jest, given wrong options", () => {
  for (const [options, message] of [
    [{ transformer: "ts-jets" }, 'cannot find the transformer "ts-jets"'],
    [{ diagnostics: false }, 'The only option of weft-aop/jest is "transformer"'],
  ]) {
    it(`refuses ${JSON.stringify(options)}`, async () => {
      const { status, stderr } = await jestProject(["weft-aop/jest", options]).run(["advice"]);
      expect(status).to.equal(1);
      expect(stderr).to.include(message);
    });
  }
});

describe("weft-aop/babel under Jest", function () {
  this.timeout(300_000);

  it("notices a change in what a nested tsconfig.json extends", async () => {
    const defining = (useDefineForClassFields) => ({
      "settings/base.json": { compilerOptions: { useDefineForClassFields } },
    });
    const app = jestProject("babel-jest", {
      ".babelrc": { plugins: ["weft-aop/babel"] },
      ...defining(true),
      "src/inner/tsconfig.json": { extends: "../../settings/base.json" },
      "src/inner/fields.spec.ts": `class Item { name?: string }
        test("fields", () => expect(Object.keys(new Item()).join()).toBe(process.env.KEYS));`,
    });
    await app.passes(3, ["fields", "advice"], { KEYS: "name" });
    app.write(defining(false));
    await app.passes(1, ["fields"], { KEYS: "" });
  });
});
