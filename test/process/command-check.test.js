import { expect } from "chai";
import fs from "node:fs";
import { expectRefusal, linesOf, project } from "../support/project.js";

const FILES = {
  "src/services/shop.js": `import fs from "node:fs";
import { Model, connect } from "orm";
import { round } from "../../common/money.js";
/** @Service */
export class ShopService extends Model {
  balance = 0;
  /** @Cacheable */
  buy() { fs.readFileSync("a"); fetch("b"); connect(); return format(round(new Receipt())); }
  static open() {}
  #audit() {}
  get total() { return 1; }
}
export function format() {}
class Receipt { print() {} }
export const make = (Type) => new Type();`,
  "src/old/till.js": "export class Till { ring() {} }",
  "common/money.js": "export function round() {}",
  "node_modules/orm/package.json": { name: "orm", main: "lib/index.js" },
  "node_modules/orm/lib/index.js":
    "class Model { save() {} }\nfunction connect() {}\nmodule.exports = { Model, connect };",
};

const NEAR_MISSES = {
  "execution(ShopSevrice->buy(*))":
    "Did you mean execution(ShopService->buy(*))? See src/services/shop.js:8.",
  "execution(ShopService->byu(*))": "Did you mean execution(ShopService->buy(*))?",
  "execution(shopService->byu(*))": "Did you mean execution(ShopService->buy(*))?",
  "execution(*Sevrice->*(*))": "Did you mean execution(*Service->*(*))?",
  "execution(ShopService->svae(*))": "Did you mean execution(ShopService->save(*))?",
  "execution(Modle+->buy(*))": "Did you mean execution(Model+->buy(*))?",
  "execution(servcies/**#*->buy(*))": "Did you mean execution(services/**#*->buy(*))?",
  "execution(shop#format(*))": "Did you mean execution(services/shop#format(*))?",
  "execution(src/services/**#*->*(*))":
    'Did you mean execution(services/**#*->*(*))? Modules are named from "appDir".',
  "execution(billing#format(*))": "It is in the module services/shop.",
  "within(servcies/**)": "Did you mean within(services/**)?",
  "within(services)": "Did you mean within(services/**)? services is a folder, not a class.",
  "within(Reciept)": "Did you mean within(Receipt)?",
  "@execution(Cachable)": "Did you mean @execution(Cacheable)?",
  "@execution(Service)": "Did you mean @within(Service)? @Service is on classes.",
  "execution(ShopService->open(*))": "Did you mean execution(ShopService::open(*))? open is static",
  "execution(ShopService::buy(*))":
    "Did you mean execution(ShopService->buy(*))? buy is not static",
  "execution(buy(*))":
    "Did you mean execution(ShopService->buy(*))? buy is a method, not a function.",
  "execution(*->format(*))":
    "Did you mean execution(format(*))? format is a function, not a method.",
  "execution(ShopService->print(*))":
    "Did you mean execution(Receipt->print(*))? print belongs to Receipt.",
  "execution(public ShopService->audit(*))":
    "Did you mean execution(private ShopService->audit(*))? #audit is private, not public.",
  "execution(async ShopService->buy(*))": "buy is not async.",
  "execution(ShopService->buy(*): Receipt)": "buy declares no return type.",
  "execution(ShopService->total(*))": "Did you mean access(ShopService->total)?",
  "access(ShopService->balanse)": "Did you mean access(ShopService->balance)?",
  "initialization(Reciept)": "Did you mean initialization(Receipt)?",
  "execution(node:fs#readFileSync(*))": "Did you mean call(node:fs#readFileSync(*))?",
  "execution(fs#readFileSync(*))": "Did you mean call(fs#readFileSync(*))?",
  "execution(fs.readFileSync(*))": "Did you mean call(fs.readFileSync(*))?",
  "execution(fetch(*))": "Did you mean call(fetch(*))?",
  "execution(Date.now(*))": "call(Date.now(*)) advises its calls",
  "call(format(*))": "Did you mean execution(format(*))?",
  "execution(Model->save(*))":
    'It matches at node_modules/orm/lib/index.js:1, but that file is in a package, and packages are woven only on request. Add "node_modules/orm" to "includePaths".',
  "execution(orm/lib/*#connect(*))": 'Add "node_modules/orm" to "includePaths".',
  "execution(round(*))": 'Add "common" to "includePaths".',
  "execution(Till->ring(*))": 'is under "src/old" in "excludePaths"',
  "execution(Receipt->cancel(*))": "The methods of Receipt are print.",
  "execution(format(*)) && within(Receipt)":
    'The parts joined by "&&" never hold at the same join point.',
  "execution(format(*)) && call(fetch(*))": "No join point is both execution and call.",
  "execution(format(*)) && cflow(execution(ShopService->byu(*)))":
    "Did you mean execution(ShopService->buy(*))?",
};

