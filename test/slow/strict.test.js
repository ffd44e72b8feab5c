import { expect } from "chai";
import fs from "node:fs";
import { expectRefusal, linesOf, project } from "../support/project.js";

const IMPORT = 'import { advise } from "weft-aop";\n';
const GUARD = 'advise("@execution(AdminOnly)", { before() { console.log("guard"); } });\n';
const SERVICE = '/** @AdminOnly */\nexport function purge() { console.log("purged"); }\n';
const APP = 'import { purge } from "./service.js";\npurge();\n';
const STRAY = `${SERVICE}/** @AdminOnly */\nconst limit = 3;\n`;
const STRICT = { aspects: ["aspect.js"], strict: true };

const guarded = (files, options) =>
  project({ "aspect.js": IMPORT + GUARD, "service.js": SERVICE, "app.js": APP, ...files }, options);

async function expectWarning(running, ...texts) {
  const { status, stderr } = await running;
  expect(status, stderr).to.equal(0);
  for (const text of texts) expect(stderr).to.include(text);
}

/** What `weft check` finds, as "code file:line". */
async function problemsOf(app) {
  const { problems } = JSON.parse((await app.weft(["check", "--json"])).stdout);
  return problems.map(({ code, file, line }) => `${code} ${file}:${line}`);
}

describe("strict", () => {
  const strict = (files, options) =>
    guarded({ "aop.config.json": STRICT, "service.js": STRAY, ...files }, options);

  it("stops the program, cold and warm, whatever catches the import", async () => {
    const app = strict({
      "app.js": 'await import("./service.js").catch(() => {});\nconsole.log("went on");',
      "app.cjs": 'try { require("./other.cjs"); } catch {}\nconsole.log("went on");',
      "other.cjs": "/** @AdminOnyl */\nexports.purge = () => {};",
    });
    for (const entry of ["app.js", "app.js", "app.cjs"]) {
      const { stdout } = await expectRefusal(app.app(entry), /\.c?js:[13]: /, "weft-ignore");
      expect(stdout).to.equal("");
    }
  });

  it("ends a Worker, which says why once", async () => {
    const app = strict({
      "app.js": `
        import { Worker } from "node:worker_threads";
        new Worker(new URL("./job.js", import.meta.url));`,
      "job.js": APP,
    });
    const { stdout, stderr } = await expectRefusal(app.app(), "service.js:3");
    expect(stdout).to.equal("");
    expect(stderr.match(/^weft: /gm)).to.have.length(1);
  });

  it("fails check, build and the Babel plugin", async () => {
    const compile = `
      const options = { plugins: ["weft-aop/babel"] };
      try { require("@babel/core").transformFileSync("service.js", options); }
      catch (error) { console.log(error.message); }`;
    const app = strict({ "compile.cjs": compile }, { packages: ["@babel/core"] });
    expect((await app.weft("check")).status).to.equal(1);
    await expectRefusal(app.weft("build"), "service.js:3", "nothing was built");
    expect((await app.node("compile.cjs")).stdout).to.match(/service\.js:3.*\n.*"strict" is on/);
  });

  it("is a flag of check too, and without it a prebuilt start repeats the warning", async () => {
    const app = guarded({ "service.js": STRAY });
    expect((await app.weft("check")).status).to.equal(0);
    expect((await app.weft(["check", "--strict"])).status).to.equal(1);
    await expectWarning(app.weft("build"), "service.js:3");
    await expectWarning(app.app("app.js", { env: { WEFT_PREBUILT: "1" } }), "service.js:3");
  });

  it("leaves a declared warning a warning", async () => {
    const rules = `/** @Aspect */ export class Rules {
      /** @DeclareWarning("execution(purge(*))") */ old = "Purging is going away"; }`;
    const app = strict({ "aspect.js": IMPORT + GUARD + rules, "service.js": SERVICE });
    await expectWarning(app.app(), "Purging is going away");
    expect((await app.weft("check")).status).to.equal(0);
  });

  it("stops at what a wildcard passes by, with remedies that work", async () => {
    const logging = (pointcut) => ({
      "aspect.js": `${IMPORT}advise("${pointcut}", { before: (call) => console.log(String(call)) });`,
    });
    const app = strict({
      ...logging("execution(service#*(*))"),
      "service.js": `
        const wrap = (fn) => fn;
        const purge = wrap(() => {});
        export { purge };`,
    });
    const { stderr } = await expectRefusal(app.app(), "service.js:3", "passes by purge");
    const remedies = /add: (.*), or for all its like: (.*)/.exec(stderr).slice(1);
    for (const remedy of remedies) {
      app.write(logging(`execution(service#*(*)) ${remedy}`));
      expect(await linesOf(app.app())).to.include("execution(purge)");
    }
  });
});

