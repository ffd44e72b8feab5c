import { expect } from "chai";
import path from "node:path";
import { EVERYTHING, linesOf, passThrough, project, repository } from "../support/project.js";

const bin = (file) => path.join(repository, "node_modules", file);
const SHOUT =
  'import { advise } from "weft-aop"; advise("execution(greet(*))", { around: (call) => call.proceed().toUpperCase() });';

const FAILING = `export class Deep {
  fail(reason) {
    const inner = () => {
      throw new Error(reason);
    };
    inner();
  }
}
export function start() {
  new Deep().fail("here");
}`;
const PRINT_STACK = `Error.stackTraceLimit = 50;
const { start } = await import("./deep.js");
try { start(); } catch (error) { console.log(error.stack); }`;

/** The frames in one file, as "name line:column". */
const framesIn = (lines, file) =>
  lines.flatMap((line) => {
    const found = new RegExp(String.raw`at (\S+) \(.*${file}:(\d+:\d+)\)`).exec(line);
    return found ? [`${found[1]} ${found[2]}`] : [];
  });

describe("stack traces", () => {
  for (const flags of [[], ["--enable-source-maps"]]) {
    it(`have every original frame at its line and column${flags.length ? ", with source maps" : ""}`, async () => {
      const app = project({
        "aspect.mjs": passThrough(),
        "deep.js": FAILING,
        "app.js": PRINT_STACK,
      });
      const [plain, woven] = await Promise.all(
        [app.node(), app.app([...flags, "app.js"])].map(linesOf),
      );
      const positions = (lines) => framesIn(lines, "deep.js").map((frame) => frame.split(" ")[1]);
      expect(positions(plain)).to.deep.equal(["4:13", "6:5", "10:14"]);
      expect(positions(woven)).to.include.members(positions(plain));
      expect(positions(woven)[0]).to.equal("4:13");
      if (!flags.length)
        expect(framesIn(woven, "deep.js")).to.include.members(framesIn(plain, "deep.js"));
    });
  }

  it("grow by few frames for an advised call", async () => {
    const app = project({
      "aspect.js": `import { advise } from "weft-aop";
        advise("execution(before(*))", { before() {} });
        advise("execution(around(*))", { around: (call) => call.proceed() });`,
      "aop.config.json": { aspects: ["aspect.js"], open: ["execution(open(*))"] },
      "app.js": `Error.stackTraceLimit = 50;
        const depth = () => new Error().stack.split("\\n").length;
        function plain() { return depth(); } function open() { return depth(); } function before() { return depth(); } function around() { return depth(); }
        around();
        console.log(open() - plain(), before() - plain(), around() - plain());`,
    });
    expect(await linesOf(app.app())).to.deep.equal(["0 0 4"]);
  });

  for (const where of ["inline", "beside it"]) {
    it(`follow a source map that the file had ${where}`, async () => {
      const { default: ts } = await import("typescript");
      const source = `interface Unused {\n  a: 1;\n}\n\n${FAILING}`;
      const compilerOptions = {
        target: "es2022",
        module: "es2022",
        ...(where === "inline" ? { inlineSourceMap: true } : { sourceMap: true }),
      };
      const { outputText, sourceMapText = null } = ts.transpileModule(source, {
        fileName: "deep.ts",
        compilerOptions,
      });
      const app = project({
        "aspect.mjs": passThrough(),
        "deep.ts": source,
        "deep.js": outputText,
        "deep.js.map": sourceMapText,
        "app.js": PRINT_STACK,
      });
      const lines = await linesOf(app.app(["--enable-source-maps", "app.js"]));
      expect(framesIn(lines, "deep.ts").map((frame) => frame.split(" ")[1])).to.include.members([
        "8:13",
        "10:5",
        "14:14",
      ]);
    });
  }
});

