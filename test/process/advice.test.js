import { expect } from "chai";
import { expectOutput, project } from "../support/project.js";
import { itWoven } from "../support/woven.js";

const TARGETS = `
  export const same = (value) => value;
  export function run(body, ...rest) { return body(...rest); }
  export async function runAsync(body, ...rest) { return body(...rest); }
  export function* count(log) { log.push("body"); yield 1; }
  export async function* stream(log) { log.push("body"); yield 1; }
  export class Broker {
    balance = 5;
    static { this.ready = true; }
    /**
     * @protected
     * @Cacheable(60, "eur", tags=["a", { b: null }])
     */
    async buy(symbol, volume = 1, ...notes) { return [symbol, volume, notes]; }
    static open() {}
  }
  export class Agent extends Broker {}
  export const make = (Class, ...args) => new Class(...args);
  export const hire = (...args) => new Agent(...args);
  export const parse = (text) => JSON.parse(text);`;

/**
 * Each check is the body of an async function. They run in turn in one process, where every join
 * point is open.
 */
const CHECKS = {
  "Before changes the arguments": `
    on("execution(run(*))", { before: (call) => void (call.getArguments()[1] = "changed") });
    is(run(same, "given"), "changed");`,
  "a Before that throws keeps the body and the inner advice from running": `
    on("execution(run(*))", { before: fail, after: note("after") });
    throws(() => run(note("body")), boom);
    is(log, []);`,
  "Around gives the result, and need not proceed": `
    on("execution(run(*))", { around: () => "instead" });
    is([run(note("body")), log], ["instead", []]);`,
  "after-advice sees the outcome and cannot change it": `
    on("execution(run(*))", { after: note("after"), afterReturning: (_, value) => log.push(value), afterThrowing: (_, error) => log.push(error) });
    is(run(() => "result"), "result");
    throws(() => run(fail), boom);
    is(log, ["result", "after", boom, "after"]);`,
  "nesting goes by order, then kind, then declaration": `
    const around = (name) => (call) => { log.push(name + "<"); call.proceed(); log.push(">" + name); };
    on("execution(run(*))", { before: note("late"), order: 1 });
    on("execution(run(*))", { around: around("a"), afterReturning: note("returned"), after: note("after"), before: note("first") });
    on("execution(run(*))", { around: around("b"), before: note("second") });
    on("execution(run(*))", { around: around("outer"), order: -0.5 });
    run(note("body"));
    is(log.join(" "), "outer< first second a< b< late body >b >a returned after >outer");`,
  "each proceed runs the inner advice on its own copy of the arguments": `
    on("execution(run(*))", { around: (call) => [call.proceed(), call.proceed(), call.proceed(same, 10), call.getArguments()[1]] });
    on("execution(run(*))", { before: (call) => void call.getArguments()[1]++, order: 1 });
    is(run(same, 1), [2, 2, 11, 1]);`,
  "proceed works concurrently and after an await": `
    on("execution(runAsync(*))", { async around(call) { await tick(); return Promise.all([1, 2].map((n) => call.proceed(same, n))); } });
    on("execution(runAsync(*))", { async around(call) { await tick(); return call.getArguments()[1] * 10 + await call.proceed(); } });
    is(await Promise.all([runAsync(), runAsync()]), [[11, 22], [11, 22]]);`,
  "advice outside one Around shares a join point, and each call has its own": `
    const keep = (call) => void log.push(call);
    on("execution(run(*))", { before: keep, after: keep, around: (call) => (keep(call), call.proceed()) });
    on("execution(run(*))", { before: keep, order: 1 });
    run(same, 1); run(same, 2);
    is(log.map((call) => log.indexOf(call)), [0, 0, 2, 0, 4, 4, 6, 4]);
    is(log[0].getArguments()[1], 1);`,
  "proceed outside Around is refused": `
    on("execution(run(*))", { before: (call) => call.proceed() });
    throws(() => run(same), /Around advice/);`,
  "after-advice waits for a promise, from any function": `
    on("execution(run|runAsync(*))", { after: note("after"), afterReturning: (_, value) => log.push(value), afterThrowing: (_, error) => log.push(error) });
    for (const fn of [run, runAsync]) {
      const pending = fn(async () => (await tick(), "value"));
      is(log, []);
      is(await pending, "value");
      await rejects(fn(async () => fail()), boom);
      is(log.splice(0), ["value", "after", boom, "after"]);
    }`,
  "a promise subclass, or one with properties, reaches the caller itself": `
    class Task extends Promise {}
    on("execution(same(*))", { afterReturning: (_, value) => log.push(value) });
    for (const promise of [Task.resolve(1), Object.assign(Promise.resolve(2), { cancel() {} }), Object.freeze(Task.resolve(3))]) {
      assert.equal(same(promise), promise);
      await promise;
      is(Object.getOwnPropertyNames(promise).includes("constructor"), false);
    }
    is(log, [1, 2, 3]);`,
  "a thenable is a plain value": `
    const query = { then: note("then") };
    on("execution(same(*))", { afterReturning: (_, value) => log.push(value === query), around: (call) => call.proceed() });
    assert.equal(same(query), query);
    await tick();
    is(log, [true]);`,
  "an unhandled rejection is reported once, and a handled one never": `
    class Task extends Promise {}
    const makers = [() => Promise.reject(boom), () => Task.reject(boom), () => Object.assign(Promise.reject(boom), { own: 1 })];
    const reported = async (use) => {
      const errors = [], listen = (error) => errors.push(error);
      process.on("unhandledRejection", listen);
      await use(); await tick(); await tick(); await tick();
      process.off("unhandledRejection", listen);
      return errors;
    };
    on("execution(run|runAsync(*))", { after() {}, afterThrowing() {} });
    for (const context of [(use) => use(), (use) => new AsyncLocalStorage().run(1, use)]) {
      for (const make of makers) for (const fn of [run, runAsync]) {
        is(await reported(() => context(() => void fn(make))), [boom]);
        is(await reported(() => context(() => void fn(make).catch(() => {}))), []);
        is(await reported(() => context(async () => { try { await fn(make); } catch {} })), []);
        is(await reported(() => context(() => Promise.allSettled([fn(make)]))), []);
      }
    }`,
  "an async function waits for Before and after-advice": `
    const slowly = (name) => async () => { await tick(); log.push(name); };
    on("execution(runAsync(*))", { before: slowly("before"), after: slowly("after"), afterReturning: slowly("returned"), afterThrowing: slowly("threw") });
    await runAsync(note("body"));
    await rejects(runAsync(fail), boom);
    is(log, ["before", "body", "returned", "after", "before", "threw", "after"]);`,
  "advice that fails on an async function rejects": `
    for (const advice of [{ before: fail }, { before: async () => fail() }, { around: fail }, { after: fail }, { afterReturning: async () => fail() }]) {
      const handle = on("execution(runAsync(*))", advice);
      await rejects(runAsync(same), boom);
      handle.remove();
    }`,
  "an async function gives a promise whatever Around returns": `
    on("execution(runAsync(*))", { around: () => 1 });
    is(await runAsync().then(same), 1);`,
  "a Before that returns a promise elsewhere is a TypeError that names it": `
    on("execution(run|stream(*)) || get(Broker->balance)", { before: async function authorize() { fail(); } });
    for (const use of [() => run(note("body")), () => stream(log), () => new Broker().balance]) throws(use, { name: "TypeError", message: /authorize/ });
    await tick();
    is(log, []);`,
  "advice on a generator surrounds the call that makes the iterator": `
    on("execution(count|stream(*))", { before: note("before"), afterReturning: (_, iterator) => log.push(typeof iterator.next) });
    for (const fn of [count, stream]) {
      const iterator = fn(log);
      is(log.splice(0), ["before", "function"]);
      is([(await iterator.next()).value, log.splice(0)], [1, ["body"]]);
    }`,
  "a method invocation": `
    const broker = new Agent();
    on("execution(Broker->buy(*))", { before(call) {
      log.push(call.kind, String(call), call.getThis() === broker, [...call.getArguments()], ["symbol", "volume", "notes", "other"].map((name) => call.getArgument(name)));
      const live = call.getArguments();
      call.setArguments(["B", 2, "x"]);
      log.push(live, call.getArgument("notes"), call.getMethod() === call.getStaticPart(), call.getFunction() === call.getStaticPart());
    } });
    is(await broker.buy("A"), ["B", 2, ["x"]]);
    is(log, ["execution", "execution(Broker->buy)", true, ["A"], ["A", undefined, [], undefined], ["B", 2, "x"], ["x"], true, true]);`,
  "the static part is frozen data, and the same at every call": `
    on("execution(Broker->buy(*))", { before: (call) => void log.push(call.getStaticPart()) });
    await new Broker().buy(); await new Broker().buy();
    const [part, again] = log;
    is(part, {
      kind: "execution", name: "buy", className: "Broker", module: "targets", file: "src/targets.js", line: 14, visibility: "protected", isStatic: false, isAsync: true,
      parameters: ["symbol", "volume", "notes"], annotations: [{ name: "protected", args: [] }, { name: "Cacheable", args: [60, "eur", { tags: ["a", { b: null }] }] }],
    });
    is([part === again, [part, part.parameters, part.annotations, part.annotations[1].args[2].tags].every(Object.isFrozen)], [true, true]);`,
  "getThis of a static method is the class called": `
    on("execution(Broker::open(*))", { before: (call) => void log.push(call.getThis(), call.getMethod().isStatic) });
    Agent.open();
    is(log, [Agent, true]);`,
  "an arrow function's trailing undefined arguments read as missing": `
    on("execution(same|run(*))", { before: (call) => void log.push(call.getArguments().length) });
    same(undefined); run(() => {}, undefined);
    is(log, [0, 2]);`,
  "a call": `
    on("call(JSON.parse(*))", { around(call) {
      const { kind, name, className, module, file } = call.getFunction();
      log.push(kind, className, name, module, file, call.getThis() === JSON);
      return call.proceed("[2]");
    } });
    is([parse("1"), log], [[2], ["call", "JSON", "parse", "", "src/targets.js", true]]);`,
  "a constructor invocation": `
    const other = {};
    on("initialization(Broker+)", { around(call) {
      log.push(call.kind, String(call), call.getConstructor(), call.getArguments(), call.getThis(), call.proceed() instanceof Agent);
      return other;
    } });
    assert.equal(hire(1), other);
    is(log, ["initialization", "initialization(Agent)", Agent, [1], undefined, true]);`,
  "a field access": `
    const broker = new Broker();
    on("access(Broker->balance)", { around(access) {
      log.push([access.kind, access.getAccessType(), access.getField().name, access.getThis() === broker, access.getValue()].join());
      return access.kind === "set" ? access.proceed(access.getValueToSet() * 2) : access.proceed() + 1;
    } });
    broker.balance = 10;
    is([broker.balance, log], [21, ["set,write,balance,true,5", "get,read,balance,true,20"]]);`,
  "a static initialization, in a module that loads later": `
    on("staticinitialization(Broker)", { before: (point) => void log.push(point.kind, String(point), point.getThis().ready, point.getThis()) });
    const later = await import("./src/targets.js?again");
    is(log, ["staticinitialization", "staticinitialization(Broker)", true, later.Broker]);`,
  "a handle removes its own advice, at once and only once": `
    const first = on("execution(same(*))", { before: note("first") }), second = on("execution(same(*))", { before: note("second") });
    same(); first.remove(); first.remove(); same(); second[Symbol.dispose](); same();
    is(log, ["first", "second", "second"]);`,
  "advice comes and goes at a hot function, with any count of arguments": `
    const results = () => [[same(1), same(1, 2)], [run(() => 1), run(same, 1)], new Set(Array.from({ length: 50_000 }, () => same(1))).size];
    is(results(), [[1, 1], [1, 1], 1]);
    const handle = on("execution(same|run(*))", { around: (call) => call.getArguments().length * 10 });
    is(results(), [[10, 20], [10, 20], 1]);
    handle.remove();
    is(results(), [[1, 1], [1, 1], 1]);`,
  "getArgument knows the parameters of a constructor": `
    class Order { static note = "constructor(no)"; constructor(/* first, */ id = (0, 1), ...items) {} }
    class Rush extends Order {}
    on("initialization(*)", { before: (call) => log.push([call.getArgument("id"), call.getArgument("items")]) });
    make(Rush, 7, "a");
    is(log, [[7, ["a"]]]);`,
  "advice that is removed during a call finishes it": `
    const handle = on("execution(run(*))", { after: note("after") });
    run(handle.remove); run(same);
    is(log, ["after"]);`,
  "advice that calls woven code triggers advice": `
    on("execution(run(*))", { before: () => same() });
    on("execution(same(*))", { before: note("same") });
    run(() => {});
    is(log, ["same"]);`,
  "advise does not reach a join point that is not open": `
    on("call(Math.max(*))", { before: note("max") });
    is([(await import("./src/closed.js")).default, log], [2, []]);`,
  "advise refuses what it cannot use": `
    throws(() => advise(undefined, { before() {} }), /pointcut string/);
    throws(() => advise("execution(same(*))", () => {}), /takes an object/);
    throws(() => advise("execution(same(*))", {}), /no advice/);
    throws(() => advise("execution(same(*))", { before() {}, afterReturn() {}, arond() {} }), /Did you mean "a/);
    throws(() => advise("execution(same(*))", { before: 1 }), /must be a function/);
    throws(() => advise("execution(same(*))", { before() {}, order: "1" }), /must be a number/);
    throws(() => advise("execution(same", { before() {} }), /Invalid pointcut/);`,
};