describe("findings in a file", () => {
  it("names an async Around only where the result is evidently no promise", async () => {
    const app = project({
      "aspect.js": `${IMPORT}advise("execution(*(*))", { async around(call) { return call.proceed(); } });`,
      "app.js": [
        "const isAdmin = (user) => user.role === 'admin';",
        "function names(users) { const all = users.map((user) => user.name); return all; }",
        "function demand(user) { if (!isAdmin(user)) throw new Error('no'); }",
        "function* each() {}",
        "const load = (id) => db.find(id);",
        "function later() { const result = load(1); return result; }",
        "function soon() { return new Promise(() => {}); }",
        "async function save() { return 1; }",
        "function log() { console.log(1); }",
      ].join("\n"),
    });
    expect(await problemsOf(app)).to.deep.equal(
      [1, 2, 3, 4].map((n) => `async-around app.js:${n}`),
    );
  });

  it("names arguments that cannot be read, and a tag that the rest of the pointcut misses", async () => {
    const app = project({
      "aspect.js": `${IMPORT}advise("@execution(Deny) && execution(f*(*)) && !execution(fifth(*))", { before() {} });`,
      "app.js": [
        "/** @Deny(“guest”) */ function first() {}",
        "/** @Deny(Roles.GUEST) */ function further() {}",
        '/** @Deny "guest" */ function fourth() {}',
        '/** @Deny("guest") */ function other() {}',
        '/** @Deny("guest") */ function fifth() {}',
      ].join("\n"),
    });
    expect(await problemsOf(app)).to.deep.equal([
      ...[1, 2, 3].map((line) => `tag-arguments app.js:${line}`),
      "unselected-tag app.js:4",
    ]);
  });

  it("leaves to Node a file that has only a near miss, and that it cannot parse", async () => {
    const app = guarded({ "app.js": "/** @AdminOnyl */\nconsole.log(%IsSmi(1));" });
    expect(await linesOf(app.app(["--allow-natives-syntax", "app.js"]))).to.deep.equal(["true"]);
  });

  it("escapes control characters in a file's name", async () => {
    const app = guarded({ "a\x1b[31m\n.js": STRAY });
    const { stderr } = await app.app("a\x1b[31m\n.js", { env: { WEFT_DEBUG: "1" } });
    expect(stderr).to.include("warning: a\\u001b[31m\\u000a.js:3").and.not.include("\x1b");
  });
});

