import { expect } from "chai";
import fs from "node:fs";
import { SourceMap } from "node:module";
import * as compiler from "../../dist/compiler/index.js";
import { staleFiles } from "../../dist/project/stale.js";
import { threadsFor } from "../../dist/compiler/threads.js";
import { readConfig } from "../../dist/config/read.js";
import { openProject } from "../../dist/project/project.js";
import { aspectOf, entriesOf, sample, stampsOf } from "../support/deployment.js";

const { build, BuildError, weave } = compiler;
const pointcuts = ["execution(value(*))"];
const SOURCE = "function value() { return 1; }";
const rejectionOf = (promise) =>
  promise.then(
    () => expect.fail("it succeeded"),
    (error) => error,
  );

describe("weave()", () => {
  it("gives back a source with no match as it is", () => {
    const source = "\ufefffunction other() {}\r\n";
    expect(weave(source, { pointcuts })).to.deep.equal({
      code: source,
      map: null,
      joinPoints: 0,
      warnings: [],
    });
  });

  it("maps compiled and woven code back to the source", () => {
    const source =
      "interface A {}\n\nenum B { C }\n\nexport function value(a: A) {\n  return marker(a);\n}";
    const { code, map, joinPoints } = weave(source, { pointcuts, filename: "lib/a.ts" });
    const above = code.slice(0, code.indexOf("marker")).split("\n");
    expect(new SourceMap(map).findEntry(above.length - 1, above.at(-1).length)).to.include({
      originalSource: "lib/a.ts",
      originalLine: 5,
      originalColumn: 9,
    });
    expect(map.sourcesContent).to.deep.equal([source]);
    expect(joinPoints).to.equal(1);
  });

  it("names the module after the file", () => {
    const opened = (filename) =>
      weave(SOURCE, { pointcuts: ["execution(lib/a#value(*))"], filename }).joinPoints;
    expect(
      ["lib/a.js", ".\\lib\\a.ts", "node_modules/lib/a.cjs", "lib/b.js", undefined].map(opened),
    ).to.deep.equal([1, 1, 1, 0, 0]);
  });

  it("follows compilerOptions", () => {
    const compile = (compilerOptions) =>
      weave('import { A } from "./a";\nexport let a: A;', {
        pointcuts,
        filename: "b.ts",
        compilerOptions,
      }).code;
    expect(compile({})).to.not.include("./a");
    expect(compile({ verbatimModuleSyntax: true })).to.include("./a");
  });

  it("returns a warning for what it leaves alone", () => {
    const { warnings, joinPoints } = weave("function value() { return value.caller; }", {
      pointcuts,
    });
    expect(warnings.join()).to.match(/^module\.js:1: .*value.* is not woven/);
    expect(joinPoints).to.equal(0);
  });

  it("leaves woven code as it is, and says so", () => {
    const { code } = weave(SOURCE, { pointcuts });
    const again = weave(code, { pointcuts });
    expect(again).to.include({ code, map: null, joinPoints: 0 });
    expect(again.warnings.join()).to.include("woven already");
  });

  it("explains bad input", () => {
    expect(() => weave(Buffer.from(SOURCE), { pointcuts })).to.throw(TypeError, "as a string");
    expect(() => weave(SOURCE)).to.throw(TypeError, "object of options");
    expect(() => weave(SOURCE, {})).to.throw(TypeError, 'needs "pointcuts"');
    expect(() => weave(SOURCE, { pointcuts: pointcuts[0] })).to.throw(
      TypeError,
      "a list of pointcuts",
    );
    expect(() => weave(SOURCE, { pointcuts, fileName: "a.js" })).to.throw(
      TypeError,
      'Did you mean "filename"',
    );
    expect(() => weave(SOURCE, { pointcuts, compilerOptions: { target: "es5" } })).to.throw(
      TypeError,
      "experimentalDecorators",
    );
    expect(() => weave(SOURCE, { pointcuts: ["execution(value"] })).to.throw("^");
    expect(() => weave(SOURCE, { pointcuts: ["trades()"] })).to.throw("no pointcut named trades()");
    expect(() => weave("function (", { pointcuts, filename: "a.js" })).to.throw(
      "a.js:1:10: cannot parse",
    );
  });
});

describe("build()", () => {
  it("returns counts and reports progress", async () => {
    const app = sample();
    const progress = [];
    const result = await build({
      config: app.path("aop.config.json"),
      onProgress: (done, total) => progress.push(`${done}/${total}`),
    });
    expect(result).to.deep.equal({
      cacheDir: app.path("cache"),
      files: 5,
      written: 5,
      unchanged: 0,
      removed: 0,
      joinPoints: 3,
      warnings: [],
    });
    expect(progress).to.deep.equal(["1/6", "2/6", "3/6", "4/6", "5/6", "6/6"]);
  });

  it("rejects with a BuildError that lists the files", async () => {
    const error = await rejectionOf(
      build({ config: sample({ "src/x.ts": "(", "src/y.ts": "[" }).path("aop.config.json") }),
    );
    expect(error).to.be.instanceOf(BuildError);
    expect(error.failures.map(({ file }) => file)).to.deep.equal(["src/x.ts", "src/y.ts"]);
  });

  it("sees a change to package.json or tsconfig.json between two builds in one process", async () => {
    const app = sample();
    const written = async () => (await build({ config: app.path("aop.config.json") })).written;
    await written();
    app.write({ "tsconfig.json": { compilerOptions: { verbatimModuleSyntax: true } } });
    expect(await written()).to.equal(1);
    app.write({ "package.json": {} });
    expect(await written()).to.equal(4);
  });

  it("rejects bad options", async () => {
    expect((await rejectionOf(build({ threads: 0 }))).message).to.include('"threads" must be');
    expect((await rejectionOf(build("aop.config.json"))).message).to.include("object of options");
  });

  it("adds threads only for a long build, and no more than there are cores or files", () => {
    expect(threadsFor(300, 1, 10_000, 8), "too early to tell").to.equal(1);
    expect(threadsFor(1000, 500, 1000, 8), "nearly done").to.equal(1);
    expect(threadsFor(1000, 100, 600, 8)).to.equal(3);
    expect([1, 4, 64].map((cores) => threadsFor(1000, 100, 10_000, cores))).to.deep.equal([
      1, 4, 8,
    ]);
    expect(threadsFor(60_000, 1, 3, 8)).to.equal(2);
  });
});

describe("staleFiles()", () => {
  it("lists what a prebuilt cache could not serve, and writes nothing", async () => {
    const app = sample();
    const config = readConfig(app.path("aop.config.json"));
    const stale = () =>
      staleFiles(
        openProject({ ...config, cacheDir: false }, { warn: expect.fail, unwritable: expect.fail }),
        config.cacheDir,
      );
    expect(stale()).to.have.length(6);
    expect(fs.existsSync(config.cacheDir)).to.equal(false);
    await build({ config: config.path });
    expect(stale()).to.deep.equal([]);

    app.write({
      "aspect.js": aspectOf(3),
      "src/plain.js": 'import "../lib/new.ts";',
      "lib/new.ts": "",
    });
    fs.truncateSync(
      entriesOf(app).find((entry) => fs.readFileSync(entry).includes('"src/a.js"')),
      100,
    );
    const before = stampsOf(config.cacheDir);
    expect(stale().map(({ file, miss }) => `${file} ${miss}`)).to.deep.equal([
      "aspect.js stale",
      "lib/new.ts missing",
      "src/a.js damaged",
      "src/plain.js stale",
    ]);
    expect(stampsOf(config.cacheDir)).to.deep.equal(before);
  });
});