const imports = `
  import assert from "node:assert/strict";
  import { AsyncLocalStorage } from "node:async_hooks";
  import { setImmediate as tick } from "node:timers/promises";
  import { advise } from "weft-aop";
  import { Agent, Broker, count, hire, make, parse, run, runAsync, same, stream } from "./src/targets.js";
  const { deepEqual: is, throws, rejects } = assert, boom = new Error("boom"), fail = () => { throw boom; };
  const log = [], handles = [], note = (word) => () => void log.push(word);
  const on = (pointcut, advice) => handles[handles.push(advise(pointcut, advice)) - 1];`;

describe("advice", () => {
  const open = [
    "within(**)",
    "access(Broker->*)",
    "initialization(*)",
    "staticinitialization(*)",
    "call(JSON.*(*))",
  ];
  const files = {
    "aop.config.json": { appDir: "src", open },
    "src/targets.js": TARGETS,
    "src/closed.js": "export default Math.max(1, 2);",
  };
  const afterEach = "for (const handle of handles.splice(0)) handle.remove(); log.length = 0;";
  itWoven(CHECKS, { files, imports, afterEach });
});

describe("aspects", () => {
  it("may be anonymous classes that CommonJS exports by name", () =>
    expectOutput(
      {
        "aspect.cjs":
          '/** @Aspect */ exports.Audit = class { /** @Before("execution(run(*))") */ log() { console.log("audit"); } };',
        "app.js": "function run() {} run();",
      },
      ["audit"],
    ));

  const APP = 'class Broker { buy() { console.log("buy"); } }\nnew Broker().buy();';
  const aspect = (name) =>
    `/** @Aspect */ class ${name} { /** @Before("execution(Broker->buy(*))") */ log() { console.log("${name}"); } }`;

  it("nest by the order of the configuration and then of the source, in every spelling", () =>
    expectOutput(
      {
        "aop.config.json": {
          aspects: ["z.cjs", "aspects/*", "plain.js", "audit-package", "z.cjs"],
        },
        "z.cjs": `
      /** @Aspect */
      module.exports = class {
        /** @Before(pointcut='Names->trades', order=1) */
        last() { console.log("ordered"); }
        // @Before("execution(Broker->buy(*))")
        first() { console.log("line comment"); }
      };`,
        "aspects/a.ts": `
      import { Aspect, Before, Pointcut, type MethodInvocation } from "weft-aop";
      const BUY = "execution(Broker" + "->buy(*))";
      @Aspect export class Names {
        @Pointcut(BUY) trades() {}
        @Before("trades()") standard(call: MethodInvocation) { console.log("standard", call.kind); }
      }`,
        "aspects/b.js": `
      import { advise, Aspect, Before as First } from "weft-aop";
      advise("Names->trades()", { before: () => console.log("advise") });
      @Aspect class Audit {
        constructor(word) { this.word = word; }
        @First("Acme\\\\Names->trades", { order: 0 }) log() { console.log(this.word); }
      }
      export default new Audit("instance");
      advise(\`execution(Broker->buy(*))\`, { before: () => console.log("advise again") });`,
        "plain.js": 'export * from "./experimental/one.ts";',
        "experimental/tsconfig.json": { compilerOptions: { experimentalDecorators: true } },
        "experimental/one.ts": `
      import { Aspect, Before } from "weft-aop";
      @Aspect export class Old { @Before("Names->trades") log() { console.log("experimental"); } }`,
        "node_modules/audit-package/package.json": { exports: "./main.js" },
        "node_modules/audit-package/main.js": `${aspect("Packaged")} exports.Packaged = Packaged;`,
        "app.js": APP,
      },
      [
        "line comment",
        "standard execution",
        "advise",
        "instance",
        "advise again",
        "experimental",
        "Packaged",
        "ordered",
        "buy",
      ],
    ));

  it("are constructed once, are not woven, and have what they import woven", () =>
    expectOutput(
      {
        "aspect.js": `
      import { early, helper } from "./helper.js";
      early();
      /** @Aspect */
      export class Tracer {
        constructor() { console.log("constructed", arguments.length); }
        /**
         * @Pointcut("within(**\\/*)
         *   && !execution(Broker->*(*))")
         */
        others() {}
        /** @Pointcut("$this->others") */
        alias() {}
        /**
         * Prose may mention @Before without being advice.
         * @Before("alias()")
         * @After("alias()")
         */
        log(call) { console.log(String(call)); }
        /** @Before("execution(Broker->buy(*))") */
        static help() { helper(); }

        // @Before("execution(Broker->buy(*))")
        // retired() {}

        plain() { console.log("never"); }
      }
      export default Tracer;`,
        "helper.js": "export function helper() {}\nexport function early() {}",
        "app.js": APP,
      },
      ["constructed 0", "execution(helper)", "execution(helper)", "buy"],
    ));

  for (const [type, imports] of [
    ["module", 'import { Json } from "./json.cjs";'],
    ["commonjs", 'const { Json } = require("./json.cjs");'],
  ]) {
    it(`introduce parents and warn of code (${type})`, async () => {
      const { status, stdout, stderr } = await project({
        "package.json": { type },
        "json.cjs":
          'exports.Json = class Json { json() { return JSON.stringify(this); } kind() { return "json"; } };',
        "aspect.mjs": `
          import { Json } from "./json.cjs";
          /** @Aspect */
          export default class Rules {
            /** @DeclareParents("@within(Dto) || within(Error+)") */ json = Json;
            /** @DeclareWarning("initialization(Date) && within(User)") */ noClock = "Take the time as an argument";
            /** @DeclareError("call(console.log(*)) && within(User)") */ noConsole = "Use the logger";
            /** @Before("execution(Json+->kind(*))") */ log(call) { console.log(String(call)); }
          }`,
        "app.js": `${imports}
          /** @Dto */ class User { id = 1; kind() { return new Date(0) && "user"; } }
          class Failure extends TypeError {}
          class Plain { kind() { return new Date(0) && "plain"; } }
          console.log(new User().json(), new User().kind(), new Plain().kind(), [User, Failure, Plain].map((Class) => new Class() instanceof Json).join());`,
      }).app();
      expect(stderr).to.equal(
        "weft: warning: app.js:2: Take the time as an argument (initialization(Date), declared by Rules.noClock)\n",
      );
      expect([status, stdout]).to.deep.equal([
        0,
        'execution(User->kind)\n{"id":1} user plain true,true,false\n',
      ]);
    });
  }

  it("warn when advise is used without the loader", async () => {
    const { stderr } = await project({
      "app.js": 'import { advise } from "weft-aop"; advise("within(**)", { before() {} });',
    }).node();
    expect(stderr).to.include("node --import weft-aop/loader");
  });
});