async function check(files, status) {
  const result = await project(files).weft(["check", "--json"]);
  const answer = JSON.parse(result.stdout);
  expect(result).to.include({ status, stderr: "" });
  expect(answer.ok).to.equal(status === 0);
  return answer.problems;
}

const brief = (problems) =>
  problems.map(({ severity, code, file, line }) =>
    [severity, code, file, line].filter(Boolean).join(" "),
  );
const aspect = (...members) => ({
  "aspect.js": `/** @Aspect */ export default class Rules {\n${members.join("\n")}\n}`,
});
const SHOP = {
  "shop.js": "export class Shop {\n  buy() { console.log(1); }\n  sell() { console.log(2); }\n}",
};

describe("weft check", () => {
  describe("suggests near misses", () => {
    let problems;
    before(async () => {
      problems = await check(
        {
          ...FILES,
          "aop.config.json": {
            appDir: "src",
            excludePaths: ["src/old"],
            open: Object.keys(NEAR_MISSES),
          },
        },
        1,
      );
    });

    for (const [pointcut, hint] of Object.entries(NEAR_MISSES)) {
      it(pointcut, () => {
        const problem = problems.find((found) => found.pointcut === pointcut);
        expect(problem).to.include({ severity: "error", code: "unmatched" });
        expect(problem.hints[0]).to.include(hint);
      });
    }
  });

  it("prints each problem with its place", async () => {
    expect(
      await project({
        ...SHOP,
        ...aspect('/** @Before("execution(Shop->byu(*))") */ log() {}'),
      }).weft("check"),
    ).to.deep.equal({
      status: 1,
      stderr: "",
      stdout:
        "aspect.js:2: error: @Before Rules.log matches nothing\n    execution(Shop->byu(*))\n  Did you mean execution(Shop->buy(*))? See shop.js:2.\n\nChecked 1 pointcut against 1 file: 1 error.\n",
    });
  });

  it("fails on a @DeclareParents that selects no class, and only warns of an unused named pointcut", async () => {
    const problems = await check(
      {
        ...SHOP,
        ...aspect(
          '/** @DeclareParents("within(Shpo)") */ json = Object;',
          '/** @Pointcut("execution(gone(*))") */ unused() {}',
        ),
      },
      1,
    );
    expect(brief(problems)).to.deep.equal([
      "error unmatched aspect.js 2",
      "warning unmatched aspect.js 3",
    ]);
    expect(problems[0].hints[0]).to.include("within(Shop)");
  });

  it("points out a dead alternative without failing", async () => {
    const problems = await check(
      {
        ...SHOP,
        "aop.config.json": {
          open: [
            "execution(Shop->buy(*)) || execution(Shop->slel(*))",
            "execution(Shop->sell|byu(*))",
            "execution(Shop->buy|sell(*)) && !within(Gone)",
          ],
        },
      },
      0,
    );
    expect(
      problems.map(({ code, message, hints }) => [
        code,
        message.split(": ")[1],
        hints[0].split("?")[0],
      ]),
    ).to.deep.equal([
      ["dead-alternative", "execution(Shop->slel(*))", "Did you mean execution(Shop->sell(*))"],
      ["dead-alternative", "execution(Shop->byu(*))", "Did you mean execution(Shop->buy(*))"],
    ]);
  });

  it("warns when only the running program can tell", async () => {
    expect(
      brief(
        await check(
          {
            "app.js": "class Order {}\nconst make = (Type) => new Type();",
            "aop.config.json": { open: ["initialization(Order)"] },
          },
          0,
        ),
      ),
    ).to.deep.equal(["warning unproven aop.config.json"]);
  });

  it("reports every declared error and warning, and is content with a rule that nothing breaks", async () => {
    const rules = aspect(
      '/** @DeclareError("call(console.log(*))") */ a = "Use the logger";',
      '/** @DeclareWarning("execution(Shop->sell(*))") */ b = "Old";',
      '/** @DeclareError("call(fetch(*))") */ c = "No";',
    );
    const problems = await check({ ...SHOP, ...rules, "till.js": "console.log(3);" }, 1);
    expect(brief(problems)).to.deep.equal([
      "error declared shop.js 2",
      "error declared shop.js 3",
      "error declared till.js 1",
      "warning declared shop.js 3",
    ]);
    expect(problems[0]).to.deep.include({
      message: "Use the logger",
      hints: ["call(console.log), declared by Rules.a at aspect.js:2"],
    });
  });

  it("reports files that cannot be parsed, as errors where the loader would stop", async () => {
    const files = {
      ...SHOP,
      ...aspect('/** @Before("execution(Shop->buy(*))") */ log() {}'),
      "a.js": "class Shop { buy( }",
      "b.js": "\nlet = = 1",
    };
    expect(brief(await check(files, 1))).to.deep.equal([
      "error unreadable a.js 1",
      "warning unreadable b.js 2",
    ]);
  });

  it("reports a function that cannot be woven, as list does", async () => {
    const files = {
      "aop.config.json": { open: ["execution(*(*))"] },
      "app.cjs": "function risky() { return risky.caller; }",
    };
    expect(brief(await check(files, 0))).to.deep.equal(["warning not-woven app.cjs 1"]);
    expect((await linesOf(project(files).weft("list")))[2]).to.match(
      /execution\(risky\) +\(not woven: .*caller/,
    );
  });

  it("reports an aspect that is not listed, a listed file that declares nothing, and no aspects at all", async () => {
    expect(
      brief(
        await check(
          {
            "aspect.js": "export default class Log {}",
            "audit.js": "/** @Aspect */\nexport class Audit {}",
            "about.js": '// Not an @Aspect\nexport const a = "@Aspect";',
          },
          0,
        ),
      ),
    ).to.deep.equal(["warning empty-aspect aspect.js", "warning unlisted-aspect audit.js 2"]);
    expect(brief(await check(SHOP, 0))).to.deep.equal(["warning empty-aspect aop.config.json"]);
  });

  it("warns of a tag that marks nothing", async () => {
    const files = {
      ...aspect('/** @Before("@execution(Admin)") */ log() {}'),
      "a.js":
        "/** @Admin */\nfunction drop() {}\n/** @Admin */\nconst limit = 3;\n// Only an @Admin may\n",
    };
    expect(brief(await check(files, 0))).to.deep.equal(["warning stray-tag a.js 3"]);
  });

  it("fails on an entry of operators that matches no file, and takes folders", async () => {
    const files = (operators) => ({
      "aop.config.json": { appDir: "src", operators },
      "src/billing/a.js": "",
    });
    expect(brief(await check(files(["billing", "billing/", "src/billing/**"]), 0))).to.deep.equal(
      [],
    );
    expect(brief(await check(files(["biling/**"]), 1))).to.deep.equal([
      "error unmatched aop.config.json",
    ]);
  });

  it("reports a bad pointcut as JSON too", async () => {
    const files = aspect('/** @Before("execution(") */ log() {}');
    expect(brief(await check(files, 1))).to.deep.equal(["error configuration aspect.js 2"]);
    await expectRefusal(project(files).weft("check"), "aspect.js:2", "^");
  });

  it("fails on a stale prebuilt cache, and leaves it as it is", async () => {
    const shop = project({
      ...SHOP,
      ...aspect('/** @Before("execution(Shop->buy(*))") */ log() {}'),
      "aop.config.json": { aspects: ["aspect.js"], cacheDir: "cache", prebuilt: true },
    });
    const entries = () =>
      fs
        .readdirSync(shop.path("cache"), { recursive: true })
        .map((name) => [name, fs.statSync(shop.path(`cache/${name}`)).mtimeMs]);
    await linesOf(shop.weft("build"));
    expect(await linesOf(shop.weft("check"))).to.deep.equal([
      "Checked 1 pointcut against 1 file: no problems.",
    ]);

    const built = entries();
    shop.write({
      "shop.js": `${SHOP["shop.js"]}\n`,
      "aspect.js": `${shop.read("aspect.js")}\n`,
      "new.js": "",
    });
    const { status, stdout } = await shop.weft("check");
    expect(status).to.equal(1);
    expect(stdout)
      .to.include("aspect.js: its entry is stale")
      .and.include("shop.js: its entry is stale")
      .and.include("new.js: its entry is missing")
      .and.include("weft build");
    expect(entries()).to.deep.equal(built);
  });
});
