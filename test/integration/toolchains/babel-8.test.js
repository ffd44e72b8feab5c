import { expect } from "chai";
import { exec, linesOf } from "../../support/project.js";
import { copyOf, describeOnNewerNode, dividingBy, NEWER_NODE } from "./support.js";

describeOnNewerNode("weft-aop/babel under Babel 8", () => {
  const files = {
    "aop.config.json": { aspects: ["aspect.ts"] },
    "aspect.ts": `${dividingBy("Divisor.Half")} enum Divisor { Half = 2 }`,
    "app.js": `import { format } from "node:util";
      function price(base = 100) { return base; }
      import("node:path").then(() => console.log(format(price())));`,
    "typed.ts": "export function price(): number { return 60; } console.log(price());",
  };

  for (const [caller, extension] of [
    ["script", "js"],
    ["babel-jest", "cjs"],
  ]) {
    it(`weaves JavaScript and TypeScript into .${extension} files`, async () => {
      const app = copyOf("tools", files, ["babel8"]);
      const node = (...args) => linesOf(exec(NEWER_NODE, args, { cwd: app.dir }));
      await node("babel-build.js", caller, "app.js", "typed.ts");
      expect(await node(`app.out.${extension}`)).to.deep.equal(["50"]);
      expect(await node(`typed.out.${extension}`)).to.deep.equal(["30"]);
    });
  }
});
