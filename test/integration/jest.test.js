import { expect } from "chai";
import { createRequire } from "node:module";
import path from "node:path";
import { project, repository } from "../support/project.js";

const require = createRequire(import.meta.url);
const JEST = require.resolve("jest/bin/jest");

function jestProject(files, { plugins = [], jest = {}, type } = {}) {
  const app = project({
    // Weft is linked here, so Jest has to be told to leave it alone as it does an installed
    // package.
    "package.json": {
      type,
      jest: {
        cacheDirectory: "<rootDir>/node_modules/.cache/jest",
        transformIgnorePatterns: [repository],
        ...jest,
      },
    },
    ".babelrc": { plugins: ["weft-aop/babel", ...plugins] },
    ...files,
  });
  const run = (args = [], flags = []) =>
    app.node([...flags, JEST, "--runInBand", "--no-watchman", "--json", ...args]);
  return {
    ...app,
    run,
    /** Checks that this many tests passed, and that Weft had nothing to say. */
    async passes(count, args, flags) {
      const { status, stdout, stderr } = await run(args, flags);
      expect(status, stderr).to.equal(0);
      expect(stderr).to.not.include("weft:");
      const report = JSON.parse(stdout);
      expect(report.numPassedTests).to.equal(count);
      return report;
    },
  };
}

const BROKER = `
  const { rate } = require("./rates");
  class Broker { buy(n) { return n * rate(); } sell(n) { return n; } #fee() { return 1; } fee() { return this.#fee(); } }
  module.exports = { Broker };`;
const RATES = "exports.rate = function rate() { return 10; };";
const adding = (pointcut) =>
  `require("weft-aop").advise(${JSON.stringify(pointcut)}, { around: (call) => call.proceed() + 1 });`;