describe("findings across files", () => {
  it("names a member that holds an imported function, with a remedy that works", async () => {
    const aspect = (more) =>
      `${IMPORT}advise("execution(*Service->*(*)) ${more}", { before() { console.log("guard"); } });`;
    const app = project({
      "aspect.js": aspect(""),
      "users.js": "export function find() {}\nexport const LIMIT = 3;",
      "orders.cjs": "exports.list = () => {};",
      "service.js": [
        'import * as users from "./users.js"; import { find, LIMIT } from "./users.js";',
        "export const userService = Object.freeze({ find, LIMIT, own() {} });",
        "export class AdminService { lookUp = users.find; limit = LIMIT; }",
        "export const helpers = { find };",
      ].join("\n"),
      "other.cjs": 'const { list } = require("./orders.cjs");\nconst orderService = { all: list };',
      "app.js": 'import { userService } from "./service.js";\nuserService.find();',
    });
    const places = ["service.js:2", "service.js:3", "other.cjs:2"];
    expect(await problemsOf(app)).to.have.members(places.map((place) => `passed-by ${place}`));
    const remedies = (await app.weft("check")).stdout.match(/(?<=add: ).*/g);
    app.write({ "aspect.js": aspect(remedies.join(" ")) });
    expect(await problemsOf(app)).to.deep.equal([]);
    expect(await linesOf(app.app())).to.deep.equal(["guard"]);
  });

  it("names a tag that compiled output has lost, unless its comments were kept", async () => {
    const app = project({
      "aspect.js": IMPORT + GUARD,
      "dist/app.js": APP,
      "dist/service.js": "export function purge() {}",
    });
    await expectWarning(app.app("dist/app.js"), "no file in scope has @AdminOnly", "sourceMap");
    expect((await problemsOf(app)).join()).to.include("dropped-tag");
    app.write({ "dist/service.js": "/** Purges. */\nexport function purge() {}" });
    expect((await app.app("dist/app.js")).stderr).to.equal("");
  });
});

