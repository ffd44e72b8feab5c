// The cases that cannot share a process. The others are in test/process.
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

  it("takes a hashbang, a byte order mark, CRLF and a last line without a break", () =>
    same({
      "bang.cjs": "#!/usr/bin/env node\nfunction f() { return 1; } console.log(f()) // end",
      "mark.cjs":
        "\ufefffunction f() { return `a\r\nb`; }\r\nconsole.log(JSON.stringify(f()));\r\n",
      "both.js": "\ufeff#!/usr/bin/env node\nfunction f() { return 3; } console.log(f());",
      "app.js":
        '#!/usr/bin/env node\nimport "./bang.cjs"; import "./mark.cjs"; import "./both.js";',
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
