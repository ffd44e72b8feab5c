// Set WEFT_SEED and WEFT_RUNS to search further than CI does.
import { expect } from "chai";
import fc from "fast-check";
import { weave } from "../../dist/compiler/index.js";
import { programs } from "../support/programs.js";
import { EVERYTHING, linesOf, passThrough, project } from "../support/project.js";

const settings = {
  seed: Number(process.env.WEFT_SEED ?? 20261219),
  numRuns: Number(process.env.WEFT_RUNS ?? 300),
};

const DRIVER = `
  const { inspect } = require("node:util");
  const Module = require("node:module"), fs = require("node:fs");
  (async () => {
    for (let i = 0; fs.existsSync(i + ".cjs"); i++) {
      const seen = [];
      globalThis.log = (...values) => void seen.push(inspect(values, { breakLength: Infinity }));
      for (const call of new Module()._compile(fs.readFileSync(i + ".cjs", "utf8"), require.resolve("./" + i + ".cjs"))) {
        try {
          const result = call();
          log("called");
          if (!result?.next) log(await result);
          else for (const step of ["next", "next", "return", "next"]) log(await result[step](step));
        } catch (error) {
          log(error.name, error instanceof ReferenceError || error.message);
        }
      }
      console.log(seen.join());
    }
  })();`;

describe("generated programs", () => {
  it("behave alike plain, under Around, under Before and only opened", async () => {
    const sample = fc.sample(programs, settings);
    const config = { excludePaths: ["driver.cjs"], cacheDir: false };
    const files = {
      ...Object.fromEntries(sample.map((text, i) => [`${i}.cjs`, text])),
      "driver.cjs": DRIVER,
    };
    const advised = project({
      ...files,
      "aop.config.json": { ...config, aspects: ["aspect.mjs"] },
      "aspect.mjs": passThrough(EVERYTHING),
    });
    const watched = project({
      ...files,
      "aop.config.json": { ...config, aspects: ["aspect.mjs"] },
      "aspect.mjs": `import { advise } from "weft-aop";
        advise("${EVERYTHING}", { before: (call) => void call.getArguments() });`,
    });
    const opened = project({ ...files, "aop.config.json": { ...config, open: [EVERYTHING] } });
    const [plain, ...woven] = await Promise.all(
      [
        advised.node("driver.cjs"),
        ...[advised, watched, opened].map(({ app }) => app("driver.cjs")),
      ].map(linesOf),
    );

    expect(plain).to.have.length(sample.length);
    for (const lines of woven)
      sample.forEach((text, i) => expect(lines[i], text).to.equal(plain[i]));
    expect(JSON.parse(advised.read("fired.json")).execution).to.be.above(sample.length);
  });

  it("are the same woven twice as woven once, and keep every line where it was", () => {
    fc.assert(
      fc.property(programs, (text) => {
        const options = { filename: "program.cjs", pointcuts: [EVERYTHING] };
        const { code } = weave(text, options);
        expect(code).to.not.equal(text);
        expect(weave(code, options).code).to.equal(code);
        expect(code.slice(0, code.indexOf("\n// Woven by Weft")).split("\n")).to.have.length(
          text.split("\n").length,
        );
      }),
      { ...settings, numRuns: Math.ceil(settings.numRuns / 3) },
    );
  });
});
