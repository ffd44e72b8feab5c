import { expect } from "chai";
import fs from "node:fs";
import { linesOf, passThrough, project } from "../support/project.js";

describe("typescript.js", function () {
  this.timeout(600_000);

  it("transpiles as before with every function advised, cold and from a build", async () => {
    const app = project(
      {
        "aop.config.json": {
          aspects: ["aspect.js"],
          includePaths: ["node_modules/typescript/lib/typescript.js"],
        },
        "aspect.js": passThrough(),
        "app.js": `
        import ts from "typescript";
        const source = "enum Colour { Red } export class Box<T> { constructor(private value: T) {} async *all() { yield this.value ?? Colour.Red; } }";
        console.log(ts.transpileModule(source, { compilerOptions: { target: "es2017", module: "commonjs" } }).outputText);
      `,
      },
      { packages: ["typescript"] },
    );
    expect(fs.statSync(app.path("node_modules/typescript/lib/typescript.js")).size).to.be.above(
      8e6,
    );

    const plain = await linesOf(app.node());
    expect(plain.join("\n")).to.include("exports.Box = Box");
    expect(await linesOf(app.app())).to.deep.equal(plain);
    expect(JSON.parse(app.read("fired.json")).execution).to.be.above(10_000);

    const [summary] = await linesOf(app.weft("build"));
    expect(Number(/(\d+) join points/.exec(summary)[1])).to.be.above(10_000);
    expect(await linesOf(app.app("app.js", { env: { WEFT_PREBUILT: "1" } }))).to.deep.equal(plain);
  });
});
