import { expect } from "chai";
import { createRequire } from "node:module";
import { install } from "../../support/deployment.js";
import { emptyFolder, exec, expectRefusal, linesOf, repository } from "../../support/project.js";
import { copyOf, dividingBy, nativeBinary } from "./support.js";

const ADVISED = ["50 EACH tag,types"];
const MODULE = { "package.json": { type: "module" }, "tsconfig.json": {} };

describe("Deno", () => {
  const env = { DENO_NO_UPDATE_CHECK: "1", DENO_DIR: emptyFolder("deno") };
  const flags = [
    "run",
    "-A",
    "--cached-only",
    "--preload",
    "./node_modules/weft-aop/bin/loader.js",
  ];
  const start = ({ dir }, file) =>
    exec(nativeBinary("@deno", "deno"), [...flags, file], { cwd: dir, env });
  const deno = (app, file) => linesOf(start(app, file));
  let app;
  before(() => (app = install(copyOf("shop", MODULE))));

  it("runs advice in TypeScript, cold and warm", async () => {
    expect(await deno(app, "src/main.ts")).to.deep.equal(ADVISED);
    expect(await deno(app, "src/main.ts")).to.deep.equal(ADVISED);
  });

  it("runs advice in ES modules and CommonJS", async () => {
    app.write({
      "aop.config.json": { aspects: ["aspect.js"] },
      "aspect.js": dividingBy(2),
      "other.cjs": "exports.price = function price() { return 60; };",
      "app.js": `import other from "./other.cjs";
        function price() { return 100; }
        console.log(price(), other.price());`,
    });
    expect(await deno(app, "app.js")).to.deep.equal(["50 30"]);
  });

  it("runs advice in TypeScript that is CommonJS", async () => {
    app.write({
      "app.cts": `function price(): number { return 100; }
        console.log(price(), require("./other.cjs").price());`,
    });
    expect(await deno(app, "app.cts")).to.deep.equal(["50 30"]);
  });

  it("names a required ES module, which it cannot weave", async () => {
    app.write({
      "price.js": "export function price() { return 100; }",
      "app.cjs": 'console.log(require("./price.js").price());',
    });
    const { stderr } = await start(app, "app.cjs");
    expect(stderr).to.include("no advice runs in price.js");
  });

  for (const [kind, header] of [
    ["the web's", ""],
    ["Node's", 'import { Worker } from "node:worker_threads";'],
  ]) {
    it(`says how to get advice in ${kind} Worker, and that works`, async () => {
      app.write({
        "app.js": `${header} new Worker(new URL("./worker.js", import.meta.url), { type: "module" });`,
        "worker.js": `await import("weft-aop/loader");
          console.log((await import("./price.js")).price());
          globalThis.close?.();`,
      });
      const { stdout, stderr } = await start(app, "app.js");
      expect(stderr).to.include('await import("weft-aop/loader")');
      expect(stdout).to.equal("50\n");
    });
  }
});

describe("Bun", () => {
  const env = { DO_NOT_TRACK: "1", BUN_RUNTIME_TRANSPILER_CACHE_PATH: "0" };
  const bun = ({ dir }, ...args) =>
    exec(nativeBinary("@oven", "bin/bun"), ["--no-install", ...args], { cwd: dir, env });

  for (const flag of ["--preload", "--import"]) {
    it(`is refused by name under ${flag}, and the program does not run`, async () => {
      const running = bun(copyOf("shop", MODULE), flag, "weft-aop/loader", "src/main.ts");
      const { stdout } = await expectRefusal(running, "weft: Bun lacks", "weft-aop/esbuild");
      expect(stdout).to.equal("");
    });
  }

  it("runs advice in a bundle, as the refusal says", async () => {
    const app = copyOf("shop", MODULE);
    const require = createRequire(`${repository}/`);
    await require("esbuild").build({
      absWorkingDir: app.dir,
      entryPoints: ["src/main.ts"],
      outfile: "out/main.mjs",
      bundle: true,
      platform: "node",
      format: "esm",
      plugins: [require("weft-aop/esbuild")({ config: app.path("aop.config.json") })],
    });
    expect(await linesOf(bun(app, "out/main.mjs"))).to.deep.equal(ADVISED);
  });
});
