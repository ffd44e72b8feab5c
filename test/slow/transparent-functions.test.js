// The cases that cannot share a process. The others are in test/process.
import { expect } from "chai";
import {
  EVERYTHING,
  expectOutput,
  expectTransparent,
  linesOf,
  passThrough,
  project,
} from "../support/project.js";

const sloppy = (source) => expectTransparent({ "app.cjs": source }, { entry: "app.cjs" });

describe("a woven function", () => {
  it("keeps the async generator protocol, and looks nothing up for it", () =>
    expectTransparent({
      "app.js": `
    async function* stream() { try { console.log("started"); yield Promise.resolve(1); yield 2; } finally { console.log("closed"); } }
    const prototype = Object.getPrototypeOf(Object.getPrototypeOf(stream.prototype));
    Object.defineProperty(prototype, Symbol.asyncIterator, { get() { throw new Error("looked up"); } });
    const it = stream(), first = it.next();
    console.log("after next", await Promise.all([first, it.next(), it.return(3), it.next()]));
  `,
    }));

  it("starts an async body at once, rejects instead of throwing, and settles at most one microtask later", async () => {
    const app = project({
      "aspect.mjs": passThrough(),
      "app.js": `
      async function work({ fail }) { console.log("started"); await null; return 1; }
      let ticks = 0, settled = false;
      work({}).then(() => { settled = true; });
      console.log("returned");
      while (!settled) { await null; ticks++; }
      console.log(await work().catch((error) => error.name), ticks);
    `,
    });
    const [plain, woven] = await Promise.all([app.node(), app.app()].map(linesOf));
    expect(plain).to.deep.equal(["started", "returned", "TypeError 2"]);
    expect(woven).to.deep.equal(["started", "returned", "TypeError 3"]);
  });

  it("keeps what only sloppy code has", () =>
    sloppy(`
    var yield = 23, await = 24;
    function alias(a, b) { arguments[0] = 2; b = 3; return [a, arguments[1]]; }
    function repeated(a, a) { return a; }
    function named(arguments) { return arguments; }
    function shadowed() { var arguments = 5; return arguments; }
    function declared() { function arguments() {} return typeof arguments; }
    function lexical() { let arguments = 6; return arguments; }
    function callee(n) { return n ? arguments.callee(n - 1) : arguments.callee === callee; }
    function escaping() { return arguments; }
    function evaluating(a) { eval("var b = a + arguments.length"); return b; }
    function block() { { function hoisted() { return 1; } } return hoisted(); }
    function* outer() { function inner(x = yield) { return x; } yield inner(); }
    function waiting(x = await) { return x; }
    with ({ scoped: 7 }) var within = function () { return scoped; };
    console.log(alias(1, 1), repeated(1, 2), named(4), shadowed(), declared(), lexical(), callee(2), escaping().callee === escaping);
    console.log(evaluating(1), block(), [...outer()], waiting(), within());
  `));

  it("shows its parameter names, and a function that is not woven shows its very text", () =>
    expectOutput(
      {
        "aspect.mjs": passThrough(),
        "app.js": `
      function service(db, /* injected */ logger) {}
      function options(first, second = 1, { third }) {}
      console.log(/\\((.*?)\\)/.exec(service)[1]);
      console.log(/\\((.*?)\\)/.exec(options)[1]);
      console.log(String([function ( a ) { /* mine */ return  a }][0]));
    `,
      },
      [
        "db, /* injected */ logger",
        "first, second = void 0, $argument2 /* { third } */",
        "function ( a ) { /* mine */ return  a }",
      ],
    ));

  it("works while array iteration is broken", () =>
    expectTransparent(
      {
        "app.js": `
    const iterator = Array.prototype[Symbol.iterator];
    function f(a, b) { return arguments.length; }
    const g = (a, ...rest) => rest.length;
    class C { x = 1; m() { return this.x; } }
    delete Array.prototype[Symbol.iterator];
    const results = [f(1, 2, 3), g(1, 2), new C().m(), Math.abs(-1)];
    Array.prototype[Symbol.iterator] = iterator;
    console.log(results);
  `,
      },
      { pointcut: EVERYTHING },
    ));

  it("holds on to no argument or receiver", () =>
    expectTransparent(
      {
        "app.cjs": `
    function take(value) { return typeof value; }
    class Taker { take(value) { return typeof value; } }
    const references = [{}, {}, new Taker()].map((value) => new WeakRef(value));
    take(references[0].deref()); references[2].deref().take(references[1].deref());
    setTimeout(() => { gc(); console.log(references.map((reference) => reference.deref())); });
  `,
      },
      { entry: ["--expose-gc", "app.cjs"] },
    ));

  it("is left alone with a warning, cold and warm, if it cannot be woven", async () => {
    const app = project({
      "aspect.mjs": passThrough(),
      "app.cjs": [
        "function asks() { return asks.caller.name; }",
        "function* callee() { yield typeof arguments.callee; }",
        'function* strict() { "use strict"; yield typeof this; }',
        "function main() { return [asks(), ...callee(), ...strict()].join(); }",
        "console.log([0].map(() => [typeof asks, ...callee(), ...strict()].join())[0]);",
      ].join("\n"),
    });
    for (const { stdout, stderr } of [await app.app("app.cjs"), await app.app("app.cjs")]) {
      expect(stdout).to.equal("function,function,undefined\n");
      expect(stderr.match(/app\.cjs:\d: execution\(\w+\) is not woven/g)).to.deep.equal([
        "app.cjs:1: execution(asks) is not woven",
        "app.cjs:2: execution(callee) is not woven",
        "app.cjs:3: execution(strict) is not woven",
      ]);
    }
  });
});
