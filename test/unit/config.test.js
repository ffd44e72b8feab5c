import Ajv from "ajv";
import { expect } from "chai";
import fs from "node:fs";
import path from "node:path";
import { findConfig } from "../../dist/config/find.js";
import { readConfig, RULES } from "../../dist/config/read.js";
import { Scope } from "../../dist/config/scope.js";
import { project, repository } from "../support/project.js";

const read = (content, files) =>
  readConfig(project({ "aop.config.json": content, ...files }).path("aop.config.json"));

function withEnvironment(variables, work) {
  Object.assign(process.env, variables);
  try {
    return work();
  } finally {
    for (const name of Object.keys(variables)) delete process.env[name];
  }
}

describe("finding the configuration", () => {
  const start = process.cwd();
  let app;
  before(() => {
    app = project({
      "tool/aop.config.json": {},
      "tool/bin/cli.js": "",
      "work/aop.config.json": {},
      "work/deep/x.js": "",
      "node_modules/mocha/aop.config.json": {},
      "other.json": {},
    });
    process.chdir(app.path("work/deep"));
  });
  after(() => process.chdir(start));

  it("prefers WEFT_CONFIG, and refuses one that names no file", () => {
    expect(
      withEnvironment({ WEFT_CONFIG: "../../other.json" }, () =>
        findConfig(app.path("tool/bin/cli.js")),
      ),
    ).to.equal(app.path("other.json"));
    expect(() => withEnvironment({ WEFT_CONFIG: "gone.json" }, findConfig)).to.throw(
      /WEFT_CONFIG names .*gone\.json/,
    );
  });

  it("takes the nearest to the entry script, through a link if need be", () => {
    expect(findConfig(app.path("tool/bin/cli.js"))).to.equal(app.path("tool/aop.config.json"));
    expect(findConfig(app.path("tool"))).to.equal(app.path("tool/aop.config.json"));
    const elsewhere = project({ "aop.config.json": null }).link("cli", app.path("tool/bin/cli.js"));
    expect(findConfig(elsewhere.path("cli"))).to.equal(app.path("tool/aop.config.json"));
  });

  it("takes the nearest to the working directory for a package's script, or none", () => {
    for (const entry of [app.path("node_modules/mocha/bin.js"), undefined])
      expect(findConfig(entry)).to.equal(app.path("work/aop.config.json"));
  });
});