describe("the debugger", () => {
  it("stops at a breakpoint on an original line, sees the variables, and gets a source map", async () => {
    const app = project({
      "aspect.mjs": passThrough("execution(Deep->*(*))"),
      "deep.js": FAILING,
      "app.js": `import { Session } from "node:inspector";
        const session = new Session();
        session.connect();
        session.post("Debugger.enable");
        session.on("Debugger.scriptParsed", ({ params }) => params.url.endsWith("deep.js") && console.log(params.sourceMapURL.slice(0, 21)));
        session.post("Debugger.setBreakpointByUrl", { urlRegex: "deep.js$", lineNumber: 5 });
        session.on("Debugger.paused", ({ params: { callFrames: [top] } }) => {
          session.post("Debugger.evaluateOnCallFrame", { callFrameId: top.callFrameId, expression: "this.constructor.name + reason" }, (_, { result }) =>
            console.log(top.functionName, top.location.lineNumber + 1, result.value));
        });
        try { (await import("./deep.js")).start(); } catch {}`,
    });
    // The flag shows that a debugger is expected, and opens no port.
    expect(await linesOf(app.app(["--inspect-port=0", "app.js"]))).to.deep.equal([
      "data:application/json",
      "fail 6 Deephere",
    ]);
  });
});

describe("coverage", () => {
  const LIBRARY = `class Shop {
  open = true;
  constructor(name) {
    this.name = name;
  }
  buy(amount) {
    if (amount > 10) {
      return new Error("too much");
    }
    return Math.round(amount);
  }
  sell() {
    return "never";
  }
}
function unused(a = 1) {
  return a;
}
function* count() {
  yield 1;
}
const twice = (n) => n * 2;
const never = (n) => n;
async function later() {
  return twice(1);
}
new Shop("a").buy(1);
later([...count()]);
`;

  for (const entry of ["app.js", "app.cjs"]) {
    it(`by c8 has the same lines, branches and functions for ${entry} plain and woven`, async () => {
      const app = project({ "aspect.mjs": passThrough(EVERYTHING), [entry]: LIBRARY });
      const coverage = async (name, flags) => {
        await linesOf(
          app.node([
            bin("c8/bin/c8.js"),
            "-r",
            "json",
            "-o",
            name,
            "--include",
            entry,
            process.execPath,
            ...flags,
            entry,
          ]),
        );
        const { s, f, fnMap, b, branchMap } = JSON.parse(app.read(`${name}/coverage-final.json`))[
          app.path(entry)
        ];
        const missed = (counts) =>
          Object.keys(counts).filter((key) => [counts[key]].flat().includes(0));
        return {
          lines: missed(s).map((key) => Number(key) + 1),
          functions: missed(f).map((key) => fnMap[key].line),
          branches: missed(b).map((key) => branchMap[key].line),
        };
      };
      const [plain, woven] = await Promise.all([
        coverage("plain", []),
        coverage("woven", ["--import", "weft-aop/loader"]),
      ]);
      expect(plain.lines).to.deep.equal([8, 9, 13, 14, 16, 17, 18]);
      expect(woven).to.deep.equal(plain);
    });
  }

  for (const flags of [[], ["--enable-source-maps"]]) {
    it(`by ${["node --test", ...flags].join(" ")} misses the same lines and functions`, async () => {
      const app = project({
        "aspect.mjs": passThrough(EVERYTHING),
        "shop.js": LIBRARY,
        "shop.test.js": 'import "./shop.js";',
      });
      const coverage = async (loader) => {
        const args = [
          ...loader,
          ...flags,
          "--test",
          "--experimental-test-coverage",
          "shop.test.js",
        ];
        const row = (await linesOf(app.node(args))).find((line) => line.includes(" shop.js "));
        const [, lines, , functions, missed] = row.split("|").map((cell) => cell.trim());
        return { lines, functions, missed };
      };
      const [plain, woven] = await Promise.all([[], ["--import", "weft-aop/loader"]].map(coverage));
      expect(plain.missed).to.equal("8-9 13-14 16-18");
      expect(woven).to.deep.equal(plain);
    });
  }

  it("by node --test has each function on its line", async function () {
    // Node 20 reads the source map itself.
    if (Number.parseInt(process.versions.node) < 22) this.skip();
    const app = project({
      "aspect.mjs": passThrough(EVERYTHING),
      "shop.js": LIBRARY,
      "shop.test.js": 'import "./shop.js";',
    });
    const args = ["--test", "--experimental-test-coverage", "--test-reporter=lcov", "shop.test.js"];
    const functionLines = async (loader) => {
      const lcov = await linesOf(app.node([...loader, ...args]));
      const record = lcov.slice(lcov.indexOf("SF:shop.js"));
      const lines = record.slice(0, record.indexOf("end_of_record"));
      return lines.flatMap((line) => /^FN:(\d+),/.exec(line)?.[1] ?? []);
    };
    const [plain, woven] = await Promise.all(
      [[], ["--import", "weft-aop/loader"]].map(functionLines),
    );
    expect(plain).to.include.members(["16", "19", "24"]);
    expect(woven).to.deep.equal(plain);
  });
});

