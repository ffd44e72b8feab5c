import { expect } from "chai";
import { linesOf, project } from "../support/project.js";

describe("under mocha, which tries require before import", () => {
  for (const [type, extension] of [
    ["module", "js"],
    ["module", "ts"],
    [undefined, "js"],
  ]) {
    it(`weaves what a .${extension} test imports, in a package of type ${type ?? "none"}`, async () => {
      const app = project(
        {
          "package.json": { type },
          "aspect.mjs":
            'import { advise } from "weft-aop"; advise("execution(one(*))", { around: () => 2 });',
          "one.mjs": "export function one() { return 1; }",
          [`test/one.${extension}`]:
            'import { one } from "../one.mjs"; it("runs", () => console.log("got", one()));',
        },
        { packages: ["mocha"] },
      );
      // Node itself remarks on a module in a package with no type.
      const run = app.app([
        "--disable-warning=MODULE_TYPELESS_PACKAGE_JSON",
        "node_modules/mocha/bin/mocha.js",
        `test/one.${extension}`,
      ]);
      expect(await linesOf(run)).to.include("got 2");
    });
  }
});
