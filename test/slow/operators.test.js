import { expect } from "chai";
import { EVERYTHING, expectOutput, linesOf, passThrough, project } from "../support/project.js";

const EVERYWHERE = { "aop.config.json": { operators: ["**"] } };

/** Shows how an expression was worked out. */
const TERM = `export class T {
  constructor(text) { this.text = text; }
  static __doOperation(operator, left, right) { return new T(["(", left.text ?? left, operator, right.text ?? right, ")"].join("")); }
  static __compare(left, right) { return (left.text ?? left).length - (right.text ?? right).length; }
  static __cast(value, hint) { return hint === "number" ? value.text.length : value.text; }
}
export const a = new T("a"), b = new T("bb");`;

const withTerms = (code, lines) =>
  expectOutput(
    { ...EVERYWHERE, "term.js": TERM, "app.js": `import { T, a, b } from "./term.js";\n${code}` },
    lines,
  );

/** Every operator and kind of target, on values that have no hooks. */
const PLAIN = String.raw`
  const log = [], note = (name, value) => (log.push(name), value);
  const noisy = (n) => ({ valueOf: () => note("valueOf" + n, n), toString: () => note("toString" + n, "s") });
  const values = [1, -0, NaN, "2", "x", 3n, true, null, undefined, Symbol(), [4], {}, Object.create(null), new Date(0), noisy(5), { constructor: { __doOperation: () => "data" } }];
  const show = (work) => { try { console.log(work(), log.splice(0).join()); } catch (error) { console.log(error.name, log.splice(0).join()); } };
  for (const x of values) {
    for (const y of values) {
      ${["+", "-", "*", "/", "%", "**", "&", "|", "^", "<<", ">>", ">>>"].map((op) => `show(() => x ${op} y); show(() => { let z = x; return z ${op}= y; });`).join("\n")}
      ${["<", "<=", ">", ">=", "==", "==="].map((op) => `show(() => x ${op} y);`).join("\n")}
    }
    show(() => -x); show(() => +x); show(() => ~x); show(() => String(x)); show(() => Number(x)); show(() => ${"`${x}${note('next', 1)}`"});
    show(() => { let z = x; return [z++, z, --z]; });
    show(() => { const o = { p: { q: x } }; return [o.p.q--, ++o.p["q"], o.p.q]; });
  }
  const box = { get p() { return note("get", 1); }, set p(value) { note("set" + value); } };
  Object.defineProperty(globalThis, "viaGetter", { get: () => note("global", box) });
  show(() => note("object", box)[note("key", "p")] += note("value", 2));
  show(() => note("object", box)[0, note("key", "p")]++);
  show(() => viaGetter.p *= 3);
  show(() => ((note("object", box)) /* . */
    . // [
    p) /* += */ += (note("first"), 2));
  show(() => { let o = { n: 1 }; const first = o; o.n += (o = { n: 5 }, 1); return [first, o]; });
  show(() => { const fixed = 1; fixed += note("value", 1); });
  show(() => { Object.freeze({ n: 1 }).n += 1; });
  show(() => { let i = 3, n = 0; while(i-->0)if(i%2)n++;else++n;do--n;while(0);return-n; });
  show(() => { let i = 0, j = 0
    i++
    (note)("called")
    j = 1 + i++
    [0].forEach(note)
    i
    ++
    j
    return [i, j] });
  show(() => ((String) => String(box) === box)((value) => value));
  show(() => ((_, value) => value === box)${"`${box}`"});
  class Base { get n() { return 1; } set n(value) { note("super" + value); } }
  class Child extends Base {
    #count = 1; static total = 2 ** -1;
    constructor() { super(); this.size = arguments.length; this.size += arguments[0]++; }
    run(other) { this.#count += 1; [other][0].#count *= 5; super.n += 1; super[note("key", "n")] -= 3; super["n"]++; return this.#count++ + this.size; }
  }
  show(() => { const child = new Child(4); return child.run(child); });
  function* sum(o) { o.p.q += yield; o.p[yield] *= (yield) + 1; return o.p.q; }
  show(() => { const steps = sum({ p: { q: 1 } }); return [undefined, 2, "q", 3].map((sent) => steps.next(sent).value); });
  console.log(new Error().stack.match(/app\.c?js:(\d+)/)[1]);
`;