describe("beside other tools", () => {
  const LIBRARIES = {
    "aspect.js": SHOUT,
    "esm.js": 'export function greet() { return "esm"; }',
    "old.cjs": 'exports.greet = () => "cjs";',
  };
  const IMPORTS = 'import { greet } from "./esm.js"; import old from "./old.cjs";';

  for (const order of ["first", "last"]) {
    const flags = (other) =>
      (order === "first" ? ["weft-aop/loader", other] : [other, "weft-aop/loader"]).flatMap(
        (name) => ["--import", name],
      );

    it(`weaves with import-in-the-middle, Weft ${order}`, async () => {
      const app = project(
        {
          ...LIBRARIES,
          "hook.mjs": `import { register } from "node:module";
          import { Hook } from "import-in-the-middle";
          register("import-in-the-middle/hook.mjs", import.meta.url);
          new Hook((exports, name) => { if (name.endsWith("esm.js")) { const { greet } = exports; Reflect.set(exports, "greet", () => greet() + " hooked"); } });`,
          "app.js": `${IMPORTS} console.log(greet(), old.greet());`,
        },
        { packages: ["import-in-the-middle"] },
      );
      expect(
        await linesOf(app.node(["--no-deprecation", ...flags("./hook.mjs"), "app.js"])),
      ).to.deep.equal(["ESM hooked CJS"]);
    });
  }

  it("weaves, cold and warm, where code cannot be generated from strings", async () => {
    const app = project({
      "aspect.ts":
        'import { advise } from "weft-aop"; advise("execution(*.*(*)) || get(Box->size) || call(Math.abs(*))", { around: (call) => call.proceed() + 1 });',
      "app.ts":
        "class Box { size: number = 1; measure() { return Math.abs(this.size); } } console.log(new Box().measure());",
    });
    for (let run = 0; run < 2; run++)
      expect(
        await linesOf(app.app(["--disallow-code-generation-from-strings", "app.ts"])),
      ).to.deep.equal(["4"]);
  });

  it("weaves under mocha", async () => {
    const app = project({
      ...LIBRARIES,
      "test/a.js": `${IMPORTS.replaceAll("./", "../")} it("runs", () => console.log(greet(), old.greet()));`,
    });
    for (const args of [
      ["--import", "weft-aop/loader", bin("mocha/bin/mocha.js")],
      [bin("mocha/bin/mocha.js"), "--node-option", "import=weft-aop/loader"],
    ]) {
      expect(await linesOf(app.node([...args, "--check-leaks"]))).to.include("ESM CJS");
    }
  });

  it("weaves under node --test, in either flag order", async () => {
    const app = project({
      ...LIBRARIES,
      "a.test.js": `import test from "node:test"; ${IMPORTS} test("runs", () => console.log(greet(), old.greet()));`,
    });
    for (const args of [
      ["--import", "weft-aop/loader", "--test"],
      ["--test", "--import", "weft-aop/loader"],
    ]) {
      expect((await linesOf(app.node(args))).join("\n")).to.include("ESM CJS");
    }
  });
});
