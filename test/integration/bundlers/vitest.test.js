import { expect } from "chai";
import { describeFor, projectFor, VITESTS } from "./support.js";

const VITEST = "node_modules/vitest/vitest.mjs";
const ROUNDING = {
  "node_modules/rounding/package.json": { type: "module", main: "index.js" },
  "node_modules/rounding/index.js": "export function round(x) { return Math.round(x); }",
};

const SIMPLE = {
  "vitest.config.js": `import weft from "weft-aop/vite"; export default { plugins: [weft()] };`,
  "price.js": "export const price = () => 100; export const fee = () => 5;",
};
const doubling = (name) =>
  `import { advise } from "weft-aop";
  advise("execution(${name}(*))", { around: (call) => call.proceed() * 2 });`;

async function expectPasses(running, count) {
  const { status, stdout, stderr } = await running;
  expect(stderr).to.equal("");
  expect(stdout).to.match(new RegExp(`Tests +${count} passed \\(${count}\\)`));
  expect(status).to.equal(0);
}

describe("Vitest's plugin", () => {
  for (const version of VITESTS) {
    describeFor(version, () => {
      let app;
      const run = (args, env) => app.exec([VITEST, "run", "--maxWorkers=1", ...args], env);

      before(() => {
        app = projectFor(version, "vitest");
        app.write(ROUNDING);
      });

      for (const pool of ["forks", "threads"]) {
        it(`runs aspects, doubles and vi.mock in ${pool}`, () =>
          expectPasses(run([`--pool=${pool}`]), 7));

        // Without isolation Vitest's own mocks reach only the modules that have not been loaded.
        it(`starts each file right in ${pool} without isolation`, () =>
          expectPasses(run([`--pool=${pool}`, "--no-isolate", "advice", "double"]), 5));
      }

      for (const provider of ["v8", "istanbul"]) {
        it(`leaves the coverage of ${provider} as it is unwoven`, async () => {
          async function measure(env) {
            await expectPasses(
              run(["covered", `--coverage`, `--coverage.provider=${provider}`], env),
              1,
            );
            return JSON.parse(app.read("coverage/coverage-summary.json"));
          }
          const unwoven = await measure({ UNWOVEN: "1" });
          expect(unwoven.total.functions.pct).to.be.within(50, 90);
          expect(await measure()).to.deep.equal(unwoven);
        });
      }

      it("names a file that require() loads unwoven, and leaves it to the loader", async () => {
        const mixed = projectFor(version, {
          ...SIMPLE,
          "aspect.js": doubling("price"),
          "price.cjs": "exports.price = function price() { return 100; };",
          "a.test.js": `import { it } from "vitest";
            import { price } from "./price.js";
            it("prints", () => console.log("prices", price(), require("./price.cjs").price()));`,
        });
        const alone = await mixed.exec([VITEST, "run"]);
        expect(alone.stdout).to.include("prices 200 100");
        expect(alone.stderr).to.include("no advice ran in price.cjs");

        const both = await mixed.exec([VITEST, "run", "--execArgv=--import=weft-aop/loader"]);
        expect(both.stdout).to.include("prices 200 200");
        expect(both.stderr).to.equal("");
      });

      it("runs the tests again when an aspect or the configuration changes", async () => {
        const watched = projectFor(version, {
          ...SIMPLE,
          "aspect.js": doubling("price"),
          "other.js": doubling("*"),
          "a.test.js": `import { it } from "vitest";
            import { fee, price } from "./price.js";
            it("prints", () => console.log("prices", price(), fee()));`,
        });
        const vitest = watched.start([VITEST, "--watch"]);
        try {
          await vitest.next(/prices 200 5[^]*Waiting for file changes/);
          watched.write({ "aspect.js": doubling("fee") });
          await vitest.next(/prices 100 10[^]*Waiting for file changes/);
          watched.write({ "aop.config.json": { aspects: ["other.js"] } });
          await vitest.next(/prices 200 10/);
        } finally {
          vitest.stop();
        }
      });
    });
  }
});
