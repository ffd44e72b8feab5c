import { generate } from "@babel/generator";
import { parse } from "@babel/parser";
import { expect } from "chai";
import ts from "typescript";
import { compiledClassNames, compiledDecorators } from "../../dist/source/compiled-decorators.js";

/**
 * One line for each decorator: class, member and expression, less what CommonJS adds to an imported
 * name.
 */
function summarise(code) {
  const { program } = parse(code, { sourceType: "unambiguous" });
  const names = compiledClassNames(program);
  return [...compiledDecorators(program)].flatMap(([node, decorators]) =>
    decorators.map(({ member, isStatic, isField, expression }) => {
      const text = generate(expression)
        .code.replace(/\(0, w_1\.(\w+)\)/, "$1")
        .replace("w_1.", "");
      const place =
        member === undefined ? "" : `${isStatic ? "::" : "->"}${member}${isField ? "" : "()"}`;
      return `${node.id?.name ?? names.get(node) ?? "?"}${place} @${text}`;
    }),
  );
}

const compile = (source, compilerOptions) =>
  ts.transpileModule(source, { compilerOptions }).outputText;

describe("compiledDecorators", () => {
  const source = `
    import { A, B, group } from "w";
    @A @B("class") export class X extends (class Base {}) {
      @B("m") @group.C m(p: string) { class X { @B("nested") n() {} } return X }
      @B("f") f = 1;
      @B("s") static s() { return X }
      @A static "a b" = 2;
      @A get g() { return 1 }
      @A [Symbol.iterator]() {}
    }
    class Y { @B("y") m() {} }
    class Plain { m() {} }`;
  const expected = [
    "X @A",
    'X @B("class")',
    'X->m() @B("m")',
    "X->m() @group.C",
    'X->n() @B("nested")',
    'X->f @B("f")',
    'X::s() @B("s")',
    "X::a b @A",
    "X->g() @A",
    'Y->m() @B("y")',
  ];

  for (const experimentalDecorators of [true, false]) {
    for (const target of ["es2022", "es2017"]) {
      for (const module of ["esnext", "commonjs"]) {
        it(`reads ${experimentalDecorators ? "experimental" : "standard"} decorators for ${target}, ${module}`, () => {
          for (const importHelpers of [true, false]) {
            const options = {
              experimentalDecorators,
              emitDecoratorMetadata: experimentalDecorators,
              target,
              module,
              importHelpers,
            };
            expect(summarise(compile(source, options))).to.have.members(expected);
          }
        });
      }
    }
  }

  it("keeps apart two classes of one name", () => {
    const { program } = parse(compile(source, { experimentalDecorators: true }), {
      sourceType: "module",
    });
    expect([...compiledDecorators(program).values()].map(({ length }) => length)).to.have.members([
      1, 8, 1,
    ]);
  });

  it("leaves out the decorators of parameters", () => {
    const code = compile("class X { constructor(@P a) {} @A m(@P b) {} }", {
      experimentalDecorators: true,
    });
    expect(summarise(code)).to.deep.equal(["X->m() @A"]);
  });

  it("names anonymous classes as the language does", () => {
    for (const target of ["es2022", "es2017"]) {
      const code = compile("@A export default class {} const Named = @B class { @C #p() {} };", {
        target,
      });
      expect(summarise(code)).to.have.members(["default @A", "Named @B", "Named->#p() @C"]);
    }
  });

  it("reads esbuild's output", () => {
    const code = `let X = class X {};
      __decorateClass([A, __decorateParam(0, P)], X.prototype, "m", 1);
      __decorateClass([B], X, "f", 2);
      X = __decorateClass([C], X);`;
    expect(summarise(code)).to.deep.equal(["X->m() @A", "X::f @B", "X @C"]);
  });

  it("ignores calls that only look like a compiler's", () => {
    expect(
      summarise(
        "class X {} __decorate(); __decorate(list, X); __decorate([A], unknown); __esDecorate(1, 2, three);",
      ),
    ).to.deep.equal([]);
  });
});
