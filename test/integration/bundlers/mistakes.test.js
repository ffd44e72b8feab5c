// What a build has to refuse or to warn of.
import { expect } from "chai";
import { expectRefusal, linesOf } from "../../support/project.js";
import { BUNDLERS, describeFor, projectFor } from "./support.js";

const APP = "function price() { return 100; }\nconsole.log(price());";
const DOUBLING = `import { advise } from "weft-aop";
  advise("execution(price(*))", { around: (call) => call.proceed() * 2 });`;

const rule = (tag) => `/** @Aspect */
  export class Rules {
    /** @${tag}("execution(price(*))") */
    noPrices = "Ask the catalogue";
  }`;

const STRAY_TAG = {
  "aspect.js": DOUBLING,
  "app.js": `/** @Aspect */\nexport class Unlisted {}\n${APP}`,
};

const PACKAGE = {
  "aop.config.json": { aspects: ["aspect.js"], includePaths: ["node_modules/prices"] },
  "aspect.js": DOUBLING,
  "app.js": `import { price } from "prices"; console.log(price());`,
  "node_modules/prices/package.json": { name: "prices", type: "module", main: "index.js" },
  "node_modules/prices/index.js": "export function price() { return 100; }",
};

async function expectWarning(running, text) {
  const { status, stderr } = await running;
  expect(stderr).to.include(text);
  expect(status).to.equal(0);
}

describe("A build", () => {
  for (const bundler of BUNDLERS) {
    describeFor(bundler, () => {
      const build = (files, settings = {}) => projectFor(bundler, files).build(settings);

      it("fails on a declared error", () =>
        expectRefusal(
          build({ "aspect.js": rule("DeclareError"), "app.js": APP }),
          "app.js:1: Ask the catalogue",
        ));

      it("warns of a finding, from the cache too, and fails on it under strict", async () => {
        const app = projectFor(bundler, STRAY_TAG);
        await expectWarning(app.build({}), "app.js:");
        await expectWarning(app.build({}), "Unlisted");
        app.write({ "aop.config.json": { aspects: ["aspect.js"], strict: true } });
        await expectRefusal(app.build({}), "Unlisted", '"strict" is on');
      });

      it("weaves a package in scope, and warns if it is external", async () => {
        const app = projectFor(bundler, PACKAGE);
        await linesOf(app.build({}));
        expect(await linesOf(app.runAlone())).to.deep.equal(["200"]);
        await expectWarning(app.build({ external: ["prices"] }), '"prices" is in scope');
      });

      it("takes another configuration, and holds a file out of scope to weft-aop/required", async () => {
        const app = projectFor(bundler, {
          "aspect.js": DOUBLING,
          "app.js": `import "weft-aop/required";\n${APP}`,
          "other.json": { aspects: ["aspect.js"], excludePaths: ["app.js"] },
        });
        await linesOf(app.build({ plugin: { config: "other.json" } }));
        await expectRefusal(app.runAlone(), "Weft did not weave it");
      });

      // Rollup does not know where its output will run.
      if (bundler.tool === "rollup") return;
      it("refuses a browser", () =>
        expectRefusal(
          build({ "aspect.js": DOUBLING, "app.js": APP }, { browser: true }),
          "this build is for a browser",
        ));
    });
  }

  describe("of any bundler", () => {
    const [esbuild] = BUNDLERS;
    const FILES = { "aspect.js": DOUBLING, "app.js": APP };

    it("refuses an option that it does not know, and a missing configuration", async () => {
      const app = projectFor(esbuild, FILES);
      await expectRefusal(app.build({ plugin: { aspects: [] } }), "The only option");
      await expectRefusal(app.build({ plugin: { config: "no.json" } }), "no.json, which is not");
    });

    it("leaves the entries that weft build made", async () => {
      const app = projectFor(esbuild, { "aspect.js": DOUBLING, "app.ts": APP });

      expect((await app.weft("build")).status).to.equal(0);
      await linesOf(app.build({ entries: ["app.ts"] }));
      const prebuilt = app.app("app.ts", { env: { WEFT_PREBUILT: "1" } });
      expect(await linesOf(prebuilt)).to.deep.equal(["200"]);
    });

    it("makes bundles that keep their advice apart in one process", async () => {
      const app = projectFor(esbuild, {
        ...FILES,
        "tripling.js": DOUBLING.replace("* 2", "* 3"),
        "other.json": { aspects: ["tripling.js"] },
        "both.js": `await import("./out/app.mjs"); await import("./other/app.mjs");`,
      });
      await linesOf(app.build({}, { out: "other", plugin: { config: "other.json" } }));
      expect(await linesOf(app.node("both.js"))).to.deep.equal(["200", "300"]);
    });

    it("serves doubles, live reflection and later advice on what is open", async () => {
      const app = projectFor(esbuild, "live");
      await linesOf(app.build({ minify: true }));
      expect(await linesOf(app.runAlone())).to.deep.equal([
        "1 instance",
        "advised 100",
        "advised 5",
        "reflectFile reads source files",
      ]);
    });

    it("names a file that another plugin of esbuild took", async () => {
      const app = projectFor(esbuild, {
        ...FILES,
        "first.js": `import { build } from "esbuild";
          import weft from "weft-aop/esbuild";
          const load = () => ({ contents: ${JSON.stringify(APP)} });
          const other = { name: "other", setup: (it) => it.onLoad({ filter: /app/ }, load) };
          const settings = { bundle: true, platform: "node", outdir: "out" };
          await build({ ...settings, entryPoints: ["app.js"], plugins: [other, weft()] });`,
      });
      await expectWarning(app.node("first.js"), "app.js: another plugin loaded this file");
    });
  });
});
