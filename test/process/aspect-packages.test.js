import { expect } from "chai";
import ts from "typescript";
import { expectRefusal, linesOf, project } from "../support/project.js";

const POINTCUT = '"execution(work(*))"';
const APP = {
  "app.js": 'function work() { console.log("work"); }\nfunction other() {}\nwork();\nother();',
};

const docblockAspect = (name) =>
  `class ${name} {\n/** @Before(${POINTCUT}) */\nsay() { console.log("${name}"); }\n}`;

function packageOf(name, manifest, files) {
  return Object.fromEntries(
    Object.entries({ "package.json": { name, ...manifest }, ...files }).map(([file, text]) => [
      `node_modules/${name}/${file}`,
      text,
    ]),
  );
}

/** An aspect with decorators, and an index that passes it on, as tsc compiles them. */
function compiledPackage(name, type, options) {
  const compilerOptions = {
    module: type === "module" ? "esnext" : "commonjs",
    target: "es2022",
    ...options,
  };
  const compile = (source) => ts.transpileModule(source, { compilerOptions }).outputText;
  return packageOf(
    name,
    { type, exports: "./dist/index.js" },
    {
      "dist/index.js": compile('export * from "./say.js";'),
      "dist/say.js": compile(`
      import { advise, Aspect, Before } from "weft-aop";
      import { authorize } from "weft-aop/aspects";
      @Aspect
      export class Say {
        @Before(${POINTCUT})
        say(): void { console.log("${name}"); }
      }
      advise("execution(other(*))", authorize({ allow: () => (console.log("${name}"), true) }));
    `),
    },
  );
}

describe("aspects that are npm packages", () => {
  it("load from ESM-only, CommonJS and dual packages, through subpaths and indexes, in the order named", async () => {
    const app = project({
      ...APP,
      "aop.config.json": {
        aspects: [
          "esm-only",
          "common",
          "dual",
          "@team/aspects",
          "@team/aspects/ready",
          "common-index",
        ],
      },
      ...packageOf(
        "esm-only",
        { type: "module", exports: { import: "./main.js" } },
        { "main.js": `/** @Aspect */\nexport default ${docblockAspect("Esm")}` },
      ),
      ...packageOf(
        "common",
        { main: "lib/main" },
        { "lib/main.js": `/** @Aspect */\n${docblockAspect("Common")}\nmodule.exports = Common;` },
      ),
      ...packageOf(
        "dual",
        { exports: { import: "./main.mjs", require: "./main.cjs" } },
        {
          "main.mjs": `/** @Aspect */\nexport ${docblockAspect("Dual")}`,
          "main.cjs": `/** @Aspect */\n${docblockAspect("Dual")}\nexports.Dual = Dual;`,
        },
      ),
      ...packageOf(
        "@team/aspects",
        { type: "module", exports: { ".": "./index.js", "./ready": "./ready.js" } },
        {
          "index.js":
            'export { default as First } from "./first.js";\nexport * from "./second.js";',
          "first.js": `/** @Aspect */\nexport default ${docblockAspect("First")}`,
          "second.js": `/** @Aspect */\nexport ${docblockAspect("Second")}`,
          "ready.js": `
          import { advise } from "weft-aop";
          import { authorize } from "weft-aop/aspects";
          advise(${POINTCUT}, authorize({ allow: () => (console.log("Ready"), true) }));
        `,
        },
      ),
      ...packageOf(
        "common-index",
        {},
        {
          "index.js": 'module.exports = { Inner: require("./inner") };',
          "inner.js": `/** @Aspect */\n${docblockAspect("Inner")}\nmodule.exports = Inner;`,
        },
      ),
    });
    for (const start of ["cold", "warm"])
      expect(await linesOf(app.app()), start).to.deep.equal([
        "Esm",
        "Common",
        "Dual",
        "First",
        "Second",
        "Ready",
        "Inner",
        "work",
      ]);
  });

  it("load from the output of tsc, with either kind of decorator and of module", async () => {
    const builds = ["module", "commonjs"].flatMap((type) => [
      [`standard-${type}`, type, {}],
      [`experimental-${type}`, type, { experimentalDecorators: true }],
    ]);
    const aspects = builds.map(([name]) => name);
    const packages = builds.map((build) => compiledPackage(...build));
    expect(
      await linesOf(
        project(Object.assign({ ...APP, "aop.config.json": { aspects } }, ...packages)).app(),
      ),
    ).to.deep.equal([...aspects, "work", ...aspects]);
  });

  it("load from an index that only imports files which call advise", async () => {
    const app = project({
      ...APP,
      "aop.config.json": { aspects: ["bundle"] },
      ...packageOf(
        "bundle",
        { type: "module", exports: "./index.js" },
        {
          "index.js": 'import "./say.js";',
          "say.js": `import { advise } from "weft-aop";\nadvise(${POINTCUT}, { before: () => console.log("Say") });`,
        },
      ),
    });
    expect(await linesOf(app.app())).to.deep.equal(["Say", "work"]);
  });

  it("can be configured by a file of the application", async () => {
    const app = project({
      ...APP,
      "aspect.js": 'import { Greeter } from "greeter";\nexport default new Greeter("hello");',
      ...packageOf(
        "greeter",
        { type: "module", exports: "./index.js" },
        {
          "index.js": `/** @Aspect */\nexport class Greeter {\nconstructor(word) { this.word = word; }\n/** @Before(${POINTCUT}) */\nsay() { console.log(this.word); }\n}`,
        },
      ),
    });
    expect(await linesOf(app.app())).to.deep.equal(["hello", "work"]);
  });

  it("stop the program when they are not installed", async () => {
    await expectRefusal(
      project({ ...APP, "aop.config.json": { aspects: ["@team/absent"] } }).app(),
      "@team/absent",
      "install the package",
    );
  });
});