describe("advice that never takes effect", () => {
  const HELPER = `${IMPORT}export const guard = (pointcut) => advise(pointcut, { before() {} });`;
  const USES_HELPER = 'import { guard } from "./helper.js";\nguard("@execution(AdminOnly)");';

  it("is found by the loader and by check alike", async () => {
    const app = guarded({
      "aspect.js": [
        `${IMPORT}import { Base } from "./base.js";`,
        `export function register() { ${GUARD.trim()} }`,
        'advise("execution(purge(*))", { after() {} }, { before() {} });',
        "/** @Aspect */ export default class Security extends Base {",
        "  /** @before execution(purge(*)) */ check() {}",
        "}",
      ].join("\n"),
      "base.js": 'export class Base {\n/** @Before("execution(purge(*))") */ deny() {}\n}',
    });
    const places = ["aspect.js:3", "aspect.js:4", "aspect.js:6", "base.js:2"];
    expect(await problemsOf(app)).to.have.members(places.map((place) => `idle-advice ${place}`));
    for (let start = 0; start < 2; start++) await expectWarning(app.app(), ...places);
  });

  it("is not advice under a condition, or in a function that the program calls", async () => {
    const app = guarded({
      "aop.config.json": STRICT,
      "aspect.js": `${IMPORT}if (process.env.NEVER_SET) ${GUARD}export function register() { ${GUARD} }`,
      "app.js": `import { register } from "./aspect.js";\nregister();\n${APP}`,
    });
    expect(await linesOf(app.app())).to.deep.equal(["guard", "purged"]);
  });

  it("is advice from a helper, unless its join points are open", async () => {
    const app = guarded({ "aspect.js": USES_HELPER, "helper.js": HELPER });
    await expectWarning(app.app(), "helper.js:2", "were not opened");
    expect(await problemsOf(app)).to.include("idle-advice helper.js:2");
    app.write({ "aop.config.json": { ...STRICT, open: ["execution(service#*(*))"] } });
    expect(await linesOf(app.app())).to.deep.equal(["purged"]);
    expect(await problemsOf(app)).not.to.include("idle-advice helper.js:2");
  });

  it("is found by check behind a named or dynamic import, unless nothing calls it", async () => {
    const closed = 'advise("execution(other(*))", { before() {} });';
    const app = guarded({
      "aspect.js": [
        IMPORT + GUARD,
        'import { roles } from "./named.js";',
        'import { level } from "./unused.js";',
        'await import("./dynamic.cjs");',
      ].join("\n"),
      "named.js": `${IMPORT}${closed}\n${GUARD}export const roles = [];`,
      "unused.js": `${IMPORT}export const level = 1;\nexport function later() { ${closed} }`,
      "dynamic.cjs": `const { advise } = require("weft-aop");\n\n${closed}`,
      "other.js": "export function other() {}",
    });
    expect(await problemsOf(app)).to.have.members([
      "idle-advice named.js:2",
      "idle-advice dynamic.cjs:3",
    ]);
  });

  it("is named under debug if it is switched off, or is a cache that keeps nothing", async () => {
    const app = project({
      "aspect.js": `${IMPORT}import { cache } from "weft-aop/aspects";
        if (process.env.NEVER_SET) ${GUARD}advise("execution(each(*))", cache());`,
      "app.js": "const each = () => [1].values();\neach();\neach();",
    });
    const { stderr } = await app.app("app.js", { env: { WEFT_DEBUG: "1" } });
    expect(stderr).to.include("aspect.js:3: this advise() has not been called");
    expect(stderr.match(/runs execution\(each\) \(app.js:1\) every time/g)).to.have.length(1);
  });

  it("is not an aspect with no name that legacy decorators rename", async () => {
    const app = guarded({
      "aop.config.json": { aspects: ["aspect.ts"] },
      "tsconfig.json": { compilerOptions: { experimentalDecorators: true } },
      "aspect.ts": `import { Aspect, Before } from "weft-aop";
        @Aspect export default class {
          @Before("execution(purge(*))") check() { console.log("guard"); }
        }`,
    });
    expect(await linesOf(app.app())).to.deep.equal(["guard", "purged"]);
  });

  it("is an aspect that is not exported, or a rule that cannot fire", async () => {
    const advice = '{ /** @Before("execution(purge(*))") */ check() {} }';
    const rule = (pointcut, name) => `/** @DeclareError("${pointcut}") */ ${name} = "No";`;
    const app = guarded({
      "aspect.js": [
        `/** @Aspect */ class Hidden ${advice}`,
        `/** @Aspect */ class Listed ${advice}`,
        "const all = []; all.push(new Listed()); export default all;",
        "/** @Aspect */ class Rules {",
        rule("call(eval(*)) && within(controlers/**)", "a"),
        rule("call(eval(*)) && execution(purge(*))", "b"),
        rule("call(servise#*(*)) && within(controllers/**)", "c"),
        rule("call(service#*(*)) && within(controllers/**)", "d"),
        rule("call(left-pad#*(*)) || call(eval(*))", "e"),
        "}",
      ].join("\n"),
      "controllers/user.js": "",
    });
    expect(await problemsOf(app)).to.deep.equal([
      "idle-advice aspect.js:1",
      ...[5, 6, 7].map((line) => `dead-rule aspect.js:${line}`),
    ]);
  });

  it("is an aspect that never finishes loading", async () => {
    const app = guarded({ "aspect.js": `${IMPORT}await new Promise(() => {});\n${GUARD}` });
    await expectRefusal(app.app(), "aspect.js: this aspect never finished loading");
  });

  it("is an aspect that changes between being read and being run", async () => {
    const app = guarded({
      "aop.config.json": { aspects: ["editor.js", "aspect.js"] },
      "editor.js": 'import fs from "node:fs";\nfs.writeFileSync("aspect.js", "");',
    });
    await expectWarning(app.app(), "aspect.js: this aspect changed");
  });
});

