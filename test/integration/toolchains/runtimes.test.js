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
  const deno = ({ dir }, file) =>
    linesOf(exec(nativeBinary("@deno", "deno"), [...flags, file], { cwd: dir, env }));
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
