import { expect } from "chai";
import fc from "fast-check";
import { parsePointcut } from "../../dist/pointcut/parse.js";
import { mayAffect } from "../../dist/pointcut/targets.js";
import { match } from "../../dist/pointcut/match.js";
import { kindsOf } from "../../dist/pointcut/kinds.js";
import { readModule } from "../../dist/source/read-module.js";
import { select } from "../../dist/weaver/select.js";

const SOURCES = [
  "class Shop { buy() {} }",
  "class \\u0053hop { \\u{62}uy; }",
  'const Shop = { "\\x62uy": () => {} };',
  "class Shop { #buy = 1; static get buy() {} }",
  "class Stall extends Other {}",
  "class Stall extends Other { buy = 1; }",
  "class Stall extends Shop { buy = 1; }",
  "/** @implements {Shop} */ class Stall { buy() {} }",
  "function Shop() {}",
  "function Stall() { function buy() {} }",
  "Stall.buy = () => {};",
  "Stall.prototype.buy = function () {};",
  "function Shop() { this.buy = 1; }",
  "module.exports = function () {};",
  "module.exports = class { buy() {} };",
  "exports.buy = () => {};",
  "/** @Tag */ class Stall { /** @Tag */ x() {} /** @Tag */ y; }",
  'require("lib")();',
  'const { buy: x } = require("lib"); x();',
  'import x from "lib"; x(); x.buy();',
  'import { createRequire as c } from "module"; c(0)("x");',
  "Shop.buy();",
  "globalThis.Shop['\\u0062uy']?.();",
  'import("x");',
  "new x;",
  "class Stall { [Symbol.iterator]() {} }",
  "Shop.buy(() => {});",
  'import { buy as x } from "lib"; x(() => {});',
  'import x from "lib"; x(function () {});',
  "Shop.route().buy(wrap({ x() {} }));",
  "const buy = wrap(() => {});",
  "module.exports = wrap(() => {});",
  "class Shop { buy = wrap(() => {}); }",
  "const Shop = () => ({ buy() {} });",
  "class Stall extends Other { buy() { return () => {}; } }",
  "module.exports = () => () => {};",
  "/** @Tag */ x(() => {});",
];
const LOCATION = { module: "lib/a", extension: ".js" };
const planOf = (text) => ({ pointcuts: [parsePointcut(text)], introductions: [], rules: [] });

describe("the text prefilter", () => {
  const models = SOURCES.map((text) =>
    readModule({ text, file: "lib/a.js", module: LOCATION.module, format: "commonjs" }),
  );

  it("never rules out a file in which the weaver would open a join point", () => {
    const modules = ["", "lib/*#", "other#"];
    const types = ["Shop", "Shop+", "S?o*", "*", "default", "Stall"].flatMap((name) =>
      modules.map((module) => module + name),
    );
    const names = ["buy", "b*y", "*", "default", "de*", "constructor", "require", "import"];
    const primitives = [
      ...types.flatMap((type) =>
        ["within", "initialization", "staticinitialization"].map(
          (designator) => `${designator}(${type})`,
        ),
      ),
      ...types.flatMap((type) =>
        [...names, "#buy", "[Symbol.iterator]"].flatMap((name) => [
          `execution(${type}.${name}(*))`,
          `returnedBy(${type}.${name}(*))`,
          `passedTo(${type.replace("+", "")}.${name}(*))`,
          `access(${type}.${name})`,
          `call(${type.replace("+", "")}.${name}(*))`,
        ]),
      ),
      ...modules.flatMap((module) =>
        names.flatMap((name) =>
          ["execution", "call", "passedTo", "returnedBy"].map(
            (designator) => `${designator}(${module}${name}(*))`,
          ),
        ),
      ),
    ];
    const qualifiers = [
      "@execution(Tag)",
      "@access(Tag)",
      "@within(Tag)",
      "matchInherited()",
      "within(lib/**)",
      "within(other/**)",
      "cflow(execution(buy(*)))",
    ];
    const isSound = (text) => {
      const plan = planOf(text);
      const [pointcut] = plan.pointcuts;
      const opens = (model) =>
        select(model, plan).sites.some(({ shadow }) =>
          kindsOf(pointcut).some(
            (kind) =>
              match(
                pointcut,
                shadow.kind === "staticinitialization" &&
                  kind === "execution" &&
                  shadow.types[0].parent
                  ? { ...shadow, kind, inherited: "unknown" }
                  : shadow,
              ) !== false,
          ),
        );
      expect(
        models
          .filter((model) => !mayAffect(plan, LOCATION, model.text) && opens(model))
          .map((model) => model.text),
        text,
      ).to.deep.equal([]);
    };
    [...primitives, ...qualifiers].forEach(isSound);
    const operand = fc
      .tuple(
        fc.constantFrom("", "", "!"),
        fc.oneof(fc.constantFrom(...primitives), fc.constantFrom(...qualifiers)),
      )
      .map((parts) => parts.join(""));
    const operator = fc.constantFrom(" && ", " || ");
    fc.assert(
      fc.property(operand, operator, operand, operator, operand, (...parts) =>
        isSound(parts.join("")),
      ),
      { seed: 1, numRuns: 500 },
    );
  });

  it("rules out a file by its path or its words", () => {
    const pointcuts = [
      "execution(Shop->sell(*))",
      "execution(other#*(*))",
      "call(fetch(*))",
      "initialization(Map)",
      "@execution(Tag)",
      "!within(lib/**)",
    ];
    expect(pointcuts.filter((text) => mayAffect(planOf(text), LOCATION, SOURCES[0]))).to.deep.equal(
      [],
    );
  });
});
