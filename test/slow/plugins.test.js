import { expect } from "chai";
import fs from "node:fs";
import { expectOutput, expectRefusal, linesOf, project } from "../support/project.js";

/** Appends to each string that starts with "hello", so running it twice shows. */
const shout = (suffix = "options.suffix ?? '!'") =>
  `(_, options) => ({ visitor: { StringLiteral({ node }) { if (node.value.startsWith("hello")) node.value += ${suffix}; } } })`;
const configured = (plugins, more) => ({ "aop.config.json": { plugins, ...more } });
const HELLO = { "app.js": 'console.log("hello");' };

describe("plugins", () => {
  it("run once and in order on ESM, CommonJS and TypeScript, and not on aspects or files out of scope", () =>
    expectOutput(
      {
        ...configured(
          [
            ["./esm.js", { suffix: "1" }],
            ["common.cjs", { suffix: "2" }],
            ["shout", { suffix: "3" }],
            "./esm.js",
          ],
          { aspects: ["aspect.js"], excludePaths: ["out.js"] },
        ),
        "esm.js": `await 0; export default ${shout()};`,
        "common.cjs": `exports.__esModule = true; exports.default = ${shout()};`,
        "node_modules/babel-plugin-shout/package.json": {
          version: "1.0.0",
          type: "module",
          exports: { import: "./main.js" },
        },
        "node_modules/babel-plugin-shout/main.js": `export default ${shout()};`,
        "babel.config.json": "not even JSON",
        ".babelrc": { plugins: ["absent"] },
        "aspect.js":
          'console.log("hello aspect"); /** @Aspect */ export default class { /** @Before("execution(absent(*))") */ run() {} }',
        "out.js": 'console.log("hello out");',
        "b.cjs": 'exports.b = "hello b";',
        "c.ts": 'export const c: string = "hello c";',
        "d.cts": 'export const d: string = "hello d";',
        "app.js":
          'import "./out.js"; import { b } from "./b.cjs"; import { c } from "./c.ts"; import { d } from "./d.cts"; console.log("hello", b, c, d);',
      },
      ["hello aspect", "hello out", "hello123! hello b123! hello c123! hello d123!"],
    ));

  it("keep a tag with its declaration when they add code before it", () =>
    expectOutput(
      {
        ...configured(["./plugin.js"], { aspects: ["aspect.js"] }),
        "plugin.js": `export default (api) => {
      api.cache(true);
      return { visitor: { Program(path) { path.unshiftContainer("body", api.template.ast("const BUILD = 1; { BUILD; }")); } } };
    };`,
        "aspect.js":
          'import { advise } from "weft-aop"; advise("@execution(Admin)", { before: (call) => console.log(String(call)) });',
        "app.js":
          "/** @Admin */\nfunction drop() {}\n// @Admin\nfunction wipe() {}\n// weft-ignore stray-tag\ndrop(); // @Admin\nfunction list() {}\nwipe(); list();",
      },
      ["execution(drop)", "execution(wipe)"],
    ));

  for (const entry of ["app.js", "app.ts"]) {
    it(`add join points, and keep docblocks and lines, in ${entry}`, async () => {
      const app = project({
        ...configured(["./plugin.js"], { aspects: ["aspect.js"] }),
        "plugin.js": `export default ({ template, types, parse }) => ({ visitor: {
          ClassMethod(path) {
            if (path.node.key.name === "gone") return path.remove();
            if (path.node.key.name !== "tagged") return;
            const added = types.classMethod("method", types.identifier("added"), [], types.blockStatement([]));
            path.insertBefore(types.addComment(added, "leading", " @Traced", true));
          },
          Program(path) {
            path.node.body.unshift(path.node.body.pop(), ...parse("\\n\\n\\n\\n\\n\\n\\n\\nconst far = 1;", { configFile: false }).program.body, template.ast("const near = 2;"));
          },
        } });`,
        "aspect.js":
          'import { advise } from "weft-aop"; advise("@execution(Traced)", { before: (call) => console.log(call.getMethod().name, call.getMethod().line) });',
        [entry]: `class A {
          /** @Traced */
          gone() {}
          plain() {} // A note.

          /**
           * @Traced
           */
          tagged() {
            return new Error().stack.match(/app\\.[jt]s:(\\d+)/)[1];
          }
        }
        const a = new A(); a.plain(); a.added();
        console.log(a.tagged(), far + near, moved());
        // @Traced
        function moved() { return "moved"; }`,
      });
      const expected = ["added 4", "tagged 9", "moved 1", "10 3 moved"];
      expect(await linesOf(app.app(entry))).to.deep.equal(expected);
      expect(await linesOf(app.app(["--enable-source-maps", entry]))).to.deep.equal(expected);
    });
  }

  it("see types, and map columns back to the original", async () => {
    const app = project({
      ...configured(["./plugin.js"]),
      "plugin.js": `export default ({ template }) => ({ visitor: { TSInterfaceDeclaration(path) { path.insertAfter(template.ast(\`console.log("\${path.node.id.name}");\`)); } } });`,
      "app.ts":
        "interface Shape {}   console.log(  new Error().stack.match(/app\\.ts:(\\d+:\\d+)/)[1]);",
    });
    expect(await linesOf(app.app("app.ts"))).to.deep.equal(["Shape", "1:36"]);
  });

  it("leave their own files alone, which the application gets woven", () =>
    expectOutput(
      {
        ...configured(["./plugin.js"], { aspects: ["aspect.js"] }),
        "plugin.js": `import { mark } from "./shared.js"; export default ${shout("mark()")};`,
        "shared.js": 'export function mark() { return "hello".length; }',
        "aspect.js":
          'import { advise } from "weft-aop"; advise("execution(mark(*))", { around: (call) => `advised ${call.proceed()}` });',
        "app.js": 'import { mark } from "./shared.js"; console.log("hello", mark());',
      },
      ["hello5 advised 5"],
    ));

  it("are part of the cache key, and are not loaded by a warm start", async () => {
    const app = project({
      ...configured(["./plugin.cjs"]),
      "plugin.cjs": `console.log("loaded"); module.exports = ${shout('require("./mark.cjs") + require("dep") + (options.suffix ?? "")')};`,
      "mark.cjs": 'module.exports = "a";',
      "node_modules/dep/package.json": { version: "1.0.0" },
      "node_modules/dep/index.js": 'module.exports = "1";',
      "app.cjs":
        'console.log("hello", Object.keys(require.cache).some((path) => path.includes("@babel")) ? "cold" : "warm");',
    });
    const after = async (files) => (await linesOf(app.write(files).app("app.cjs"))).join();
    expect(await after({})).to.equal("loaded,helloa1 cold");
    expect(await after({})).to.equal("helloa1 warm");
    expect(await after({ "mark.cjs": 'module.exports = "b";' })).to.equal("loaded,hellob1 cold");
    expect(
      await after({
        "node_modules/dep/package.json": { version: "2.0.0" },
        "node_modules/dep/index.js": 'module.exports = "2";',
      }),
    ).to.equal("loaded,hellob2 cold");
    expect(await after(configured([["./plugin.cjs", { suffix: "?" }]]))).to.equal(
      "loaded,hellob2? cold",
    );
    expect(await after({ "plugin.cjs": `module.exports = ${shout('"."')};` })).to.equal(
      "hello. cold",
    );
  });

  it("may be left out of a prebuilt application, which may move", async () => {
    const app = project({
      ...configured(["./tools/plugin.js"]),
      ...HELLO,
      "tools/plugin.js": `export default ${shout()};`,
    });
    expect((await app.weft("build")).status).to.equal(0);
    const cwd = `${app.dir}-deployed`;
    const env = { WEFT_PREBUILT: "1" };
    fs.renameSync(app.dir, cwd);
    expect(await linesOf(app.app("app.js", { cwd, env }))).to.deep.equal(["hello!"]);
    fs.appendFileSync(`${cwd}/tools/plugin.js`, "// Changed.");
    await expectRefusal(app.app("app.js", { cwd, env }), "app.js", "weft build");
    fs.rmSync(`${cwd}/tools`, { recursive: true });
    expect(await linesOf(app.app("app.js", { cwd, env }))).to.deep.equal(["hello!"]);
  });

  it("work when the loader is in NODE_OPTIONS, and in a Worker", async () => {
    const app = project({
      ...configured(["./plugin.js"]),
      "plugin.js": `export default ${shout()};`,
      "worker.js": 'console.log("hello");',
      "app.js": 'import { Worker } from "node:worker_threads"; new Worker("./worker.js");',
    });
    expect(
      await linesOf(app.node("app.js", { env: { NODE_OPTIONS: "--import weft-aop/loader" } })),
    ).to.deep.equal(["hello!"]);
  });

  const failures = {
    "is missing": [null, '"plugins" has "./plugin.js"', "no such file"],
    "throws as it loads": [
      'throw new Error("broken");',
      'cannot load the plugin "./plugin.js": broken',
    ],
    "is not a plugin": ["export const other = 1;", '"./plugin.js" is not a Babel plugin'],
    "throws as it starts": [
      'export default () => { throw new Error("broken"); };',
      'the plugin "./plugin.js" failed: broken',
    ],
    "throws on a file": [
      'export default () => ({ visitor: { Program() { throw new Error("broken"); } } });',
      'app.js: the plugin "./plugin.js" failed: broken',
    ],
    "has a bad visitor": [
      "export default () => ({ visitor: { Absent() {} } });",
      "./plugin.js",
      "Absent",
    ],
    exits: ["process.exit(0);", "a plugin ended the thread"],
  };
  for (const [title, [plugin, ...texts]] of Object.entries(failures)) {
    it(`end the program if one ${title}`, async () => {
      const { stdout } = await expectRefusal(
        project({ ...configured(["./plugin.js"]), ...HELLO, "plugin.js": plugin }).app(),
        ...texts,
      );
      expect(stdout).to.equal("");
    });
  }

  it("do not hide a syntax error", () =>
    expectRefusal(
      project({
        ...configured(["./plugin.js"]),
        "plugin.js": `export default ${shout()};`,
        "app.js": "let a b;",
      }).app(),
      /^weft: app\.js:1:6: cannot parse/,
    ));
});