describe("weft-aop/babel under Jest", function () {
  this.timeout(300_000);

  it("runs docblock and advise aspects, with mocks hoisted and modules reset", () =>
    jestProject({
      "aop.config.json": {
        aspects: ["log.js", "add.js"],
        excludePaths: ["vendor"],
        open: ["execution(*(*))", "call(*.*(*))"],
      },
      "log.js": `
      const { Broker } = require("./broker");
      /** @Aspect */
      class Log {
        seen = [];
        /** @Before("execution(Broker->*(*))") */
        note(call) { this.seen.push(call.getMethod().name, call.getThis() instanceof Broker); }
      }
      module.exports = new Log();`,
      "add.js": adding("execution(*->buy(*))"),
      "broker.js": BROKER,
      "rates.js": RATES,
      "vendor/other.js": "exports.Other = class Other { buy() { return 0; } };",
      "broker.test.js": `
      const { Broker } = require("./broker");
      test("advice", () => {
        expect(new Broker().buy(2)).toBe(21);
        new Broker().fee();
        expect(require("./log").seen).toEqual(["buy", true, "fee", true, "#fee", true]);
      });
      test("scope", () => expect(new (require("./vendor/other").Other)().buy()).toBe(0));
      test("reset", () => {
        jest.resetModules();
        require("./add");
        const Fresh = require("./broker").Broker;
        expect(Fresh).not.toBe(Broker);
        const handle = require("weft-aop").advise("execution(Broker->buy(*))", { around: (call) => call.proceed() * 2, order: -1 });
        expect([new Fresh().buy(1), new Broker().buy(1)]).toEqual([22, 22]);
        handle.remove();
        jest.isolateModules(() => expect(new (require("./broker").Broker)().buy(1)).toBe(11));
      });`,
      "hoisted.test.js": `
      import { jest, test, expect } from "@jest/globals";
      import { Broker } from "./broker";
      jest.mock("./rates", () => { function rate() { return Math.max(100, 1); } return { rate }; });
      test("hoisting", () => expect(new Broker().buy(2)).toBe(201));`,
    }).passes(4));

  it("makes doubles", () =>
    jestProject(
      {
        "aop.config.json": { open: ["execution(Broker->*(*))", "execution(rates#rate(*))"] },
        "broker.js": BROKER,
        "rates.js": RATES,
        "double.test.js": `
      const { clean, double, func } = require("weft-aop/mock");
      afterEach(() => clean());
      test("function", () => {
        func("rates#rate", () => 3);
        expect(new (require("./broker").Broker)().buy(2)).toBe(6);
      });
      test("class", () => {
        const { Broker } = require("./broker");
        const broker = double(Broker, { "#fee": 7 });
        expect(new Broker().fee()).toBe(7);
        broker.verifyInvokedOnce("fee");
      });`,
      },
      { jest: { resetModules: true } },
    ).passes(2));

  const TYPESCRIPT = {
    "tsconfig.json": { compilerOptions: { module: "commonjs", experimentalDecorators: true } },
    "aspect.ts": `
      import { Aspect, Around, type MethodInvocation } from "weft-aop";
      @Aspect export class Loud {
        @Around("execution(private Host->*(*): string)") shout(call: MethodInvocation): string { return call.proceed().toUpperCase(); }
      }`,
    "word.ts": 'export enum Word { Hello = "hello" }',
    "host.ts": `import { Word } from "./word";
      export class Host {
        constructor(private readonly guest: string) {}
        private word(): string { return Word.Hello; }
        greet(): string { return this.word() + " " + this.guest; }
        fail(): never { throw new Error("no"); }
      }`,
    "host.test.ts": `
      import { Host } from "./host";
      jest.mock("./word", () => ({ Word: { Hello: "hi" } }));
      const host: Host = new Host("you");
      test("advice", () => expect(host.greet()).toBe("HI you"));
      test("stack", () => { expect.assertions(1); try { host.fail(); } catch (error) { expect((error as Error).stack).toMatch(/host\\.ts:6:31/); } });`,
  };

  it("runs TypeScript with no other plugin", () => jestProject(TYPESCRIPT).passes(2));

  it("runs TypeScript beside Babel's own plugins", () =>
    jestProject(TYPESCRIPT, {
      plugins: ["typescript", "modules-commonjs"].map((name) =>
        path.join(repository, "node_modules/@babel", `plugin-transform-${name}`),
      ),
    }).passes(2));

  it("runs native ES modules with one line of set-up, and names that line", async () => {
    const files = {
      "aspect.mjs":
        'import { advise } from "weft-aop"; advise("execution(one(*))", { around: () => 2 });',
      "one.js": "export function one() { return 1; }",
      "one.test.js": 'import { one } from "./one.js"; test("advice", () => expect(one()).toBe(2));',
    };
    const flags = ["--experimental-vm-modules"];
    await jestProject(files, {
      type: "module",
      jest: { setupFiles: ["weft-aop/babel/jest-esm"] },
    }).passes(1, [], flags);
    const { stderr } = await jestProject(files, { type: "module" }).run([], flags);
    expect(stderr, stderr).to.include('add "weft-aop/babel/jest-esm" to "setupFiles"');
  });

  for (const extension of ["js", "ts"]) {
    it(`reports the coverage of .${extension} that it would without Weft`, async () => {
      const typed = (text) => (extension === "ts" ? text : "");
      const files = {
        [`lib.${extension}`]: `import path from "node:path";
          export const half = (n${typed(": number")}) => n / 2;
          export const name = (file${typed(": string")}) => {
            const base = path.basename(file) || fallback;
            return Number.isNaN(base) ? new Date() : base;
          };
          export class Counter {
            count${typed(": number")} = 0;
            next = () => ++this.count;
            add(n = 1)${typed(": void")} {
              if (n < 0) throw new RangeError("negative");
              [n].forEach((step) => { this.count += step; });
              Object.keys(this).length;
            }
            unused() {
              console.log("never");
            }
            /* istanbul ignore next */
            ignored() { return 1; }
          }
          export function* each() { yield 1; }
          export const repo = { find({ id } = {}, limit = id) { return limit; } };
          export const first = ([item] = []) => item;`,
        "lib.test.js":
          'import { Counter, each, name, repo } from "./lib"; test("some", () => { new Counter().add(); name("a"); [...each()]; repo.find(undefined, 1); });',
      };
      const babel = (name) =>
        path.join(repository, "node_modules/@babel", `plugin-transform-${name}`);
      const coverageOf = async (app) => {
        const { statementMap, s, fnMap, f, branchMap, b } = (
          await app.passes(1, ["--coverage", "--coverageReporters=none"])
        ).coverageMap[app.path(`lib.${extension}`)];
        const counts = (map, hits) =>
          Object.entries(map)
            .map(([id, item]) => `${(item.decl ?? item.loc ?? item).start.line}: ${hits[id]}`)
            .sort();
        return {
          statements: counts(statementMap, s),
          functions: counts(fnMap, f),
          branches: counts(branchMap, b),
        };
      };
      const open = [
        "execution(*(*)) || execution(*.*(*)) || call(*.*(*)) || initialization(*) || access(*.*)",
      ];
      const woven = await coverageOf(jestProject({ ...files, "aop.config.json": { open } }));
      expect(woven).to.deep.equal(
        await coverageOf(
          jestProject({
            ...files,
            ".babelrc": { plugins: [babel("typescript"), babel("modules-commonjs")] },
          }),
        ),
      );
      expect(woven.statements).to.include("16: 0");
    });
  }

  it("sees a changed pointcut through Jest's transform cache", async () => {
    const app = jestProject({
      "aspect.js": adding("execution(Nothing->buy(*))"),
      "broker.js": BROKER,
      "rates.js": RATES,
      "sell.test.js":
        'test("sell", () => expect(new (require("./broker").Broker)().sell(1)).toBe(require("./expected.json")));',
      "expected.json": 1,
    });
    await app.passes(1);
    app.write({ "aspect.js": adding("execution(Broker->sell(*))"), "expected.json": 2 });
    await app.passes(1);
  });

  it("weaves a package once Jest transforms it, and warns until then", async () => {
    const files = {
      ".babelrc": null,
      "babel.config.json": { plugins: ["weft-aop/babel"] },
      "aop.config.json": { aspects: ["aspect.js"], includePaths: ["node_modules/rates"] },
      "aspect.js": adding("execution(rate(*))"),
      "node_modules/rates/index.js": RATES,
      "rate.test.js":
        'const { rate } = require("rates"); test("rate", () => expect(rate()).toBe(11));',
    };
    await jestProject(files, { jest: { setupFiles: ["weft-aop/babel/register"] } }).passes(1);
    const { stderr } = await jestProject(files, {
      jest: { transformIgnorePatterns: [repository, "/node_modules/"] },
    }).run();
    expect(stderr).to.include("weft: warning: no advice ran in node_modules/rates/index.js");
  });

  it("fails the run on a bad pointcut", async () => {
    const { status, stderr } = await jestProject({
      "aspect.js": adding("execution(Broker->"),
      "a.test.js": 'test("a", () => {});',
    }).run();
    expect(status).to.equal(1);
    expect(stderr).to.include("aspect.js:1");
  });
});
