import { expect } from "chai";
import { weave } from "../../dist/compiler/index.js";
import { linesOf, project } from "../support/project.js";

describe("the output of weave()", () => {
  it("runs without the loader once weft-aop is imported, as ESM, CommonJS and compiled TypeScript", async () => {
    const pointcuts = ["execution(value(*))"];
    const app = project({
      "a.js": weave("export function value() { return 1; }", { pointcuts }).code,
      "b.cjs": weave("exports.value = function () { return 2; };", { pointcuts, filename: "b.cjs" })
        .code,
      "c.cjs": weave("export function value(): number { return 3; }", {
        pointcuts,
        filename: "c.ts",
        format: "commonjs",
      }).code,
      "app.js": `
        import { createRequire } from "node:module";
        import { advise } from "weft-aop";
        import { weave } from "weft-aop/compiler";
        import * as a from "./a.js";
        import * as b from "./b.cjs";
        import * as c from "./c.cjs";
        const values = () => [a, b, c].map(({ value }) => value()).join(" ");
        console.log(values());
        advise("execution(value(*))", { around: (call) => 10 * call.proceed() });
        console.log(values());
        console.log(String(createRequire(import.meta.url)("weft-aop/compiler").weave === weave));
      `,
    });
    expect(await linesOf(app.node())).to.deep.equal(["1 2 3", "10 20 30", "true"]);
  });
});
