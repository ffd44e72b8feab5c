import { expect } from "chai";
import fs from "node:fs";
import path from "node:path";
import { exec, expectRefusal, linesOf, project, repository } from "../support/project.js";

const SHOP = {
  "shop.js": "export class Shop {\n  buy(item) {}\n  sell() {}\n}\n",
  "aspect.js": `import fs from "node:fs";
fs.writeFileSync("ran", "");
/** @Aspect */
export default class Log {
  /** @Pointcut("execution(Shop->buy(*))") */
  buying() {}
  /** @Around("buying()") */
  time() {}
  /** @After("execution(Shop->*(*))") */
  leave() {}
  /** @Before("buying()") */
  enter() {}
  /** @Around("buying()", order=-1) */
  outer() {}
}`,
};

const weftCommand = `"${process.execPath}" "${path.join(repository, "bin/weft.js")}"`;
const jsonOf = async (running) => JSON.parse((await linesOf(running)).join("\n"));

describe("the weft command", () => {
  it("prints its version and a command's help, and refuses what it does not know", async () => {
    const shop = project(SHOP);
    const { version } = JSON.parse(fs.readFileSync(path.join(repository, "package.json"), "utf8"));
    expect(await linesOf(shop.weft("--version"))).to.deep.equal([version]);
    expect((await linesOf(shop.weft(["match", "--help"]))).join("\n"))
      .to.include("Usage: weft match")
      .and.include("--json")
      .and.include("--config <file>");
    await expectRefusal(shop.weft("chekc"), "Did you mean check?");
    await expectRefusal(
      shop.weft([]),
      "Usage: weft",
      /init[^]*build[^]*check[^]*list[^]*match[^]*show[^]*report[^]*clear/,
    );
    await expectRefusal(shop.weft("show"), "missing required argument 'file'");
  });

  it("is executable", function () {
    if (process.platform === "win32") this.skip();
    expect(fs.statSync(path.join(repository, "bin/weft.js")).mode & 0o111).to.not.equal(0);
  });

  it("takes --config before or after the command, and explains a bad one without a stack", async () => {
    const shop = project({
      ...SHOP,
      "aop.config.json": null,
      "other.json": { aspects: ["aspect.js"] },
    });
    for (const args of [
      ["--config", "other.json", "check"],
      ["check", "--config", "other.json"],
    ]) {
      expect(await linesOf(shop.weft(args))).to.deep.equal([
        "Checked 4 pointcuts against 1 file: no problems.",
      ]);
    }
    await expectRefusal(shop.weft("list"), "weft init");
    await expectRefusal(
      shop.weft(["list", "--config", "absent.json"]),
      "absent.json: cannot read the configuration",
    );
  });

  it("inspects a prebuilt project without a cache, running none of its code and writing nothing", async () => {
    const shop = project({
      ...SHOP,
      "aop.config.json": { aspects: ["aspect.js"], cacheDir: "cache", prebuilt: true },
    });
    const before = fs.readdirSync(shop.dir);
    for (const args of [
      ["list"],
      ["match", "buying()"],
      ["show", "shop.js"],
      ["report", "--out", "-"],
    ]) {
      expect((await linesOf(shop.weft(args))).join("\n")).to.include("buy");
    }
    expect(await shop.weft("check")).to.include({ status: 1 });
    expect(fs.readdirSync(shop.dir)).to.deep.equal(before);
  });

  it("ends quietly when its reader does", async () => {
    const big = project({
      "big.js": Array.from(
        { length: 5000 },
        (_, i) => `function aFunctionWithALongName${i}() {}\n`,
      ).join(""),
    });
    expect(
      await linesOf(
        exec("bash", ["-o", "pipefail", "-c", `${weftCommand} match 'execution(*(*))' | head -1`], {
          cwd: big.dir,
        }),
      ),
    ).to.deep.equal(["big.js:1     execution(aFunctionWithALongName0)"]);
  });

  it("has colour and remarks on a terminal only, and no colour with NO_COLOR", async function () {
    if (process.platform !== "linux" || (await exec("script", ["--version"])).status !== 0)
      this.skip();
    const shop = project(SHOP);
    const env = { NO_COLOR: "", TERM: "xterm" };
    const onTerminal = async (args, more) =>
      (
        await exec("script", ["-qec", `${weftCommand} ${args}`, "/dev/null"], {
          cwd: shop.dir,
          env: { ...env, ...more },
        })
      ).stdout;
    expect(await onTerminal("list")).to.include("\x1b[36mshop.js:2");
    expect(await onTerminal("match 'execution(Shop->byu(*))'", { NO_COLOR: "1" }))
      .to.include("Did you mean execution(Shop->buy(*))?")
      .and.not.include("\x1b");
    expect(await onTerminal("list", { NO_COLOR: "1" }))
      .to.include("shop.js:2")
      .and.not.include("\x1b");
    expect(await onTerminal("show aspect.js")).to.include("aspect files are never woven");
    expect((await shop.weft("list", { env })).stdout)
      .to.include("shop.js:2")
      .and.not.include("\x1b");
  });

  describe("init", () => {
    for (const type of ["module", "commonjs", undefined]) {
      it(`makes a project that runs, under the package type ${type}`, async () => {
        const fresh = project({
          "package.json": { type },
          "aop.config.json": null,
          "app.js": 'function greet() { console.log("hello"); }\ngreet();',
        });
        expect((await linesOf(fresh.weft("init"))).join("\n")).to.include(
          "node --import ./loader app.js",
        );
        expect(
          fs.lstatSync(fresh.path("loader")).isFile(),
          "a plain file, which npm pack keeps",
        ).to.equal(true);
        expect(
          JSON.parse(fresh.read(JSON.parse(fresh.read("aop.config.json")).$schema)),
        ).to.include({ title: "Weft configuration" });
        expect(await linesOf(fresh.node(["--import", "./loader", "app.js"]))).to.deep.equal([
          "trace: execution(greet) at app.js:1",
          "hello",
        ]);
        expect(await linesOf(fresh.weft("check"))).to.deep.equal([
          "Checked 1 pointcut against 1 file: no problems.",
        ]);

        fresh.write({ "aspects/trace.mjs": 'throw new Error("broken");' });
        expect(
          (await expectRefusal(fresh.node(["--import", "./loader", "app.js"]), "broken")).stdout,
        ).to.equal("");
      });
    }

    it("overwrites nothing", async () => {
      const used = project({ "aop.config.json": "{}", loader: "mine" });
      expect((await linesOf(used.weft("init"))).join("\n"))
        .to.match(/kept +aop\.config\.json/)
        .and.include("--import weft-aop/loader");
      expect([
        used.read("aop.config.json"),
        used.read("loader"),
        fs.existsSync(used.path("aspects")),
      ]).to.deep.equal(["{}", "mine", false]);
    });

    it("writes beside --config, and check then says what is missing", async () => {
      const empty = project({ "aop.config.json": null });
      expect(
        (await linesOf(empty.weft(["init", "--config", "api/aop.config.json"]))).join("\n"),
      ).to.include("WEFT_CONFIG=api/aop.config.json node --import ./api/loader");
      expect(JSON.parse(empty.read("api/aop.config.json")).$schema).to.equal(
        "../node_modules/weft-aop/schema.json",
      );
      expect((await empty.weft("check", { cwd: empty.path("api") })).stdout).to.include(
        "There is no source file in scope",
      );
    });
  });

  describe("list", () => {
    it("lists a file's advice in the order in which it really nests", async () => {
      const shop = project(SHOP);
      expect(await linesOf(shop.weft(["list", "shop.js"]))).to.deep.equal([
        "shop.js:2  execution(Shop->buy)",
        "  1.  Around  Log.outer  aspect.js:13  order -1",
        "  2.  Before  Log.enter  aspect.js:11",
        "  3.  After   Log.leave  aspect.js:9",
        "  4.  Around  Log.time   aspect.js:7",
        "",
        "shop.js:3  execution(Shop->sell)",
        "  1.  After  Log.leave  aspect.js:9",
      ]);
      const [buy] = await jsonOf(shop.weft(["list", "shop.js", "--json"]));
      expect([buy.name, ...buy.advice.map(({ name }) => name)]).to.deep.equal([
        "buy",
        "Log.outer",
        "Log.enter",
        "Log.leave",
        "Log.time",
      ]);
    });

    it("lists advise calls, declarations, open and what matches nothing", async () => {
      const shop = project({
        ...SHOP,
        "aop.config.json": { aspects: ["aspect.js"], open: ["execution(Shop->sell(*))"] },
        "aspect.js": `import { advise } from "weft-aop";
advise("execution(Shop->buy(*))", { around() {}, before() {} });
advise("execution(Nothing->here(*))", retry());
/** @Aspect */
export class Rules {
  /** @DeclareParents("within(Shop)") */ json = Json;
  /** @DeclareError("call(eval(*))") */ noEval = "No";
}`,
      });
      expect(await linesOf(shop.weft("list"))).to.deep.equal([
        "Rules  aspect.js:5",
        "  DeclareParents json  within(Shop)",
        "    shop.js:1  class Shop",
        "  DeclareError noEval  call(eval(*))",
        "    no code breaks this rule",
        "",
        "advise()  aspect.js",
        "  Before  execution(Shop->buy(*))",
        "    shop.js:2  execution(Shop->buy)",
        "  Around  execution(Shop->buy(*))",
        "    shop.js:2  execution(Shop->buy)",
        "  Advice retry()  execution(Nothing->here(*))",
        '    matches nothing ("weft check" looks for near misses)',
        "",
        "open  aop.config.json",
        "  Open  execution(Shop->sell(*))",
        "    shop.js:3  execution(Shop->sell)",
        "",
        "3 join points in 1 file.",
      ]);
      const groups = await jsonOf(shop.weft(["list", "--json"]));
      expect(
        groups.map(({ name, advice }) => [name, advice.map(({ joinPoints }) => joinPoints.length)]),
      ).to.deep.equal([
        ["Rules", [1, 0]],
        ["advise()", [1, 1, 0]],
        ["open", [1]],
      ]);
    });

    it("says why nothing applies to a file, and suggests one for a slip", async () => {
      const shop = project({
        ...SHOP,
        "aop.config.json": { aspects: ["aspect.js"], excludePaths: ["old"] },
        "old/shop.js": SHOP["shop.js"],
      });
      expect(await linesOf(shop.weft(["list", "old/shop.js"]))).to.deep.equal([
        'Nothing applies in old/shop.js. It is under "old" in "excludePaths". Remove or narrow that entry.',
      ]);
      await expectRefusal(shop.weft(["list", "shpo.js"]), 'Did you mean "shop.js"?');
    });

    it("gives what it can, and fails, when a file that could match cannot be parsed", async () => {
      const { stdout } = await expectRefusal(
        project({ ...SHOP, "broken.js": "class Shop { buy( }" }).weft("list"),
        "broken.js:1:19: cannot parse",
      );
      expect(stdout).to.include("shop.js:2");
    });
  });

  describe("show", () => {
    it("prints the woven source, which runs, and any other file as it is", async () => {
      const shop = project({ ...SHOP, "plain.js": "export const a = 1;\n" });
      const woven = (await linesOf(shop.weft(["show", "shop.js"]))).join("\n");
      expect(woven).to.include("class Shop").and.match(/weft/i);
      expect(await shop.write({ "woven.js": woven }).node(["--check", "woven.js"])).to.include({
        status: 0,
      });
      expect(await linesOf(shop.weft(["show", "plain.js"]))).to.deep.equal(["export const a = 1;"]);
    });
  });

  describe("debug", () => {
    it("logs misses, then hits, and at exit each advice that matched nothing", async () => {
      const shop = project({
        "shop.js": SHOP["shop.js"],
        "app.js": 'import { Shop } from "./shop.js";\nnew Shop().buy();',
        "aspect.js": `/** @Aspect */ export default class Log {
          /** @Before("execution(Shop->buy(*))") */ called() {}
          /** @Before("execution(Shop->sell(*))") */ neverCalled() {}
          /** @Before("execution(Shop->byu(*))") */ misspelt() {}
        }`,
      });
      const cold = await shop.app("app.js", { env: { WEFT_DEBUG: "1" } });
      expect(cold).to.include({ status: 0, stdout: "" });
      expect(cold.stderr).to.include("weft: shop.js: cache miss (missing), 2 join points woven");
      expect(
        cold.stderr.split("\n").filter((line) => line.includes("matched nothing")),
      ).to.deep.equal([
        'weft: Log.misspelt (aspect.js:4) matched nothing. Run "weft check" for near misses.',
      ]);

      expect(await linesOf(shop.app())).to.deep.equal([]);
      expect(
        (await shop.write({ "aop.config.json": { aspects: ["aspect.js"], debug: true } }).app())
          .stderr,
      ).to.include("weft: shop.js: cache hit, 2 join points woven");
      expect((await shop.write({ "shop.js": `\n${SHOP["shop.js"]}` }).app()).stderr).to.include(
        "weft: shop.js: cache miss (stale)",
      );
    });
  });
});
