import { expect } from "chai";
import fs from "node:fs";
import {
  ADVISED,
  cachedFiles,
  CONFIG,
  contentsOf,
  ENTRY,
  sample,
  stampsOf,
} from "../support/deployment.js";
import { expectRefusal, linesOf } from "../support/project.js";

const RULES = `
  /** @Aspect */
  export default class Rules {
    /** @DeclareWarning("call(console.log(*))") */ noLog = "Use the logger";
    /** @DeclareError("call(process.abort(*))") */ noAbort = "Never abort";
  }
`;
const withRules = {
  "aop.config.json": { ...CONFIG, aspects: ["aspect.js", "rules.js"] },
  "rules.js": RULES,
};

describe("weft build", () => {
  it("skips what is unchanged, and removes what is no longer needed", async () => {
    const app = sample({ "src/old.js": "function value() {}", "src/skipped.js": "" });
    expect(await linesOf(app.weft("build"))).to.deep.equal([
      "Built 7 files with 4 join points into cache: 7 written, 0 unchanged, 0 removed.",
    ]);
    const stamps = stampsOf(app.path("cache"));
    expect(await linesOf(app.weft("build"))).to.deep.equal([
      "Built 7 files with 4 join points into cache: 0 written, 7 unchanged, 0 removed.",
    ]);
    expect(stampsOf(app.path("cache"))).to.deep.equal(stamps);

    fs.rmSync(app.path("src/old.js"));
    app.write({
      "src/a.js": `${app.read("src/a.js")}\n`,
      "aop.config.json": { ...CONFIG, excludePaths: ["src/skipped.js"] },
    });
    expect(await linesOf(app.weft("build"))).to.deep.equal([
      "Built 5 files with 3 join points into cache: 1 written, 4 unchanged, 2 removed.",
    ]);
    expect(cachedFiles(app)).to.deep.equal([
      "aspect.js",
      "src/a.js",
      "src/app.js",
      "src/b.cjs",
      "src/c.ts",
      "src/plain.js",
    ]);
  });

  it("ignores prebuilt, runs no code of the project, and leaves another configuration's entries", async () => {
    const exploding = 'throw new Error("ran");';
    const app = sample({
      "other.json": { ...CONFIG, aspects: ["exploding.js"], prebuilt: true },
      "exploding.js": exploding,
      "src/exploding.js": exploding,
    });
    await linesOf(app.weft("build", { env: { WEFT_PREBUILT: "1" } }));
    await linesOf(app.weft(["build", "--config", "other.json"]));
    expect(await linesOf(app.app(ENTRY, { env: { WEFT_PREBUILT: "1" } }))).to.deep.equal(ADVISED);
  });

  it("names every file that fails, and keeps the others", async () => {
    const app = sample({
      ...withRules,
      "src/x.js": "function value( {",
      "src/y.ts": "let y: = 1;",
      "src/z.js": "process.abort();",
    });
    await expectRefusal(
      app.weft("build"),
      "3 files could not be woven",
      "src/x.js:1:",
      "src/y.ts:1:",
      /src\/z\.js:1.*Never abort/,
      "Use the logger",
    );
    expect(cachedFiles(app)).to.include.members(["src/a.js", "src/c.ts"]);
  });

  it("repeats the warnings of unchanged files", async () => {
    const app = sample(withRules);
    const first = await app.weft("build");
    const second = await app.weft("build");
    expect(first.stderr).to.match(/^weft: warning: src\/app\.js:6.*Use the logger.*\n$/);
    expect(second).to.include({ status: 0, stderr: first.stderr });
  });

  it("does not compile TypeScript outside the scope that only a comment or a type names", async () => {
    const app = sample({
      "lib/broken.ts": "let y: = 1;",
      "src/notes.ts":
        '// import "../lib/broken.ts";\n/**\n * import "../lib/broken.ts";\n */\nimport type { Y } from "../lib/broken.ts";',
    });
    await linesOf(app.weft("build"));
    expect(cachedFiles(app)).to.not.include("lib/broken.ts");
  });

  it("refuses cacheDir false", () =>
    expectRefusal(
      sample({ "aop.config.json": { cacheDir: false } }).weft("build"),
      "aop.config.json",
      '"cacheDir" is false',
    ));

  it("shows progress on a terminal, and erases it", async () => {
    const app = sample({ "terminal.cjs": "process.stderr.isTTY = true;" });
    const { stderr } = await app.weft("build", {
      env: { NODE_OPTIONS: "--require ./terminal.cjs", TERM: "xterm" },
    });
    const frames = stderr.split("\r\x1b[K");
    expect(frames[1]).to.match(/^Weaving 1\/6 \[=+ +\]$/);
    expect(frames.slice(-2)).to.deep.equal([`Weaving 6/6 [${"=".repeat(24)}]`, ""]);
  });
});

describe("build() in threads", () => {
  const modules = Object.fromEntries(
    Array.from({ length: 30 }, (_, i) => [
      `src/m${i}.js`,
      `export function value() { console.log(${i}); }`,
    ]),
  );

  /**
   * The main thread holds back after its first file until workers have written some, so that they
   * always take part.
   */
  const SCRIPT = `
    import fs from "node:fs";
    import { build } from "weft-aop/compiler";
    const threads = Number(process.argv[2]), pause = new Int32Array(new SharedArrayBuffer(4));
    function onProgress() {
      for (let tries = 0; threads > 1 && fs.readdirSync("cache").length < 20; tries++) {
        if (tries > 3000) throw new Error("no worker wove anything");
        Atomics.wait(pause, 0, 0, 20);
      }
    }
    const { cacheDir, ...result } = await build({ threads, onProgress }).catch(({ failures }) => ({ failures }));
    console.log(JSON.stringify(result));
  `;

  async function buildIn(threads, files) {
    const app = sample({ ...withRules, ...modules, "build.js": SCRIPT, ...files });
    return {
      result: JSON.parse(await linesOf(app.node(["build.js", String(threads)]))),
      cache: contentsOf(app),
    };
  }

  it("gives the same bytes, counts and warnings as one thread", async () => {
    const [one, three] = await Promise.all([buildIn(1), buildIn(3)]);
    expect(one.result).to.include({ files: 35, written: 35 });
    expect(one.result.warnings).to.have.length(31);
    expect(three).to.deep.equal(one);
  });

  it("gives the same failures as one thread", async () => {
    const broken = {
      "src/b1.js": "function value( {",
      "src/b2.js": `function value() {} ${"[".repeat(100_000)}`,
    };
    const [one, two] = await Promise.all([buildIn(1, broken), buildIn(2, broken)]);
    expect(one.result.failures.map(({ file }) => file)).to.deep.equal(Object.keys(broken));
    expect(two).to.deep.equal(one);
  });
});