describe("reading the configuration", () => {
  it("has the documented defaults", () => {
    const { root, ...config } = read({});
    expect(config).to.deep.equal({
      path: path.join(root, "aop.config.json"),
      appDir: root,
      cacheDir: path.join(root, "node_modules/.cache/weft"),
      cacheFileMode: undefined,
      includePaths: [],
      excludePaths: [],
      aspects: [],
      prebuilt: false,
      debug: false,
      strict: false,
      attach: false,
      tsconfig: undefined,
      open: [],
      plugins: [],
      operators: [],
    });
  });

  it("reads every key, with either slash", () => {
    const config = read(
      {
        $schema: "x",
        appDir: "src\\main",
        includePaths: ["a\\b"],
        excludePaths: ["c\\**"],
        aspects: [".\\d.js"],
        cacheDir: "var\\weft",
        cacheFileMode: "0600",
        prebuilt: true,
        debug: true,
        open: ["within(Acme\\*)"],
        plugins: [".\\e.js", ["f", { g: 1 }]],
        operators: ["math\\**"],
      },
      { "src/main/x.js": "" },
    );
    expect(config).to.deep.include({
      appDir: path.join(config.root, "src/main"),
      includePaths: ["a/b"],
      excludePaths: ["c/**"],
      aspects: ["./d.js"],
      cacheDir: path.join(config.root, "var/weft"),
      cacheFileMode: 0o600,
      prebuilt: true,
      debug: true,
      open: ["within(Acme\\*)"],
      plugins: ["./e.js", ["f", { g: 1 }]],
      operators: ["math/**"],
    });
  });

  it("lets the environment override prebuilt and debug", () => {
    expect(
      withEnvironment({ WEFT_PREBUILT: "1", WEFT_DEBUG: "0" }, () => read({ debug: true })),
    ).to.include({ prebuilt: true, debug: false });
    expect(() => withEnvironment({ WEFT_DEBUG: "loud" }, () => read({}))).to.throw("WEFT_DEBUG");
  });

  const TEXT = '// note\r\n{ /* note */ "aspects": ["é.js",],\r\n}';
  const ENCODINGS = {
    "comments, trailing commas and CRLF": TEXT,
    "a byte order mark": `\ufeff${TEXT}`,
    "UTF-16": Buffer.from(`\ufeff${TEXT}`, "utf16le"),
    "UTF-16 without a mark": Buffer.from(TEXT, "utf16le"),
    "big-endian UTF-16": Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16(),
  };
  for (const [title, content] of Object.entries(ENCODINGS))
    it(`accepts ${title}`, () => expect(read(content).aspects).to.deep.equal(["é.js"]));

  const MISTAKES = [
    ["", /aop\.config\.json:1:1: .*empty/],
    ['{\n"aspects": [', /aop\.config\.json:2:13: .*not valid JSON/],
    ["{ aspects: [] }", "double quotes"],
    ['{ "appDir": "src\\main" }', "backslash"],
    ['{ "appDir": "src\\tools" }', "backslash"],
    ['{ "aspects": ["aspects\\fast.js"] }', "backslash"],
    [Buffer.from('{ "appDir": "é" }', "latin1"), "Save the file as UTF-8"],
    ['{ "aspects": ["a.js"],\n"aspects": [] }', /:2:1: "aspects" is given twice/],
    ["[]", "must be an object"],
    ["null", "must be an object"],
    [{ exclude: [] }, 'Did you mean "excludePaths"'],
    [{ cachedir: "x" }, 'Did you mean "cacheDir"'],
    [{ features: 1 }, "when a pointcut asks for it"],
    [{ zzz: 1 }, "The keys are appDir"],
    ['{ "__proto__": { "debug": true }, }', 'unknown key "__proto__"'],
    [{ aspects: "a.js" }, "must be a list"],
    [{ debug: "true" }, "without quotes"],
    [{ cacheFileMode: 644 }, "octal string"],
    [{ appDir: "nowhere" }, "no such folder"],
    [{ prebuilt: true, cacheDir: false }, "weft build"],
    [{ excludePaths: ["vendor", "!vendor/keep.js"] }, "cannot be negated"],
  ];
  for (const [content, message] of MISTAKES) {
    it(`refuses ${content.constructor === Object ? JSON.stringify(content) : JSON.stringify(String(content))}`, () => {
      expect(() => read(content))
        .to.throw(message)
        .with.property("name", "WeftError");
    });
  }

  it("agrees with schema.json", () => {
    const schema = JSON.parse(fs.readFileSync(path.join(repository, "schema.json"), "utf8"));
    const isValid = new Ajv({ strict: false }).compile(schema);
    const app = project({ "x/y.js": "", "0644/y.js": "", "644/y.js": "", "0999/y.js": "" });
    expect(Object.keys(schema.properties)).to.deep.equal([...RULES.keys()]);
    const values = [
      null,
      true,
      false,
      1,
      "",
      " ",
      "x",
      "0644",
      "644",
      "0999",
      {},
      [],
      [""],
      ["x"],
      [" x"],
      "!x",
      "x\ty",
      ["x\by"],
      ["!x"],
      ["!(x)"],
      [1],
      [[]],
      [["x"]],
      [["x", {}]],
      [["x", []]],
      [["x", {}, 1]],
    ];
    const isRead = (config) => {
      try {
        return Boolean(
          readConfig(app.write({ "aop.config.json": config }).path("aop.config.json")),
        );
      } catch {
        return false;
      }
    };
    const configs = [...RULES.keys(), "other"].flatMap((key) =>
      values.map((value) => ({ [key]: value })),
    );
    expect(configs.filter((config) => isValid(config) !== isRead(config))).to.deep.equal([]);
  });
});