describe("operators", () => {
  it("hands arithmetic to the class of either operand", () =>
    withTerms(
      `for (const term of [a + b * 2, (a + b) * 2, 1 + 2 - a, a / b % 3, a ** b ** 2, a & 1 | b ^ 2, a << 1 >> 2 >>> 3, -a, ~a, 1n + a, "s" + a]) console.log(term.text);`,
      [
        "(a+(bb*2))",
        "((a+bb)*2)",
        "(3-a)",
        "((a/bb)%3)",
        "(a**(bb**2))",
        "((a&1)|(bb^2))",
        "(((a<<1)>>2)>>>3)",
        "(a*-1)",
        "(a^-1)",
        "(1+a)",
        "(s+a)",
      ],
    ));

  it("compares and converts, and leaves equality alone", () =>
    withTerms(
      'const c = new T("c"); console.log(a < b, a > b, a <= c, a >= c, "xyz" > b, a == c, a === c, a != c); console.log(`${b}`, +b, String(b), Number(b));',
      ["true false true true true false false true", "bb 2 bb 2"],
    ));

  it("assigns to every kind of target", () =>
    withTerms(
      `
    let x = a; x += b; const old = x++; --x;
    const o = { p: { q: a }, list: [a] }; let i = 0;
    o.p.q *= await b; o.list[i++] -= 1; const before = o.list[0]--;
    class Base { get v() { return a; } set v(value) { console.log(value.text); } }
    new (class extends Base { #v = b; run() { this.#v /= 2; super.v += this.#v; } })().run();
    console.log(x.text, old.text, o.p.q.text, o.list[0].text, before.text, i);`,
      ["(a+(bb/2))", "(((a+bb)+1)-1) (a+bb) (a*bb) ((a-1)-1) (a-1) 1"],
    ));

  it("falls back from the left class to the right, then to __cast", () =>
    withTerms(
      `
    class Shy { static __doOperation() {} }
    class Money { static __cast(value, hint) { return { number: 5, string: "five", default: this.name }[hint]; } }
    class Euro extends Money {}
    const m = new Euro();
    console.log((new Shy() + a).text, new Shy() * 2, "in " + m, m * 2, -m, m < 6, \`\${m}\`);`,
      ["([object Object]+a) NaN in Euro 10 -5 true five"],
    ));

  for (const entry of ["app.js", "app.cjs"]) {
    it(`changes nothing for values without hooks, in ${entry}, with or without advice`, async () => {
      const alone = project({ ...EVERYWHERE, [entry]: PLAIN });
      const advised = project({
        "aop.config.json": { operators: ["app"], aspects: ["aspect.mjs"] },
        "aspect.mjs": passThrough(EVERYTHING),
        [entry]: PLAIN,
      });
      const [plain, ...woven] = await Promise.all(
        [alone.node(entry), alone.app(entry), advised.app(entry)].map(linesOf),
      );
      expect(plain.length).to.be.above(7000);
      for (const lines of woven) expect(lines).to.deep.equal(plain);
    });
  }

  it("works before a module has started, and in a function that is sent elsewhere", () =>
    expectOutput(
      {
        ...EVERYWHERE,
        "term.js": TERM,
        "early.js":
          'import { a } from "./term.js"; import { double } from "./app.js"; console.log(double(a).text);',
        "app.js": `import "./early.js"; import vm from "node:vm";
      export function double(x) { const o = { p: [x] }; o.p[0] *= 2; return o.p[0]; }
      console.log(vm.runInNewContext("(" + double + ")(4)"));`,
      },
      ["(a*2)", "8"],
    ));

  it("composes with TypeScript and advice", () =>
    expectOutput(
      {
        "aop.config.json": { operators: ["./app.ts"], aspects: ["aspect.js"] },
        "aspect.js":
          'import { advise } from "weft-aop"; advise("execution(sum(*))", { before: (call) => console.log(`${call}`) });',
        "term.js": TERM,
        "app.ts": `import { a, b } from "./term.js";
      enum Step { One = 1 }
      const sum = (x: any, y = <any>b + Step.One) => ((x as any) += y!);
      console.log(sum(a).text);`,
      },
      ["execution(sum)", "(a+(bb+1))"],
      "app.ts",
    ));

  it("parses no other module, and weaves again when the list changes", async () => {
    const app = project({
      "aop.config.json": { operators: ["app"] },
      "term.js": TERM,
      "app.js": 'import { a } from "./term.js"; console.log(typeof (a * 2));',
    });
    const first = await app.app("app.js", { env: { WEFT_DEBUG: "1" } });
    expect(first.stdout).to.equal("object\n");
    expect(first.stderr).to.include("term.js: no pointcut can match, not parsed");
    app.write({ "aop.config.json": { operators: ["term"], open: ["execution(*(*))"] } });
    expect(await linesOf(app.app())).to.deep.equal(["number"]);
  });
});
