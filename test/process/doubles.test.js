import { expect } from "chai";
import { project } from "../support/project.js";
import { ASSERTIONS, itWoven } from "../support/woven.js";

const files = {
  "aop.config.json": {
    aspects: ["aspect.js"],
    open: [
      "execution(lib/**#*.*(*))",
      "execution(lib/**#*(*))",
      "access(lib/**#*->total|balance|secret|volume)",
      "execution(Half->open(*))",
      "execution(Exact->emit(*))",
      "call(Date.now(*))",
      "call(fetch(*))",
      "call(node:fs#readFileSync(*))",
      "call(node:fs/promises#readFile(*))",
      "call(lib/**#*(*))",
      "call(orm#*(*))",
      "call(Math.*(*)) && within(lib/**)",
      "call(process.cwd(*))",
      "call(setTimeout(*))",
      "call(process.stdout.write(*))",
      "initialization(Bare|Date)",
    ],
  },
  "aspect.js": `
    import { advise } from "weft-aop";
    advise("execution(Shop->price(*)) || execution(Model2->save(*))", { around: (call) => "<" + call.proceed() + ">" });`,
  "node_modules/orm/package.json": { name: "orm", main: "index.js" },
  "node_modules/orm/index.js": `
    exports.Model = class Model { save() { return "saved"; } async load() { return "loaded"; } *rows() { yield 1; } static table() { return "table"; } };
    exports.connect = () => "connected";`,
  "lib/classes.js": `
    import { Model } from "orm";
    export class User {
      #secret = "real";
      balance = 1;
      constructor(name) { this.name = name; }
      static find(id) { return "user " + id; }
      static #key() { return "key"; }
      static key() { return User.#key(); }
      static make = () => "made";
      greet(who) { return this.#prefix() + who; }
      #prefix() { return "hi "; }
      reveal() { return this.#secret; }
      onClick = () => "clicked";
      async load() { return "loaded"; }
      *ids() { yield 1; }
      async *pages() { yield 1; }
      *[Symbol.iterator]() { yield 1; }
      get total() { return this.sum ?? 0; }
      set total(sum) { this.sum = sum; }
      set volume(level) { throw new Error("too loud"); }
    }
    export class Admin extends User { constructor(name) { super(name); this.isAdmin = true; } }
    export class Guest extends User { greet(who) { return super.greet(who) + "!"; } }
    export class Bare {}
    export class Bound { constructor() { this.run = this.run.bind(this); } run() { return "ran"; } }
    export class Shop { price() { return 1; } }
    export const Tagged = (Base) => class extends Base { tag() { return "tag"; } static kind() { return "kind"; } };
    export class Model1 extends Model { own() {} }
    export class Model2 extends Model {}
    export class Model3 extends Model2 { own() {} }
    export const repo = { find(id) { return id; }, count: () => 0 };
    export function makeStore() { const store = { read() { return "read"; } }; return store; }
    export const bare = () => new Bare();
    export const today = () => new Date();`,
  "lib/old.cjs": `
    function Animal(name) { this.name = name; this.eat = function () { return "ate"; }; }
    Animal.prototype.speak = function () { return "..."; };
    Animal.count = function () { return 0; };
    function Dog(name) { Animal.call(this, name); }
    Dog.prototype = Object.create(Animal.prototype);
    function helper() { return "helped"; }
    function work() { return helper(); }
    module.exports = { Animal, Dog, helper, work };`,
  "lib/money.js": `
    import fs, { readFileSync } from "node:fs";
    import { readFile } from "node:fs/promises";
    import { connect } from "orm";
    function round(n) { return Math.round(n); }
    export function format(n) { return "$" + round(n); }
    export const total = (n) => "total " + format(n);
    export { format as show };
    export default function () { return "default"; }
    function tax(n) { return n; }
    export const taxed = tax.bind(null);
    export const read = (file) => [fs.readFileSync(file), readFileSync(file)];
    export const readLater = (file) => readFile(file);
    export const get = (url) => fetch(url);
    export const now = () => Date.now();
    export const start = () => connect();
    export const rate = 3;`,
  "lib/late.js": "export function later() { return 'real'; } export function never() {}",
  "lib/typed.ts": `
    const twice = (method: () => number, _: unknown) => function (this: unknown) { return 2 * method.call(this); };
    export class Typed {
      @twice count() { return 1; }
      private hidden() { return "real"; }
      show() { return this.hidden(); }
      later(): Promise<number> { return Promise.resolve(1); }
    }`,
  "closed.js": `
    import { EventEmitter } from "node:events";
    import { Shop } from "./lib/classes.js";
    export class Closed { size = 1; onClick = () => {}; constructor() {} run() {} static make() {} #hidden() {} get area() { return 1; } }
    export class Half extends EventEmitter { open() {} shut() {} }
    export class Exact extends EventEmitter {}
    export class Outlet extends Shop { price() { return 0; } }
    export function shut() {}`,
};