describe("a loader that weaves nothing", () => {
  const inSource = (files) =>
    project({
      "aop.config.json": { appDir: "src", aspects: ["aspect.js"] },
      "aspect.js": IMPORT + GUARD,
      "src/service.js": SERVICE,
      "src/app.js": APP,
      ...files,
    });

  it("says that the entry is outside appDir, unless it leads there", async () => {
    const app = inSource({
      "dist/service.js": SERVICE,
      "dist/app.js": APP,
      "bin/www.js": 'import "../src/app.js";',
    });
    await expectWarning(app.app("dist/app.js"), 'dist/app.js: the program is outside "appDir"');
    expect(await linesOf(app.app("bin/www.js"))).to.deep.equal(["guard", "purged"]);
  });

  it("says that the entry imports it, unless the program is imported afterwards", async () => {
    const app = inSource({
      "src/early.js": `import "weft-aop/loader";\n${APP}`,
      "src/late.js": 'import "weft-aop/loader";\nawait import("./app.js");',
    });
    await expectWarning(app.node("src/early.js"), "too late for src/service.js");
    expect(await linesOf(app.node("src/late.js"))).to.deep.equal(["guard", "purged"]);
  });

  it("weaves under --preserve-symlinks", async () => {
    const app = inSource();
    app.link("current", app.dir);
    const flags = ["--preserve-symlinks", "--preserve-symlinks-main", "current/src/app.js"];
    expect(await linesOf(app.app(flags))).to.deep.equal(["guard", "purged"]);
  });

  it("names a workspace package that has a selected tag, unless it is excluded", async () => {
    const app = inSource({
      "packages/users/package.json": { type: "module", main: "index.js" },
      "packages/users/index.js": SERVICE,
      "src/app.js": 'import { purge } from "users";\npurge();',
    });
    app.link("node_modules/users", app.path("packages/users"));
    await expectWarning(app.app("src/app.js"), "packages/users/index.js:1", '"includePaths"');
    expect(await problemsOf(app)).to.deep.equal(["out-of-scope packages/users/index.js:1"]);
    app.write({ "aop.config.json": { ...STRICT, appDir: "src", excludePaths: ["packages"] } });
    expect(await linesOf(app.app("src/app.js"))).to.deep.equal(["purged"]);
  });
});

describe("weft-aop/required", () => {
  const FILES = {
    "app.js": ["a.js", "b.cjs", "c.ts", "d.cts"].map((file) => `import "./${file}";`).join("\n"),
    "a.js": 'import "weft-aop/required"\nawait import("weft-aop/required");\nconsole.log("a");',
    "b.cjs": 'require(\n"weft-aop/required"\n);\nconsole.log(/:(\\d+):/.exec(Error().stack)[1]);',
    "c.ts": 'import "weft-aop/required";\nconsole.log("c" as string);',
    "d.cts": 'import guard = require("weft-aop/required");\nconsole.log("d");',
    "worker.js": `
      import { Worker } from "node:worker_threads";
      const worker = new Worker(new URL("./a.js", import.meta.url), { execArgv: [] });
      worker.on("error", (error) => console.log(error.message));`,
  };

  it("is dropped from a file in scope, and moves no line", async () => {
    expect(await linesOf(guarded(FILES).app())).to.have.members(["a", "4", "c", "d"]);
  });

  it("throws in a Worker that lost the flag, and in TypeScript that is only compiled", async () => {
    const app = guarded({ ...FILES, "aop.config.json": { excludePaths: ["c.ts"] } });
    expect((await app.app("worker.js")).stdout).to.include("node --import weft-aop/loader");
    const { status, stderr } = await app.app("c.ts");
    expect(status).to.equal(1);
    expect(stderr).to.include('"excludePaths"');
  });
});

describe("the name of an advice object", () => {
  it("labels it, and is left alone where it is the advice's own state", async () => {
    const app = guarded({
      "aspect.js": `${IMPORT}
        advise("execution(purge(*))", { name: "audit", before() { console.log(this.name); } });
        advise("execution(purge(*))", { name() { return "own"; }, after() { console.log(this.name()); } });
        advise("execution(prune(*))", { name: "pruning", before() {} });`,
    });
    const { stdout, stderr } = await app.app("app.js", { env: { WEFT_DEBUG: "1" } });
    expect(stdout).to.equal("audit\npurged\nown\n");
    expect(stderr).to.include("before of pruning (aspect.js:5) matched nothing");
    const groups = JSON.parse((await app.weft(["list", "--json"])).stdout);
    expect(groups.map(({ name }) => name)).to.deep.equal(["audit", "advise()", "pruning"]);
    expect((await app.weft("check")).stdout).to.include("pruning matches nothing");
  });
});

