// Imports in TypeScript find what they find after tsc.
import { expect } from "chai";
import { expectOutput, expectRefusal, linesOf, project } from "../support/project.js";

const tsconfig = (compilerOptions) => ({ "tsconfig.json": { compilerOptions } });
const exporting = (text) => `export const from: string = "${text}";`;
const printing = (...specifiers) =>
  specifiers
    .map(
      (specifier, i) => `import { from as from${i} } from "${specifier}"; console.log(from${i});`,
    )
    .join("\n");

describe("resolution in TypeScript", () => {
  for (const type of ["module", "commonjs"]) {
    it(`finds the sources that tsc finds, in ${type}, and a build finds them too`, async () => {
      const found = {
        ".": "folder",
        "../lib/": "folder",
        "../lib": "file",
        "./rate.js": "source",
        "./rate": "source",
        "#beside.js": "beside",
        "#built": "not built",
        "@app/aliased": "aliased",
        "by-exports": "exports",
        "by-main": "main",
        "by-main/deep": "deep",
        unbuilt: "unbuilt",
        published: "published",
      };
      const app = project({
        "package.json": {
          type,
          main: "src/lib/app.ts",
          imports: { "#*": "./src/*", "#built": "./dist/built.js" },
        },
        "aop.config.json": { appDir: "none" },
        "none/empty.js": "",
        ...tsconfig({ outDir: "dist", rootDir: "src", paths: { "@app/*": ["./src/*"] } }),
        "src/lib.ts": exporting("file"),
        "src/lib/index.ts": exporting("folder"),
        "src/lib/rate.ts": exporting("source"),
        "src/lib/rate.js": "throw new Error('old output');",
        "src/beside.ts": exporting("beside"),
        "src/built.ts": exporting("not built"),
        "src/aliased.ts": exporting("aliased"),
        "packages/by-exports/package.json": { type, exports: "./entry.js" },
        "packages/by-exports/entry.ts": exporting("exports"),
        "packages/by-main/package.json": { type, main: "entry.js" },
        "packages/by-main/entry.ts": exporting("main"),
        "packages/by-main/deep.ts": exporting("deep"),
        "packages/unbuilt/package.json": { type, exports: "./out/entry.js" },
        "packages/unbuilt/tsconfig.json": { compilerOptions: { outDir: "out", rootDir: "src" } },
        "packages/unbuilt/src/entry.ts": exporting("unbuilt"),
        "node_modules/published/index.js": 'exports.from = "published";',
        "node_modules/published/index.ts": exporting("its source"),
        "src/lib/app.ts": printing(...Object.keys(found)),
      });
      for (const name of ["by-exports", "by-main", "unbuilt"]) {
        app.link(`node_modules/${name}`, app.path(`packages/${name}`));
      }
      await linesOf(app.weft("build"));
      const run = app.app("src/lib/app.ts", { env: { WEFT_PREBUILT: "1" } });
      expect(await linesOf(run)).to.deep.equal(Object.values(found));
    });
  }

  it("leaves Node's error for a module that is nowhere", async () => {
    const { stderr } = await project({ "app.ts": printing("./absent.js") }).app("app.ts");
    expect(stderr).to.include("ERR_MODULE_NOT_FOUND").and.include("absent.js");
  });

  it("imports JSON with no attribute, by default and by name", () =>
    expectOutput(
      {
        "data.json": { port: 8, "odd key": 9 },
        "app.ts": 'import data, { port } from "./data.json"; console.log(data["odd key"], port);',
      },
      ["9 8"],
      "app.ts",
    ));

  it("lets JavaScript require TypeScript with no extension", () =>
    expectOutput(
      {
        "package.json": { type: "commonjs" },
        "lib.ts": exporting("typed"),
        "both.ts": exporting("typed"),
        "both.js": 'exports.from = "plain";',
        "app.js": 'console.log(require("./lib").from, require("./both").from);',
      },
      ["typed plain"],
    ));

  it("gives a .cts file that an ES module imports the whole of require", () =>
    expectOutput(
      {
        "lib.cts": "export const facts = [typeof require.cache, typeof require.extensions];",
        "app.ts": 'import { facts } from "./lib.cjs"; console.log(...facts);',
      },
      ["object object"],
      "app.ts",
    ));

  const MIXED = {
    "aspect.mjs": `import { advise } from "weft-aop";
      advise("execution(count(*))", { around: (call) => call.proceed() * 10 });`,
    "esm/package.json": { type: "module" },
    "esm/index.ts": 'import { count } from "./count.js"; console.log("loaded"); export { count };',
    "esm/count.ts":
      'import "./index.js"; let n = 0; export function count(): number { return ++n; }',
    "cjs/package.json": { type: "commonjs" },
    "cjs/tsconfig.json": { compilerOptions: { module: "nodenext" } },
    "cjs/user.ts": 'import { count } from "../esm/index.js"; console.log(count());',
  };

  it("runs an ES module once, when CommonJS requires it and then imports it", () =>
    expectOutput(
      {
        ...MIXED,
        "cjs/app.ts":
          'import "./user.js"; import("../esm/index.js").then((m) => console.log(m.count()));',
      },
      ["loaded", "10", "20"],
      "cjs/app.ts",
    ));

  it("runs an ES module once, when it is imported and then required", () =>
    expectOutput(
      {
        ...MIXED,
        "esm/app.ts":
          'import { count } from "./index.js"; import "../cjs/user.js"; console.log(count());',
      },
      ["loaded", "10", "20"],
      "esm/app.ts",
    ));
});

