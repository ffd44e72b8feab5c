import { transparent } from "../support/transparency.js";

/** Checks a program as an ES module, as strict CommonJS and as sloppy CommonJS. */
const inEveryMode = (source) =>
  transparent({
    "a.mjs": source,
    "b.cjs": `"use strict";${source}`,
    "c.cjs": source,
    "app.js": 'import "./a.mjs"; import "./b.cjs"; import "./c.cjs";',
  });

describe("a woven function", () => {
  it(
    "keeps its name, length, kind and own keys",
    inEveryMode(`
    function plain(a, b = 1, c) {}
    const arrow = (a, { b }, ...c) => {}, bare = a => a, later = async (a) => {}, expression = function () {}, own = function inner([a]) {};
    function* count(a, b = 1, ...c) {}
    async function* stream(a) {}
    let assigned; assigned ??= () => {};
    const object = { method(a) {}, property: () => {}, async *both(a, b) {}, ["com" + "puted"]() {}, [Symbol.iterator]() {}, 1() {}, "a b"() {}, __proto__() {} };
    class Fields { arrow = () => {}; static #hidden = () => {}; static #Inner = class {}; static show = [Fields.#hidden, Fields.#Inner]; }
    for (const f of [plain, arrow, bare, later, expression, own, count, stream, assigned, ...Reflect.ownKeys(object).map((key) => object[key]), new Fields().arrow, ...Fields.show]) {
      console.log(f.name, f.length, f.constructor.name, Reflect.ownKeys(f).join());
    }
    for (const f of [arrow, later, count, object.method]) try { new f(); } catch (error) { console.log(error.name); }
    plain();
  `),
  );

  it(
    "sees exactly the arguments that were passed",
    inEveryMode(`
    function count(a, b, c) { return arguments.length; }
    function extra(a) { return [...arguments]; }
    function viaArrow() { return (() => arguments[1])(); }
    const rest = (a, ...others) => [a, others];
    function restAndArguments(a, ...others) { return [others.length, arguments.length]; }
    function* generated(a, b) { yield arguments.length; }
    class Parent { constructor() { this.got = arguments.length; } sum() { return arguments.length; } }
    class Child extends Parent { constructor(a) { super(...arguments); this.all = { arguments }.arguments.length; } sum(a) { return super.sum(...arguments); } }
    console.log(count(), count(1), count(1, undefined), extra(1, 2, 3, 4, 5), viaArrow(1, 2), rest(), rest(1, [2], undefined), restAndArguments(), [...generated(1)]);
    console.log({ ...new Child() }, { ...new Child(1, 2, 3) }, new Child().sum(1, 2));
  `),
  );

  it(
    "evaluates defaults and patterns once, in order",
    inEveryMode(`
    const log = [], note = (what) => (log.push(what), what);
    const source = { get x() { return note("getter"); }, *[Symbol.iterator]() { yield note("iterated"); } };
    function f(a = note("a"), { x } = source, [y] = source, z = () => a) { var a = "shadowed"; return [x, y, z()]; }
    const g = (a = note("arrow"), b = a) => b;
    function* h(a = note("generator")) {}
    const object = { set value({ x } = source) { note(x); } };
    console.log(f(), g(), typeof h(), (object.value = undefined), log);
    function early(a = b, b) {}
    try { early(); } catch (error) { console.log(error.name); }
  `),
  );

  it(
    "keeps this, new.target and super",
    inEveryMode(`
    function receiver() { return typeof this; }
    function strictReceiver() { "use strict"; return typeof this; }
    function Point(x) { if (!new.target) return new Point(x); this.made = new.target.name; }
    function Counted() { this.made = [new.target?.name, arguments.length]; }
    function Evaluated() { this.made = eval("new.target?.name"); }
    class Pixel extends Point {}
    console.log(receiver(), receiver.call(1), strictReceiver(), strictReceiver.call(1), { ...Point() }, { ...new Pixel() }, { ...new Counted(1) }, { ...new Evaluated() });
    const parent = { hi() { return "hi " + this.name; }, *each() { yield this.name; } };
    const child = { __proto__: parent, name: "child", hi() { return super.hi() + arguments.length; }, *each() { super.kept = 1; yield* super.each(); }, run() { return eval("super.hi()"); } };
    console.log(child.hi(1), [...child.each()], child.run(), Object.keys(child));
    Object.setPrototypeOf(child, { hi: () => "replaced" });
    console.log(child.hi());
  `),
  );

  it(
    "makes a closure over the right variables each time",
    inEveryMode(`
    const made = [];
    for (let i = 0; i < 2; i++) { const read = () => i; function declared() { return i; } made.push(read, declared, { method() { return i; } }); }
    function outer(n) { function inner() { return n; } return inner; }
    class Holder { value = made.length; read = () => this.value; }
    const Mixin = (n) => class { #n = n; get() { return this.#n + n; } };
    const first = new Holder(); made.push(() => 0);
    console.log(made.map((f) => (typeof f === "function" ? f() : "object")), outer(1)(), outer(2)(), first.read(), new Holder().read(), new (Mixin(1))().get(), new (Mixin(2))().get());
  `),
  );

  it(
    "still sees a variable that has its own name",
    inEveryMode(`
    const save = () => "outer", spread = [1];
    class Base { save() {} spread() {} }
    class Store extends Base { save() { super.save(); return save(); } spread() { super.spread(); return [...spread]; } delete() { return typeof super.save; } }
    function make() { function self() { return self === made; } const made = self; return self(); }
    console.log(new Store().save(), new Store().spread(), new Store().delete(), make());
  `),
  );

  it(
    "keeps the generator protocol",
    inEveryMode(`
    function* talk({ name }) { try { console.log("got", yield name); } catch (error) { yield "caught " + error; } finally { yield "cleaning"; } return "done"; }
    try { talk(); } catch (error) { console.log(error.name); }
    for (const step of ["next", "throw", "return"]) { const it = talk({ name: step }); console.log(it.next(), it[step]("x"), it.next(), it.next()); }
    console.log(talk({}).return(1), Object.getPrototypeOf(talk({})) === talk.prototype);
    function* reentrant() { try { running.next(); } catch (error) { yield error.name; } }
    const running = reentrant();
    console.log(running.next());
  `),
  );

  it(
    "is woven around comments, line breaks and missing semicolons",
    inEveryMode(`
    function /* ( */ commented /* ( */ (a /* ) */, // )
      b, /* ) */ )
    { return a + b }
    const chained = a => b => a + b
    ;[1].forEach(function callback(x) { console.log(x) })
    const value = 1
    Math.max(value, 2).toString()
    if (value) Math.abs(1); else new Date(0)
    if (!value) ; else(Math).abs(1)
    class Tight { a = 1
      static b
      #c = () => 1
      d() { return this.#c() } e}
    console.log(commented(1, 2), chained(1)(2), JSON.stringify(new Tight), new Tight().d(), new (0, Map)().size, new class {}().constructor.name)
  `),
  );

  it(
    "runs when it is sent elsewhere as text",
    transparent({
      "other.js": "export const evaluate = (text) => eval(text);",
      "app.js": `
    import vm from "node:vm";
    import { Worker } from "node:worker_threads";
    import { evaluate } from "./other.js";
    function add(left, right = 2, ...more) { return Math.max(left + right, ...more) + new Array(2).length; }
    const twice = (value, ...more) => value * 2 + more.length;
    function* count(to) { yield to; }
    class Base { *each() { yield 1; } }
    class Counter extends Base { #n = 1; step = 2; constructor(n) { super(); this.n = n; } next() { return this.#n += this.step + this.n; } *each() { yield* super.each(); } }
    const program = \`(Base => [(\${add})(1), (\${twice})(4, 0), ...(\${count})(3), new (\${Counter})(1).next(), ...new (\${Counter})().each()].join())(\${Base})\`;
    console.log(add(1), vm.runInNewContext(program), evaluate(program), new Function("return " + program)());
    new Worker(\`console.log(\${program})\`, { eval: true, execArgv: [] });
  `,
    }),
  );
});
