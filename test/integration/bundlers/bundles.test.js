// Each bundle is copied to an empty folder and run there.
import { expect } from "chai";
import { linesOf } from "../../support/project.js";
import { BUNDLERS, describeFor, OTHER_VERSIONS, projectFor } from "./support.js";

const SHOP = [
  "loading ./rate.cjs",
  "[ada calls store]",
  "placed",
  "saved in a transaction printed ADA",
  "checked",
  "remembered",
  "new Money",
  "new Coupon",
  "2",
  "50 advised 2",
  "connected at attempt 3",
  "loading ./lazy.js",
  "hello!",
  "[bob calls refuse]",
  "orders.ts:15:11 main.js:28",
];

const FORMS = [
  { format: "esm", minify: false, out: "esm" },
  { format: "esm", minify: true, out: "esm-minified" },
  { format: "cjs", minify: false, out: "cjs" },
  { format: "cjs", minify: true, out: "cjs-minified" },
];

const mainOf = ({ out, format }) => `${out}/main.${format === "cjs" ? "cjs" : "mjs"}`;

describe("A bundle", () => {
  it("is held to what the program prints under the loader", async () => {
    const shop = projectFor(BUNDLERS[0], "shop");
    expect(await linesOf(shop.app("src/main.js"))).to.deep.equal(SHOP);
  });

  for (const bundler of [...BUNDLERS, ...OTHER_VERSIONS]) {
    describeFor(bundler, () => {
      const forms = BUNDLERS.includes(bundler) ? FORMS : FORMS.slice(1, 3);
      let shop;

      before(async () => {
        shop = projectFor(bundler, "shop");
        const common = { entries: ["src/main.js"], external: ["weft-aop"] };
        await linesOf(shop.build(...forms.map((form) => ({ ...common, ...form }))));
      });

      for (const form of forms) {
        it(`runs its advice alone, as ${form.out}`, async () => {
          expect(await linesOf(shop.runAlone(mainOf(form)))).to.deep.equal(SHOP);
        });
      }

      it("has no compiler in it, and no path of this machine", () => {
        const code = shop.read(mainOf(FORMS[1]));
        for (const text of ["@babel/", "typescript", "readFileSync", shop.dir])
          expect(code.includes(text), text).to.equal(false);
        expect(code.length).to.be.below(120_000);
      });

      it("has its advice in force before any chunk runs, after an aspect's await", async () => {
        const split = projectFor(bundler, "split");
        await linesOf(split.build({ entries: ["first.js", "second.js"], split: true }));
        expect(await linesOf(split.runAlone("out/first.mjs"))).to.deep.equal([
          "first <shared!> setting!",
          "later <shared!> setting!",
        ]);
        expect(await linesOf(split.runAlone("out/second.mjs"))).to.deep.equal([
          "second <shared!> true",
        ]);
      });
    });
  }
});
