import { SourceMap } from "node:module";
import { expect } from "chai";
import { weave } from "../../dist/compiler/index.js";

const EVERYTHING = ["execution(*(*)) || execution(*.*(*)) || call(*(*)) || initialization(*)"];

function compile(source, compilerOptions = {}, more = {}) {
  return weave(source, { pointcuts: [], filename: "main.ts", compilerOptions, ...more });
}

describe("compiling one TypeScript file", () => {
  it("finds each function and call again, and takes none of the compiler's for one", () => {
    const source = `import { d } from "d";
      @d export class A { @d static #hidden() {} @d field = () => () => d(); }
      export const curried = (a: 1) => (b: 2) => new A() as unknown;`;
    const woven = compile(source, {}, { pointcuts: EVERYTHING, format: "commonjs" });
    expect(woven.warnings).to.deep.equal([]);
    // #hidden, field and curried; d(); new A().
    expect(woven.joinPoints).to.equal(5);
  });

  it("maps a column that follows erased types and other calls", () => {
    const source = "interface I {}\nconst a: I = first<I>(inner()), b = second();";
    const { code, map } = compile(source);
    const found = new SourceMap(map).findEntry(0, code.indexOf("second"));
    const originalColumn = source.split("\n")[1].indexOf("second");
    expect(found).to.include({ originalLine: 1, originalColumn });
  });

  it("gives `import = require` a require in an ES module", () => {
    const { code } = compile('import p = require("p"); p.f();', {}, { format: "module" });
    expect(code).to.include("createRequire");
  });

  it("makes a script strict only under alwaysStrict", () => {
    const isStrict = (alwaysStrict) => /use strict/.test(compile("return;", { alwaysStrict }).code);
    expect([isStrict(true), isStrict(false)]).to.deep.equal([true, false]);
  });

  it("takes each spelling of a decorator that tsc takes", () => {
    const members = ["@d [key]() {}", "@d().required() m() {}", "m(@d ...rest: string[]) {}"];
    for (const member of members) {
      const { code } = compile(`class A { ${member} }`, { experimentalDecorators: true });
      expect(code, member).to.include("__decorate([");
    }
  });

  it("refuses a decorator that tsc would drop", () => {
    const inExpression = () =>
      compile("const A = class {\n@d m() {} };", { experimentalDecorators: true });
    expect(inExpression).to.throw(/main\.ts: .*class declarations.*\(2:0\)/);
    expect(() => compile("class A { m(@d a) {} }")).to.throw(/needs "experimentalDecorators"/);
  });
});