const imports = `
  ${ASSERTIONS}
  import fs, * as fsNamespace from "node:fs";
  import orm, { Model } from "orm";
  import { clean, double, func, PROCEED } from "weft-aop/mock";
  import * as closed from "./closed.js";
  import { Admin, Bare, bare, Bound, Guest, makeStore, Model1, Model2, Model3, repo, Shop, Tagged, today, User } from "./lib/classes.js";
  import * as money from "./lib/money.js";
  import { format } from "./lib/money.js";
  import old from "./lib/old.cjs";
  import { Typed } from "./lib/typed.ts";
  const { Closed, Exact, Half, Outlet } = closed;`;

describe("doubles", () => {
  itWoven(
    {
      "stub with values and with functions that get the real this": `
      double(User, { find: "stub", greet(who) { return this.name + who; } });
      const { find } = User;
      same([User.find(1), find(1), new User("a").greet("b")], ["stub", "stub", "ab"]);`,
      "spy on what is not stubbed": `
      const users = double(User);
      same(new User("a").greet("b"), "hi b");
      same(["constructor", "greet", "#prefix", "find"].map((name) => users.getCallsForMethod(name)), [[["a"]], [["b"]], [[]], []]);`,
      "run the original for PROCEED": `
      double(User, { find: (id) => (id === 1 ? "one" : PROCEED), greet: PROCEED, load: async () => PROCEED });
      same([User.find(1), User.find(2), new User().greet("a"), await new User().load()], ["one", "user 2", "hi a", "loaded"]);`,
      "reach private methods with or without the #": `
      double(User, { prefix: "yo ", "#key": "k" });
      same([new User().greet("a"), User.key()], ["yo a", "k"]);
      double(Typed, { "#hidden": "stub" });
      same(new Typed().show(), "stub");`,
      "reach arrow functions in fields, on objects that exist already": `
      const user = new User(), users = double(User, { onClick: "stub", make: "static" }), { onClick } = user;
      same([onClick(), User.make()], ["stub", "static"]);
      users.verifyInvokedOnce("onClick");`,
      "reach bound and decorated methods": `
      const bound = new Bound();
      double(bound, { run: "stub" });
      double(Typed, { count: 5 });
      same([bound.run(), new Bound().run(), new Typed().count()], ["stub", "ran", 10]);`,
      "answer reads of accessors and fields, and let writes through": `
      const user = new User(), users = double(User, { total: 9, balance() { return this.name; }, secret: "fake", volume: null });
      user.name = "n"; user.total = 2; user.volume = 11;
      same([user.total, user.sum, user.balance, user.reveal()], [9, 2, "n", "fake"]);
      same(users.getCallsForMethod("total"), [[2], []]);
      double(user, { get total() { return 4; }, set total(sum) { this.sum = -sum; } });
      user.total = 3;
      same([user.total, user.sum], [4, -3]);`,
      "resolve a value for an async method, and reject for a stub that throws": `
      double(User, { load: "stub" });
      double(Model1, { load: "inherited" });
      double(Typed, { later: 2 });
      same(await Promise.all([new User().load(), new Model1().load(), new Typed().later()].map((promise) => promise.then((value) => value))), ["stub", "inherited", 2]);
      double(Model1, { load() { throw new Error("down"); } });
      await assert.rejects(new Model1().load(), /down/);`,
      "make iterators for generators": `
      const users = double(User, { ids: [7, 8], pages: [9], *[Symbol.iterator]() { yield 5; } });
      double(Model1, { rows: [3] });
      same([[...new User().ids()], (await new User().pages().next()).value, [...new User()], new Model1().rows().next().value], [[7, 8], 9, [5], 3]);
      users.verifyInvokedOnce(Symbol.iterator);`,
      "skip or replace constructors": `
      double(Admin, { constructor(name) { this.fake = name; } });
      same([{ ...new Admin("a") }, new Admin() instanceof Admin, new User("u").name], [{ fake: "a" }, true, "u"]);
      double(Guest, { constructor: null });
      same([new Guest("g").name, new User("u").name], [undefined, "u"]);
      const sample = {};
      double(User, { constructor: sample });
      assert.equal(new User(), sample);`,
      "replace construction at new, built-in classes included": `
      const epoch = new Date(0), bares = double(Bare, { constructor() { this.fake = true; } });
      double(Date, { constructor: epoch });
      assert.equal(today(), epoch);
      assert.ok(bare() instanceof Bare && bare().fake);
      bares.verifyInvokedMultipleTimes("constructor", 2);`,
      "leave a subclass's parent and siblings alone": `
      const admins = double(Admin, { greet: "stub", find: "stub" });
      same([Admin, User, Guest].map((Type) => [new Type().greet("a"), Type.find(1)]), [["stub", "stub"], ["hi a", "user 1"], ["hi a!", "user 1"]]);
      admins.verifyInvokedOnce("greet");`,
      "reach subclasses, and count a call that goes through super once": `
      const users = double(User, { greet: "stub" }), guests = double(Guest);
      same([new Admin().greet(), new Guest().greet()], ["stub", "stub!"]);
      users.verifyInvokedMultipleTimes("greet", 2);
      guests.verifyInvokedOnce("greet");`,
      "tell apart the classes of one mixin": `
      const A = Tagged(Object), B = Tagged(Object);
      double(A, { tag: "stub", kind: "stub" });
      same([new A().tag(), A.kind(), new B().tag(), B.kind()], ["stub", "stub", "tag", "kind"]);`,
      "prefer an instance to its class and a subclass to its parent, in any order": `
      const admin = new Admin(), one = double(admin, { greet: "instance" });
      double(Admin, { greet: "subclass" });
      const all = double(User, { greet: "class", reveal: "class" });
      same([admin.greet(), new Admin().greet(), new User().greet(), admin.reveal()], ["instance", "subclass", "class", "class"]);
      one.verifyInvokedOnce("greet");
      all.verifyInvokedMultipleTimes("greet", 3);`,
      "add up when a target is doubled twice, and come off one by one": `
      const first = double(User, { find: 1, key: 1 }), second = double(User, { find: 2 });
      same([User.find(), User.key()], [2, 1]);
      second.restore();
      same([User.find(), first.getCallsForMethod("find").length, second.getCallsForMethod("find").length], [1, 2, 1]);
      first[Symbol.dispose]();
      same(User.key(), "key");`,
      "reach constructor functions": `
      double(old.Dog, { speak: "woof" });
      const animals = double(old.Animal, { eat: "stub", count: 3 });
      same([new old.Dog("d").speak(), new old.Animal("a").speak(), new old.Animal("b").eat(), old.Animal.count()], ["woof", "...", "stub", 3]);
      same(animals.getCallsForMethod("constructor"), [["d"], ["a"], ["b"]]);`,
      "reach object literals, and tell apart those of one factory": `
      const a = makeStore(), b = makeStore(), { find } = repo;
      double(repo, { find: "stub", count: 2 });
      double(a, { read: "stub" });
      same([repo.find(1), find(1), repo.count(), a.read(), b.read()], ["stub", "stub", 2, "stub", "read"]);`,
      "reach the functions of a module, wherever they are called from": `
      const module = double(money, { show: "stub", default: "stub" });
      double(old, { helper: "stub" });
      same([money.total(1), format(2), money.default(), old.work()], ["total stub", "stub", "stub", "stub"]);
      same(module.getCallsForMethod("format"), [[1], [2]]);
      clean();
      double(money, { round: 7 });
      same(format(1), "$7");`,
      "reach methods inherited from an unwoven package, and leave no trace": `
      const keys = Reflect.ownKeys(Model1.prototype), models = double(Model1, { save: "stub", table: "stub" }), bus = new Exact();
      double(bus, { emit: "stub" });
      same([new Model1().save(), Model1.table(), new Model().save(), bus.emit("x"), new Exact().emit("x")], ["stub", "stub", "saved", "stub", false]);
      await new Model1().load();
      models.verifyInvokedOnce("load");
      clean();
      same([Reflect.ownKeys(Model1.prototype), new Model1().save()], [keys, "saved"]);`,
      "run inside aspects": `
      double(Shop, { price: 5 });
      double(Model3, { save: "stub" });
      same([new Shop().price(), new Model3().save(), new Model2().save()], ["<5>", "<stub>", "<saved>"]);`,
      "reach the functions of built-in objects and modules": `
      const dates = double(Date, { now: 7 });
      double(Math, { round: 2 });
      double(process, { cwd: "/here" });
      double(fs, { readFileSync: "text" });
      same([money.now(), format(9), process.cwd(), money.read("x")], [7, "$2", "/here", ["text", "text"]]);
      dates.verifyInvokedOnce("now");
      const output = double(process.stdout, { write: true });
      process.stdout.write("hidden");
      output.verifyInvokedOnce("write", ["hidden"]);
      double(fsNamespace, { readFileSync: "more" });
      double(globalThis, { fetch: "page" });
      same([money.read("x")[0], await money.get("nowhere").then((page) => page)], ["more", "page"]);`,

      "func() stubs call sites": `
      func("Date.now", 7); func("fetch", "page"); func("orm#connect", "fake"); func("fs/promises#readFile", "later");
      const reads = func("node:fs#readFileSync", (file) => file + "!");
      same([money.now(), money.start(), money.read("a")], [7, "fake", ["a!", "a!"]]);
      same(await Promise.all([money.get("nowhere").then(String), money.readLater("a").then(String)]), ["page", "later"]);
      reads.verifyInvokedMultipleTimes(2, ["a"]);
      clean();
      assert.ok(money.now() > 7);`,
      "func() fires once where a call and its execution are both open": `
      const formats = func("lib/money#format"), both = func("tax|taxed");
      same([format(1), money.total(2), money.taxed(3)], ["$1", "total $2", 3]);
      same([formats.getCallsForMethod(), both.getCallsForMethod()], [[[1], [2]], [[3]]]);`,
      "func() takes undefined as a stub, methods, and a designator": `
      func("format", undefined); func("User::find", 1); func("execution(User+->greet(*))", 2); func("Exact->emit", 3);
      same([format(1), User.find(), new Guest().greet(), new Exact().emit()], [undefined, 1, 2, 3]);`,
      "func() reaches a module that has not loaded, and a built-in that nothing calls": `
      const later = func("lib/late#later", "stub");
      func("never").verifyNeverInvoked();
      func("setTimeout").verifyNeverInvoked();
      same((await import("./lib/late.js")).later(), "stub");
      later.verifyInvokedOnce();`,
      "func() refuses what is closed or misspelt": `
      fails(() => func("closed#shut"), 'Add "execution(closed#shut(*))"');
      fails(() => func("performance.now"), 'Add "call(performance.now(*))" to "open"');
      fails(() => func("node:fs#statSync"), '"call(node:fs#statSync(*))"');
      fails(() => func("lib/money#fromat"), 'Did you mean "lib/money#format"?');
      fails(() => func("lib/nowhere#format"), "nothing of that name is open");
      fails(() => func("Math.rnadom"), 'Did you mean "random"?');
      fails(() => func("a b c"), "needs a name");
      fails(() => func(format), "TypeError", "takes a function's name");`,

      "verify by count and by leading arguments": `
      const users = double(User);
      User.find(1, { deep: [1] }); User.find(1); User.find(2);
      users.verifyInvoked("find", [1, { deep: [1] }]);
      users.verifyInvokedOnce("find", [2]);
      users.verifyInvokedMultipleTimes("find", 2, [1]);
      users.verifyNeverInvoked("find", ["1"]);
      fails(() => users.verifyInvoked("find", [3]), "AssertionError", "Expected User.find to be called with (3)", "1. User.find(1, { deep: [ 1 ] })", "3. User.find(2)");
      fails(() => users.verifyInvokedOnce("find"), "to be called once, but it was called 3 times");
      fails(() => users.verifyInvokedMultipleTimes("find", 4), "to be called 4 times");
      fails(() => users.verifyNeverInvoked("find", [2]), "never to be called with (2), but it was called once that way");
      fails(() => users.verifyInvoked("greet"), "but it was never called.");`,
      "start a failure's stack in the test": `
      assert.throws(() => double(User).verifyInvoked("find"), (error) => error instanceof assert.AssertionError && /app\\.js/.test(error.stack.split("\\n    at ")[1]));`,
      "do not count the reads that verifying makes": `
      const user = new User(), other = new User(), users = double(User);
      other.onClick = user.onClick;
      User.find(user);
      users.verifyInvoked("find", [other]);
      users.verifyNeverInvoked("balance");`,
      "never pass a verification of what they cannot see": `
      fails(() => double(User).verifyNeverInvoked("fnid"), "WeftError", 'Did you mean "find"?');
      fails(() => double(Half).verifyNeverInvoked("shut"), '"execution(Half->shut(*))"');
      fails(() => double(Half).getCallsForMethod("emit"), '"execution(Half->emit(*))"');
      fails(() => double(User).verifyNeverInvoked(), "needs a member's name");
      fails(() => double(User).verifyNeverInvoked("find", 1), "as an array");
      fails(() => double(User).verifyInvokedMultipleTimes("find", [1]), "a number of calls");`,
      "give the line that opens a member": `
      for (const [name, line] of Object.entries({
        run: "execution(Closed->run(*))", make: "execution(Closed::make(*))", hidden: "execution(Closed->#hidden(*))", onClick: "execution(Closed->onClick(*))",
        constructor: "execution(Closed->constructor(*))", size: "access(Closed->size)", area: "access(Closed->area)",
      })) fails(() => double(Closed, { [name]: 1 }), 'it is not open. Add "' + line + '" to "open"');
      fails(() => double(Closed), '"execution(Closed.*(*))"');
      fails(() => double(new Closed(), { run: 1 }), '"execution(Closed->run(*))"');
      fails(() => double(Outlet, { price: 1 }), '"execution(Outlet->price(*))"');
      fails(() => double(closed, { shut: 1 }), '"execution(shut(*))"');
      fails(() => double(fs, { statSync: 1 }), '"call(node:fs#statSync(*))"');`,
      "explain what cannot be doubled": `
      fails(() => double(money, { rate: 1 }), "not a function");
      fails(() => double(closed, { Closed: 1 }), "it is a class");
      fails(() => double(Date, { getTime: 1 }), "instances of a class that is not woven");
      fails(() => double(new User(), { constructor: null }), "constructed already");
      fails(() => double(new Map(), { get: 1 }), "a built-in class cannot be woven");
      fails(() => double(money.total), 'use func("total")');
      fails(() => double(orm, { connect: 1 }), 'use func("package#connect")');
      fails(() => double("User"), "Use func()");
      fails(() => double(User, "find"), "an object of stubs");
      fails(() => double(User, new (class Fake { find() {} })()), "Pass a plain object");`,
      "stub nothing when one name is refused": `
      fails(() => double(User, { find: 1, gret: 2 }), 'Did you mean "greet"?');
      same(User.find(1), "user 1");`,
      "keep their calls after clean(), and see no more": `
      const users = double(User, { find: 1 });
      User.find(1);
      clean();
      same([User.find(2), users.getCallsForMethod("find"), clean.length], ["user 2", [[1]], 0]);`,
    },
    { files, imports, afterEach: "clean()" },
  );

  it("keep to one of a factory's objects, and let an instance's stub win over a later one by name", async () => {
    const app = project({
      "aop.config.json": { open: ["execution(find(*))", "execution(Db->get(*))"] },
      "app.js": `import { double, func } from "weft-aop/mock";
        function repo(name) { function find() { return name; } return { find }; }
        class Db { get() {} }
        const users = repo("users"), posts = repo("posts"), db = new Db(), { find } = users;
        double(users, { find: "stub" });
        double(db, { get: "instance" });
        func("Db->get", "any");
        console.log(users.find(), find(), posts.find(), db.get(), new Db().get());`,
    });
    expect(await app.app()).to.include({ stdout: "stub stub posts instance any\n" });
  });

  it("name the loader when the program runs without it, from require too", async () => {
    const app = project({
      "app.cjs": 'class User { save() {} } require("weft-aop/mock").double(User, { save: 1 });',
    });
    const { stderr } = await app.node("app.cjs");
    expect(stderr).to.include(
      'Add "execution(User->save(*))" to "open" in aop.config.json, and start the program with: node --import weft-aop/loader',
    );
  });
});
