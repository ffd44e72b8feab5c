import { expect } from "chai";
import { expectRefusal, linesOf, project } from "../support/project.js";

const FILES = {
  "aspect.mjs":
    'import { advise } from "weft-aop"; advise("execution(one(*))", { around: (call) => call.proceed() + 1 });',
  "esm.mjs": "function one() { return 1; } console.log(one());",
  "commonjs.cjs": "function one() { return 1; } console.log(one());",
  "other.mjs": "console.log(0);",
};

describe("weft-aop/babel", () => {
  it("is a plugin by name, import or require, whose output runs without the loader", async () => {
    const app = project(
      {
        ...FILES,
        "build.js": `
        import fs from "node:fs";
        import { createRequire } from "node:module";
        import babel from "@babel/core";
        import weft from "weft-aop/babel";
        const plugins = { "esm.mjs": weft, "commonjs.cjs": createRequire(import.meta.url)("weft-aop/babel"), "other.mjs": "weft-aop/babel" };
        for (const [file, plugin] of Object.entries(plugins)) fs.writeFileSync("built-" + file, babel.transformFileSync(file, { plugins: [plugin] }).code);`,
        "app.js": 'await import("./built-esm.mjs"); await import("./built-commonjs.cjs");',
      },
      { packages: ["@babel/core"] },
    );
    await linesOf(app.node("build.js"));
    expect(await linesOf(app.node())).to.deep.equal(["2", "2"]);
    expect(await linesOf(app.node("built-commonjs.cjs"))).to.deep.equal(["2"]);
    expect(app.read("built-other.mjs")).to.equal(FILES["other.mjs"]);
  });

  it("follows a pointcut that changes while the tool runs", async () => {
    const app = project(
      {
        ...FILES,
        "build.cjs": `
        const isWoven = () => require("@babel/core").transformFileSync("esm.mjs", { plugins: ["weft-aop/babel"] }).code.includes("$weft");
        console.log(isWoven());
        require("node:fs").writeFileSync("aspect.mjs", "");
        console.log(isWoven());`,
      },
      { packages: ["@babel/core"] },
    );
    expect(await linesOf(app.node("build.cjs"))).to.deep.equal(["true", "false"]);
  });

  it("refuses code that has no file name", () =>
    expectRefusal(
      project(
        {
          "build.cjs":
            'try { require("@babel/core").transformSync("1", { plugins: ["weft-aop/babel"] }); } catch (error) { console.error(error.message); process.exit(1); }',
        },
        { packages: ["@babel/core"] },
      ).node("build.cjs"),
      '"filename" option',
    ));
});