describe("scope", () => {
  const PNPM = "repo/node_modules/.pnpm";
  const FILES = [
    "repo/app/src/a.js",
    "repo/app/src/a.test.js",
    "repo/app/src/.hidden/b.js",
    "repo/app/src/[id]/c.js",
    "repo/app/src/vendor/d.js",
    "repo/app/src/vendored.js",
    "repo/app/tools/e.js",
    "repo/app/node_modules/left/lib/f.js",
    "repo/app/node_modules/left/node_modules/inner/g.js",
    "repo/app/node_modules/leftover/h.js",
    "repo/node_modules/hoisted/i.js",
    `${PNPM}/stored@1/node_modules/stored/j.js`,
    `${PNPM}/@acme+kit@1/node_modules/@acme/kit/k.js`,
    "repo/packages/shared/l.js",
    "outside/m.js",
  ];
  const SRC = ["a", "a.test", ".hidden/b", "[id]/c", "vendor/d", "vendored"];
  let tree;
  before(() => {
    tree = project(Object.fromEntries(FILES.map((file) => [file, ""])));
    tree
      .link("repo/app/node_modules/stored", tree.path(`${PNPM}/stored@1/node_modules/stored`))
      .link(
        "repo/app/node_modules/@acme/kit",
        tree.path(`${PNPM}/@acme+kit@1/node_modules/@acme/kit`),
      )
      .link("repo/app/node_modules/shared", tree.path("repo/packages/shared"))
      .link("repo/app/tools/deep/linked", tree.path("outside"))
      .link("repo/app/tools/deep/loop", tree.path("repo/app/tools"));
  });
  const scopeOf = (config) =>
    new Scope(
      readConfig(
        tree.write({ "repo/app/aop.config.json": config }).path("repo/app/aop.config.json"),
      ),
    );
  const including = (...includePaths) => ({ appDir: "src", excludePaths: ["src"], includePaths });

  const CASES = [
    [{}, [...SRC.map((name) => `src/${name}`), "tools/e"]],
    [{ appDir: "src" }, SRC],
    [
      { appDir: "src", excludePaths: ["src/vendor/", "**/*.test.js", "src/[id]", "src/.*"] },
      ["a", "vendored"],
    ],
    [{ appDir: "src", excludePaths: ["src/!(vendor)"] }, ["vendor/d"]],
    [{ appDir: "src", excludePaths: ["src"], includePaths: ["src/a.js"] }, []],
    [including("tools"), ["../tools/e", "../tools/deep/linked/m"]],
    [including("tools/*.js"), ["../tools/e"]],
    [including("node_modules/left"), ["left/lib/f"]],
    [including("./node_modules/left/node_modules/inner"), ["inner/g"]],
    [including("node_modules/left*"), ["left/lib/f", "leftover/h"]],
    [including("node_modules/hoisted"), ["hoisted/i"]],
    [including("./node_modules/hoisted"), ["hoisted/i"]],
    [including("node_modules/stored", "node_modules/shared"), ["stored/j", "shared/l"]],
    [including("node_modules/{stored,shared}/*.js"), ["stored/j", "shared/l"]],
    [including("node_modules/@acme/*"), ["@acme/kit/k"]],
    [including("node_modules/@*/kit"), ["@acme/kit/k"]],
    [including("**/[fe].js"), ["../tools/e"]],
    [
      {
        ...including("node_modules/stored", "node_modules/shared"),
        excludePaths: ["src", "node_modules/stored/*.js", "../packages"],
      },
      [],
    ],
  ];
  for (const [config, modules] of CASES) {
    it(JSON.stringify(config), () => {
      const scope = scopeOf(config);
      expect(FILES.flatMap((file) => scope.find(tree.path(file))?.module ?? [])).to.deep.equal(
        modules,
      );
    });
  }

  it("names a file from the configuration", () => {
    expect(scopeOf({ appDir: "src" }).find(tree.path("repo/app/src/a.js"))).to.deep.equal({
      file: "src/a.js",
      module: "a",
    });
  });

  it("never holds Weft's own code", () => {
    expect(
      scopeOf({ includePaths: [path.join(repository, "dist")] }).find(
        path.join(repository, "dist/index.js"),
      ),
    ).to.equal(undefined);
  });

  it("refuses an included path that does not exist", () => {
    expect(() => scopeOf({ includePaths: ["left"] })).to.throw('Write "node_modules/left"');
    expect(() => scopeOf({ includePaths: ["node_modules/gone"] })).to.throw("Install the package");
  });
});
