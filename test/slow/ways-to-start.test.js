// Node's --watch and --permission, Windows by simulation, and Babel's output under plain Node.
import { expect } from "chai";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import {
  ADVISED,
  aspectOf,
  cachedFiles,
  CONFIG,
  ENTRY,
  install,
  sample,
} from "../support/deployment.js";
import { expectRefusal, linesOf, project, repository } from "../support/project.js";

const program = (name) => path.join(repository, "test/programs/toolchains", name);

describe("node --watch", () => {
  it("restarts on a changed configuration, and when a broken one or an aspect is mended", async () => {
    const app = project({
      "aspect.js": aspectOf(10, "execution(("),
      "app.js": "function value() { return 1; } console.log(`value ${value()};`);",
    });
    const args = ["--watch", "--import", "weft-aop/loader", "app.js"];
    const watcher = spawn(process.execPath, args, { cwd: app.dir });
    const closed = once(watcher, "close");
    let output = "";
    for (const stream of [watcher.stdout, watcher.stderr]) {
      stream.on("data", (text) => watcher.emit("output", (output += text)));
    }
    async function until(pattern) {
      const signal = AbortSignal.timeout(60_000);
      while (!pattern.test(output)) await once(watcher, "output", { signal });
      output = "";
    }

    try {
      await until(/Failed running/);
      app.write({ "aspect.js": aspectOf(10) });
      await until(/value 10;[^]*Completed/);
      app.write({ "aop.config.json": "{" });
      await until(/aop\.config\.json[^]*Failed running/);
      app.write({ "aop.config.json": {} });
      await until(/value 1;/);
    } finally {
      watcher.kill();
      await closed;
    }
  });
});

describe("Node's permission model", () => {
  const isStable = process.allowedNodeEnvironmentFlags.has("--permission");
  const needsWorker = process.versions.node.startsWith("20.");
  const flag = isStable ? "--permission" : "--experimental-permission";
  let app;
  before(() => (app = install(sample({ "tsconfig.json": {} }))));

  const start = (...flags) =>
    app.app(["--no-warnings", flag, `--allow-fs-read=${app.dir}`, ...flags, ENTRY]);
  const run = (...flags) => start(...(needsWorker ? ["--allow-worker"] : []), ...flags);

  it("needs only to read the application, and says once that it weaves in memory", async () => {
    const { status, stdout, stderr } = await run();
    expect([status, stdout], stderr).to.deep.equal([0, `${ADVISED}\n`]);
    expect(stderr).to.match(/^weft: warning: [^\n]*--allow-fs-write[^\n]*in memory instead\.\n$/);
  });

  it("fills a cache that it may write", async () => {
    fs.mkdirSync(app.path("cache"), { recursive: true });
    expect(await linesOf(run(`--allow-fs-write=${app.path("cache")}`))).to.deep.equal(ADVISED);
    expect(cachedFiles(app)).to.include("src/c.ts");
    expect(await linesOf(run())).to.deep.equal(ADVISED);
  });

  if (needsWorker)
    it("asks for --allow-worker", () => expectRefusal(start(), "Add --allow-worker"));
});

describe("Windows, by simulation", () => {
  it("takes a drive letter in either case for the same drive", async () => {
    const inScope = JSON.stringify(["a/b", "prices/c"]);
    const lines = await linesOf(project({}).node(program("windows-scope.cjs")));
    expect(lines).to.deep.equal([inScope, inScope, "[]"]);
  });

  const withFailingRenames = (app, FAILURES) =>
    app.app(["--require", program("busy-rename.cjs"), "src/b.cjs"], { env: { FAILURES } });

  it("tries a rename again after a passing EPERM", async () => {
    const app = sample();
    await linesOf(withFailingRenames(app, "3"));
    expect(cachedFiles(app)).to.deep.equal(["aspect.js", "src/b.cjs"]);
  });

  it("weaves in memory after a lasting one, and leaves nothing behind", async () => {
    const app = sample();
    const { status, stderr } = await withFailingRenames(app, "Infinity");
    expect(status).to.equal(0);
    expect(stderr).to.match(/EPERM.*Weaving in memory/);
    expect(fs.readdirSync(app.path(CONFIG.cacheDir))).to.deep.equal([]);
  });
});

describe("the output of weft-aop/babel", () => {
  async function outputWith(files) {
    const program = {
      "app.js": "function value() { return 1; } console.log(value());",
      "build.cjs": `const options = { plugins: ["weft-aop/babel"] };
        const { code } = require("@babel/core").transformFileSync("app.js", options);
        require("node:fs").writeFileSync("built.js", code);`,
    };
    const app = project({ ...program, ...files }, { packages: ["@babel/core"] });
    await linesOf(app.node("build.cjs"));
    return linesOf(app.node("built.js"));
  }

  for (const type of ["module", "commonjs"]) {
    it(`loads a TypeScript aspect and what that imports, in a ${type} package`, async () => {
      const lines = await outputWith({
        "package.json": { type },
        "aspect.ts": `import { Factor } from "./factor.js"; ${aspectOf("Factor.Ten")}`,
        "factor.ts": "export enum Factor { Ten = 10 }",
      });
      expect(lines).to.deep.equal(["10"]);
    });
  }

  it("loads an aspect in JavaScript that has decorators", async () => {
    const lines = await outputWith({
      "aspect.js": `import { Around, Aspect } from "weft-aop";
        @Aspect
        export class Seven { @Around("execution(value(*))") seven() { return 7; } }`,
    });
    expect(lines).to.deep.equal(["7"]);
  });
});