describe("weft init", () => {
  const CASES = [
    [
      { scripts: { start: "nodemon -r dotenv/config bin/www 80" } },
      "./loader -r dotenv/config bin/www 80",
    ],
    [{ scripts: { start: "tsc && node dist/main.js" } }, "./loader src/main.ts"],
    [{ main: "lib/shop" }, "./loader lib/shop.js"],
  ];
  for (const [manifest, command] of CASES) {
    it(`writes strict, and starts ${JSON.stringify(manifest)} with ${command}`, async () => {
      const sources = { "bin/www": "", "src/main.ts": "", "lib/shop.js": "" };
      const app = project({ "aop.config.json": null, "package.json": manifest, ...sources });
      expect((await app.weft("init")).stdout).to.include(`node --import ${command} `);
      expect(JSON.parse(fs.readFileSync(app.path("aop.config.json"))).strict).to.equal(true);
    });
  }
});

describe("large projects", () => {
  it("checks a thousand levels of inheritance", async () => {
    const levels = Array.from(
      { length: 1000 },
      (_, i) => `class C${i + 1} extends C${i} { m${i + 1}() {} }`,
    );
    const app = project({ "app.js": ["class C0 { m0() {} }", ...levels].join("\n") });
    const pointcut = "execution(C1000->m0(*)) || (execution(C0+->m5(*)) && matchInherited())";
    const matches = JSON.parse((await app.weft(["match", pointcut, "--json"])).stdout);
    expect(matches.map((match) => `${match.className} ${match.inheritedFrom}`)).to.deep.equal([
      "C6 C5",
      "C1000 C0",
    ]);
  });

  it("passes on a file of data unparsed, and refuses code that would not fit the heap", async () => {
    const data = `export default ["(a)", ${"1,".repeat(1_000_000)}];`;
    const app = project({
      "aop.config.json": { open: ["execution(*(*))"] },
      "app.js": 'import data from "./data.js";\nconsole.log(`${data.length}`);',
      "data.js": data,
    });
    const small = ["--max-old-space-size=200", "app.js"];
    expect(await linesOf(app.app(small))).to.deep.equal(["1000001"]);
    app.write({ "data.js": `${data.replaceAll("1,", "f,")}\nfunction first() {}` });
    await expectRefusal(app.app(small), "data.js: parsing this file", "--max-old-space-size=");
  });

  it("weaves and compiles the code around data that would not fit", async () => {
    const row = `{ id: -1e-3, "a]": 'it\\'s  // $& kept', on: [true, null] }, // ]\n`;
    const source = (type) =>
      [
        `const rows${type} = [\n${row.repeat(40_000)}];`,
        `const text = \`[${"1, ".repeat(500)}]\`;`,
        "function first() { return [rows.length, rows[0], text.length, Error().stack]; }",
        "const [count, row, length, stack] = first();",
        "console.log(JSON.stringify([count, row, length, /\\.[jt]s:(\\d+)/.exec(stack)[1]]));",
      ].join("\n");
    const app = project({
      "aspect.js": `${IMPORT}advise("execution(first(*))", { before() { console.log("advised"); } });`,
      "app.js": 'await import("./a.js");\nawait import("./b.ts");',
      "a.js": source(""),
      "b.ts": source(": object[]"),
    });
    const first = { id: -0.001, "a]": "it's  // $& kept", on: [true, null] };
    const lines = ["advised", JSON.stringify([40_000, first, 1502, "40004"])];
    const small = "--max-old-space-size=200";
    expect(await linesOf(app.app([small, "app.js"]))).to.deep.equal([...lines, ...lines]);
    const { stdout } = await app.weft(["check", "--json"], { env: { NODE_OPTIONS: small } });
    expect(JSON.parse(stdout).problems).to.deep.equal([]);
  });
});