describe("other kinds of file", () => {
  const VIEWS = {
    "aspect.js": `import { advise } from "weft-aop";
      advise("@execution(Audited)", { before: (call) => console.log(String(call)) });`,
    "node_modules/ui/package.json": { exports: { "./jsx-runtime": "./runtime.js" } },
    "node_modules/ui/runtime.js": "exports.jsx = (tag) => tag;",
    "plain.jsx": "export const Plain = () => <i />;",
    "app.tsx": `import { Plain } from "./plain";
      /** @Audited */
      function View(): string { return <b />; }
      console.log(View(), Plain());`,
  };

  it("compiles JSX as tsconfig.json says", () =>
    expectOutput(
      { ...VIEWS, ...tsconfig({ jsx: "react-jsx", jsxImportSource: "ui" }) },
      ["execution(View)", "b i"],
      "app.tsx",
    ));

  it("refuses JSX that tsconfig.json leaves for another tool", () =>
    expectRefusal(
      project({ ...VIEWS, ...tsconfig({ jsx: "preserve" }) }).app("app.tsx"),
      'app.tsx: Node cannot run JSX, and no tsconfig.json says what to compile it to. Set "jsx"',
    ));

  it("reads a source in UTF-16, with the tsconfig that the configuration names", () =>
    expectOutput(
      {
        "aop.config.json": { tsconfig: "config/build.json" },
        "config/build.json": { compilerOptions: { experimentalDecorators: true } },
        "app.ts": Buffer.from(
          "\uFEFFconst log: any = (_: object, key: string) => console.log(key); class A { @log é() {} }",
          "utf16le",
        ),
      },
      ["é"],
      "app.ts",
    ));

  it("shows the source's lines for compiled code that JavaScript imports", () => {
    const failing =
      "const mark = () => {};\nexport class A {\n@mark\nfail() { throw new Error(); } }";
    return expectOutput(
      {
        "typed.ts": failing,
        "decorated.js": failing,
        "app.js": `for (const name of ["./decorated.js", "./typed.ts"]) {
          const { A } = await import(name);
          try { new A().fail(); } catch ({ stack }) { console.log(stack.match(/\\w+\\.[jt]s:\\d+/)[0]); }
        }`,
      },
      ["decorated.js:4", "typed.ts:4"],
    );
  });
});
