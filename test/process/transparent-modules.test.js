import { expect } from "chai";
import {
  EVERYTHING,
  expectOutput,
  expectTransparent,
  linesOf,
  passThrough,
  project,
} from "../support/project.js";

const same = (files, entry) => expectTransparent(files, { entry, pointcut: EVERYTHING });

describe("a woven module", () => {
  it("advises a hoisted function that an import cycle calls before the module has started", () =>
    expectOutput(
      {
        "aspect.js":
          'import { advise } from "weft-aop"; advise("execution(hoisted|inner(*)) || call(Math.abs(*))", { around: (call) => `[${call.proceed()}]` });',
        "a.js":
          'import "./b.js"; console.log(hoisted()); export function hoisted() { const inner = () => Math.abs(-1); return inner(); }',
        "b.js": 'import { hoisted } from "./a.js"; console.log(hoisted());',
        "app.js": 'import "./a.js";',
      },
      ["[[[1]]]", "[[[1]]]"],
    ));

  it("keeps barrel cycles, live bindings and the order of evaluation", () =>
    same({
      "index.js":
        'export * from "./base.js"; export * from "./child.js"; export { default } from "./counter.js"; export * as counter from "./counter.js";',
      "base.js":
        'import { Child } from "./index.js"; console.log("base"); export class Base { child() { return new Child(); } }',
      "child.js":
        'import { Base } from "./index.js"; console.log("child"); export class Child extends Base {}',
      "counter.js":
        "export let count = 0; export default function () { count++; } export function swap() { swap = () => 2; return 1; }",
      "app.js": `import bump, { Base, counter } from "./index.js";
      bump();
      console.log(new Base().child(), counter.count, bump.name, counter.swap(), counter.swap(), Object.keys(counter));`,
    }));

  it("does not collide with the user's names", () =>
    same({
      "names.js": `
      const Reflect = 1, Symbol = 2, Object = 3, Array = 4, Promise = 5, require = 6, undefined = 7, Proxy = 8, value = 9, key = 10, specifier = "node:os", Function = 11;
      const $body = "b", $rest = "r", $argument0 = "a", $arguments = "s", $callee = "c", $weft = "w", $weftRuntime = "t";
      class Base { *each() { yield key; } }
      class Child extends Base { #value = value; constructor() { super(...arguments); this.got = $arguments; } *each() { yield* super.each(); yield this.#value; } }
      const arrow = ({ a }, b = undefined) => [$body, $rest, $argument0, $weft, $weftRuntime, b];
      async function later() { return [Reflect, Symbol, Object, Array, Promise, require, Proxy, typeof (await import(specifier)).EOL]; }
      console.log(arrow({}), [...new Child().each()], new Child().got, await later());`,
      "global.cjs":
        "var globalThis = 1, global = 2, module = 3; function f() { return [globalThis, global, module]; } console.log(f());",
      "app.js":
        'import "./names.js"; import "./global.cjs"; console.log(Object.keys(globalThis).filter((key) => /weft/i.test(key)));',
    }));

  it("keeps sloppy mode, directives and a top-level return", () =>
    same({
      "sloppy.cjs":
        "leaked = 010; function f() { return this === globalThis; } console.log(leaked, f(), this === exports, new.target); return; console.log(1);",
      "strict.cjs": "'use strict'\nfunction f() { return this; } console.log(f())",
      "app.js": 'import "./sloppy.cjs"; import "./strict.cjs";',
    }));

  it("takes a hashbang, a byte order mark, CRLF and a last line without a break", () =>
    same({
      "bang.cjs": "#!/usr/bin/env node\nfunction f() { return 1; } console.log(f()) // end",
      "mark.cjs":
        "\ufefffunction f() { return `a\r\nb`; }\r\nconsole.log(JSON.stringify(f()));\r\n",
      "both.js": "\ufeff#!/usr/bin/env node\nfunction f() { return 3; } console.log(f());",
      "app.js":
        '#!/usr/bin/env node\nimport "./bang.cjs"; import "./mark.cjs"; import "./both.js";',
    }));

  it("keeps its URL, query and file name, and is a module apart for each query", () =>
    same({
      "state.js": "let n = 0; export const next = () => [++n, import.meta.url.split('/').pop()];",
      "place.cjs":
        'module.exports = function place() { return [require("path").basename(__filename), require.main === module, module.id === __filename]; };',
      "data.json": "[1]",
      "app.js": `import place from "./place.cjs";
      for (const query of ["?v=1", "?v=1", "?v=2#top", ""]) console.log((await import("./state.js" + query)).next());
      console.log(place());`,
    }));

  it("leaves map comments inside strings alone, with and without source maps", async () => {
    const files = {
      "app.js":
        "function text() { return `\n//# sourceMappingURL=data:application/json;base64,e30=\n`; }\nconsole.log(text(), `\n//# sourceMappingURL=x.map`);",
    };
    await same(files);
    await same(files, ["--enable-source-maps", "app.js"]);
  });

  it("is loaded afresh after it is deleted from require.cache, and the old copy can be collected", () =>
    same(
      {
        "state.cjs": "let n = 0; exports.next = function () { return ++n; };",
        "app.cjs": `
      function fresh() { delete require.cache[require.resolve("./state.cjs")]; module.children.length = 0; return require("./state.cjs"); }
      let first = fresh();
      const old = new WeakRef(first.next);
      console.log(first.next(), first.next(), fresh().next(), first.next());
      first = undefined;
      setTimeout(() => { gc(); console.log(old.deref()); });`,
      },
      ["--expose-gc", "app.cjs"],
    ));

  it("keeps the named exports that Node finds in CommonJS", () =>
    same({
      "literal.cjs": "function a() {} module.exports = { a, b: x => x, c: new Map() };",
      "method.cjs": "module.exports = { m() { return 1; } };",
      "defined.cjs":
        'exports.d = function () {}; Object.defineProperty(exports, "e", { enumerable: true, value: 1 }); Object.defineProperty(exports, "__esModule", { value: true });',
      "passed.cjs": 'module.exports = require("./defined.cjs");',
      "spread.cjs":
        'module.exports = { ...require("./literal.cjs"), ...require("./defined.cjs") };',
      "app.js":
        'for (const name of ["literal", "method", "defined", "passed", "spread"]) console.log(Object.keys(await import(`./${name}.cjs`)));',
    }));

  it("is woven whether a file without a package type turns out to be ESM or CommonJS", () =>
    expectOutput(
      {
        "package.json": {},
        "aspect.mjs":
          'import { advise } from "weft-aop"; advise("execution(name(*))", { around: (call) => call.proceed().toUpperCase() });',
        "esm.js": 'export const name = () => "esm";',
        "cjs.js": 'exports.name = () => "cjs";',
        "app.js": 'console.log(require("./cjs.js").name(), require("./esm.js").name());',
      },
      ["CJS ESM"],
      ["--no-warnings", "app.js"],
    ));

  it("advises what a required ES module imports, or names the files where Node does not allow it", async () => {
    const { stdout, stderr } = await project({
      "aspect.js":
        'import { advise } from "weft-aop"; advise("execution(name(*))", { around: () => "advised" });',
      "required.js": 'export { name } from "./deep.js"; import "./untouched.js";',
      "deep.js": 'export const name = () => "plain";',
      "untouched.js": "",
      "app.cjs": 'console.log(require("./required.js").name());',
    }).app("app.cjs");
    if (stdout === "advised\n") expect(stderr).to.equal("");
    else
      expect(stderr).to.match(
        /^weft: warning: no advice runs in deep\.js: .* Load required\.js with import/,
      );
  });

  it("warns of a file that was loaded before Weft", async () => {
    const { stderr } = await project({
      "aspect.mjs": passThrough(),
      "early.cjs": "exports.f = () => 1;",
      "app.js": "",
    }).app(["--require", "./early.cjs", "app.js"]);
    expect(stderr).to.include("no advice runs in early.cjs, loaded before Weft was");
  });

  it("weaves a package that Weft itself uses", async () => {
    const app = project(
      {
        "aop.config.json": {
          aspects: ["aspect.js"],
          includePaths: ["node_modules/micromatch", "node_modules/magic-string"],
        },
        "aspect.js": `import { advise } from "weft-aop";
        advise("execution({micromatch,x}/**#micromatch.isMatch(*)) || execution(magic-string/**#MagicString->toString(*))", { around: () => "advised" });`,
        "app.cjs":
          'function own() {} console.log(require("micromatch").isMatch("a", "a"), String(new (require("magic-string"))("text")));',
      },
      { packages: ["micromatch", "magic-string"] },
    );
    for (let run = 0; run < 2; run++)
      expect(await linesOf(app.app("app.cjs"))).to.deep.equal(["advised advised"]);
  });

  it("is woven in a child that is forked in another folder from --import ./loader", async () => {
    const app = project({
      loader: 'import "weft-aop/loader";',
      "aspect.js":
        'import { advise } from "weft-aop"; advise("execution(name(*))", { around: () => "advised" });',
      "sub/child.js": 'const name = () => "plain"; console.log(name());',
      "app.js": 'import { fork } from "node:child_process"; fork("child.js", { cwd: "sub" });',
    });
    expect(await linesOf(app.node(["--import", "./loader", "app.js"]))).to.deep.equal(["advised"]);
  });
});
