// Weft has to see TypeScript as it is written, and leave type checks to the bundler's own compiler.
import { expect } from "chai";
import { linesOf } from "../../support/project.js";
import { BUNDLERS, COMPANIONS, projectFor } from "./support.js";

const COMPILERS = [
  ["esbuild's own compiler", "esbuild", undefined],
  ["Vite's own compiler", "vite", undefined],
  ["@rollup/plugin-typescript", "rollup", { outDir: "out" }],
  ["ts-loader", "webpack", {}],
  ["ts-loader with transpileOnly", "webpack", { transpileOnly: true }],
];

function typedProject(name) {
  const bundler = BUNDLERS.find(({ tool }) => tool === name);
  return projectFor({ ...bundler, packages: { ...bundler.packages, ...COMPANIONS } }, "typed");
}

describe("Private methods are advised, and trace() finds OpenTelemetry,", () => {
  for (const [title, tool, typescript] of COMPILERS) {
    it(`beside ${title}`, async () => {
      const app = typedProject(tool);
      await linesOf(app.build({ entries: ["src/app.ts"], typescript }));
      // Vite leaves the packages of a server external.
      const running = tool === "vite" ? app.node("out/app.mjs") : app.runAlone();
      expect(await linesOf(running)).to.deep.equal(["42"]);
    });
  }
});

describe("ts-loader", () => {
  it("still reports a wrong type in a woven file", async () => {
    const app = typedProject("webpack");
    app.write({ "src/shop.ts": app.read("src/shop.ts").replace("item.price", "item.cost") });
    const { stderr } = await app.build({ entries: ["src/app.ts"], typescript: {} });
    expect(stderr).to.include("shop.ts(7,17)").and.include("'cost' does not exist");
  });
});
