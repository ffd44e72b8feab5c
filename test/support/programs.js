// Generates small programs that exercise what weaving could disturb. Each one reports through
// `log`.
import fc from "fast-check";

const PARAMETERS = [
  "",
  "a",
  "a, b",
  "a, b = log('default', a)",
  "a = 1, b",
  "{ a, b = 2 } = {}",
  "[a, ...b] = [7]",
  "a, ...b",
  "...[a, b]",
  "a, /* ) */ b,",
  "a = () => b, b = 3",
  "{ a }",
  "{ a = 1, ...b }, c = a",
  "a = b, b",
  "a = nested, b = arrow",
  "a, b = function () {},\n c, d, ...e",
  "a, b, c, d",
  "f",
];
const ARGUMENTS = [
  "",
  "1",
  "1, 2",
  "undefined, 2",
  "1, undefined",
  "{ a: 4 }, 2, 3, 4",
  "[5, 6]",
  "...[1, 2]",
  "null",
];

/** What a body may use depends on the form of its function. */
const STATEMENTS = [
  { code: "log(typeof a, typeof b)" },
  { code: "a = 9; log(a)" },
  { code: "var b; log(typeof b)" },
  { code: "if (a === 1) throw new RangeError('one')" },
  { code: "try { return log('try') } finally { log('finally') }" },
  { code: "log(Math.max(1, 2), new Map([[1, 2]]).size)" },
  { code: "function nested(n) { return n ? nested(n - 1) + 1 : 0 } log(nested(2))" },
  { code: "const arrow = (x = 1) => typeof this + x; log(arrow())" },
  {
    code: "class Local { x = 1; #y = 2; sum() { return this.x++ + this.#y++ } } log(new Local().sum(), new Local())",
  },
  { code: "function a() {} log(typeof a)" },
  { code: "var f = 1; log(f)" },
  { code: "const made = { m() { return b } }; log(typeof made.m())" },
  { code: "log(eval('typeof a'))" },
  { code: "log(arguments.length, typeof arguments[1])", needs: "own" },
  { code: "arguments[0] = 8; log(typeof a === 'number' && a)", needs: "own" },
  { code: "log(typeof new.target)", needs: "own" },
  { code: "log(super.toString === Object.prototype.toString)", needs: "super" },
  { code: "log(await 1)", needs: "async" },
  { code: "log(yield 1)", needs: "generator" },
  { code: "yield* [2, 3]", needs: "generator" },
];

/** Each form declares a function and gives the expression that calls it. */
const FORMS = [
  {
    has: ["own"],
    write: (f) => [`${f.async}function${f.star} f(${f.parameters}) ${f.body}\nf = wrap(f)`, "f"],
  },
  {
    has: ["own"],
    write: (f) => [
      `var o = {}\no.f = ${f.async}function${f.star} (${f.parameters}) ${f.body}\no.f = wrap(o.f)`,
      "o.f",
    ],
  },
  {
    has: [],
    noStar: true,
    write: (f) => [`let f\nf ??= ${f.async}(${f.parameters}) => ${f.body}\n[f] = [wrap(f)]`, "f"],
  },
  {
    has: [],
    noStar: true,
    write: (f) => [
      `const all = []\nfor (const i of [1, 2]) var f = ${f.async}(${f.parameters})=>({ i, a }), _ = all.push(f)`,
      "all[0]",
    ],
  },
  {
    has: ["own", "super"],
    write: (f) => [
      `const mix = (P) => class extends P { ${f.async}${f.star}f(${f.parameters}) ${f.body} }`,
      "new (mix(Object))().f",
    ],
  },
  {
    has: ["own", "super"],
    write: (f) => [
      `class C { ${f.async}${f.star}#f(${f.parameters}) ${f.body}\n f(...all) { return this.#f(...all) } }`,
      "new C().f",
    ],
  },
  { has: ["own"], write: (f) => [`${f.async}function${f.star} f(${f.parameters}) ${f.body}`, "f"] },
  {
    has: ["own"],
    write: (f) => [`var f = ${f.async}function${f.star} (${f.parameters}) ${f.body}`, "f"],
  },
  {
    has: ["own"],
    write: (f) => [
      `function Old() {}\nOld.prototype.f = ${f.async}function${f.star} named(${f.parameters}) ${f.body}`,
      "new Old().f",
    ],
  },
  {
    has: ["own", "super"],
    write: (f) => [
      `const object = { ${f.async}${f.star}f(${f.parameters}) ${f.body} }`,
      "object.f",
    ],
  },
  {
    has: ["own", "super"],
    write: (f) => [`class C { static ${f.async}${f.star}f(${f.parameters}) ${f.body} }`, "C.f"],
  },
  {
    has: ["own", "super"],
    write: (f) => [
      `class C extends Object { ${f.async}${f.star}#f(${f.parameters}) ${f.body}\n get f() { return this.#f } }`,
      "new C().f",
    ],
  },
  {
    has: [],
    noStar: true,
    write: (f) => [`const f = ${f.async}(${f.parameters}) => ${f.body}`, "f"],
  },
  {
    has: ["super"],
    noStar: true,
    write: (f) => [`class C { f = ${f.async}(${f.parameters}) => ${f.body} }`, "new C().f"],
  },
  {
    has: ["own"],
    noStar: true,
    noAsync: true,
    write: (f) => [`function F(${f.parameters}) ${f.body}`, "F", "new "],
  },
  {
    has: ["own", "super"],
    noStar: true,
    noAsync: true,
    write: (f) => [
      `class C extends Object { constructor(${f.parameters}) { super(); ${f.body} } }`,
      "C",
      "new ",
    ],
  },
];

/** Shows whether advice on a function passes through what has taken its place. */
const WRAP =
  'const wrap = (inner) => function (...all) { log("wrapper"); return inner.apply(this, all) };';

function write({
  form,
  isAsync,
  isGenerator,
  isStrict,
  isNested,
  parameters,
  statements,
  calls,
  separator,
}) {
  const async = isAsync && !form.noAsync;
  const generator = isGenerator && !form.noStar;
  const has = [...form.has, ...(async ? ["async"] : []), ...(generator ? ["generator"] : [])];
  const body = statements
    .filter(({ needs }) => !needs || has.includes(needs))
    .map(({ code }) => code)
    .join(separator);
  const [declaration, callee, prefix = ""] = form.write({
    async: async ? "async " : "",
    star: generator ? "*" : "",
    parameters,
    body: `{ ${body} }`,
  });
  const main = `${declaration}
    log(${callee}.name, ${callee}.length, ${callee}.constructor.name)
    return [${calls.map((args) => `() => ${prefix}${callee}(${args})`).join(", ")}]`;
  return `${isStrict ? '"use strict"\n' : ""}var a, b\n${WRAP}\n${isNested ? `return (() => { ${main} })()` : main}\n`;
}

/** The text of a CommonJS module that returns a list of calls to make. */
export const programs = fc
  .record({
    form: fc.constantFrom(...FORMS),
    isAsync: fc.boolean(),
    isGenerator: fc.boolean(),
    isStrict: fc.boolean(),
    isNested: fc.boolean(),
    parameters: fc.constantFrom(...PARAMETERS),
    statements: fc.shuffledSubarray(STATEMENTS, { maxLength: 6 }),
    calls: fc.array(fc.constantFrom(...ARGUMENTS), { minLength: 2, maxLength: 3 }),
    separator: fc.constantFrom(";", ";\n", "; // comment\n"),
  })
  .map(write);
