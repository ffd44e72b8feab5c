import { expectOutput } from "../support/project.js";
import { ASSERTIONS, itWoven } from "../support/woven.js";

const files = {
  "aop.config.json": {
    aspects: ["aspect.js"],
    includePaths: ["node_modules/driver"],
    open: [
      "execution(Db|Frozen|Child.*(*))",
      "access(Db.*)",
      "access(driver/*#Wrapper->handle)",
      "execution(Session->constructor(*))",
      "initialization(Ticket)",
      "execution(Old->constructor(*))",
    ],
  },
  "aspect.js": `
    import { advise } from "weft-aop";
    advise("execution(Db->query(*)) || execution(Audited+->run(*)) || execution(Child->hello(*)) || get(Db->size)", { around: (call) => "<" + call.proceed() + ">" });`,
  "node_modules/driver/package.json": { name: "driver", main: "index.js" },
  "node_modules/driver/index.js":
    "exports.Wrapper = class Wrapper { #handle = 3; #other; use() { return this.#handle; } };",
  "classes.js": `
    export class Db {
      static #count = 1;
      #url = "real";
      size = 1;
      constructor() { this.made = "really"; }
      static connect() { return "connected"; }
      connect() { return "own"; }
      query() { return "rows"; }
      #dialect() { return "old"; }
      describe() { return this.#dialect() + this.#url; }
      get state() { return "up"; }
      async load() {}
    }
    export class Replica extends Db {}
    export class Frozen { run() { return "old"; } }
    export class Shut { run() {} }
    for (const type of [Frozen, Shut]) Object.freeze(Object.freeze(type).prototype);
    export class Plain { run() { return "old"; } static make() { return "old"; } get size() { return 1; } #hidden() {} }
    export class Base { hello() { return "base"; } who() { return "base"; } static kind() { return "base"; } }
    export class Audited { who() { return "audited"; } static kind() { return "audited"; } }
    export class Child extends Base { run() { return super.who(); } who() { return "child"; } }
    export class Session { constructor(fail) { if (fail) throw new Error("refused"); } }
    export class AdminSession extends Session {}
    export class Ticket {}
    export function Old() {}`,
};

const imports = `
  ${ASSERTIONS}
  import { Wrapper } from "driver";
  import { clean, double } from "weft-aop/mock";
  import { getField, reflectClass, setField } from "weft-aop/reflection";
  import { AdminSession, Audited, Base, Child, Db, Frozen, Old, Plain, Replica, Session, Shut, Ticket } from "./classes.js";
  async function collect() { for (let i = 0; i < 2; i++) { await new Promise(setImmediate); gc(); } }`;

const afterEach =
  "clean(); for (const type of [Base, Child, Db, Frozen, Plain, Replica]) reflectClass(type).restore()";

describe("live reflection", () => {
  itWoven(
    {
      "redefines open methods, private ones and those of frozen classes": `
      const db = new Db(), { run } = new Frozen();
      reflectClass(Db).redefine("dialect", function () { return this.made; }).redefine("state", () => "down").redefine("load", () => 1);
      reflectClass(Frozen).redefine("run", () => "first").redefine("run", () => "new");
      same([db.describe(), db.state, await db.load(), run()], ["reallyreal", "down", 1, "new"]);
      reflectClass(Frozen).restore();
      same([run(), db.state], ["old", "down"]);`,
      "redefines a constructor": `
      reflectClass(Db).redefine("constructor", function (how) { this.made = how; });
      same(new Replica("anew").made, "anew");`,
      "tells a static method from an instance's": `
      reflectClass(Db).redefine("connect", () => "a");
      same([new Db().connect(), Db.connect()], ["a", "connected"]);
      reflectClass(Db).redefine("connect", () => "b", { static: true });
      same([new Db().connect(), Db.connect()], ["a", "b"]);
      fails(() => reflectClass(Db).redefine("query", () => {}, { static: true }), "it is not static");`,
      "redefines for a subclass alone": `
      reflectClass(Replica).redefine("describe", () => "replica");
      reflectClass(Child).redefine("hello", () => "new");
      same([new Replica().describe(), new Db().describe(), new Child().hello(), new Base().hello()], ["replica", "oldreal", "<new>", "base"]);`,
      "redefines public methods that are not open, and puts the very same ones back": `
      const before = [Plain, Plain.prototype].map(Object.getOwnPropertyDescriptors);
      reflectClass(Plain).redefine("run", () => "new").redefine("make", () => "new").redefine("size", () => 2).redefine("run", () => "newer");
      same([new Plain().run(), Plain.make(), new Plain().size], ["newer", "new", 2]);
      reflectClass(Plain).restore();
      same([Plain, Plain.prototype].map(Object.getOwnPropertyDescriptors), before);`,
      "sits inside doubles and aspects": `
      const dbs = double(Db);
      reflectClass(Db).redefine("query", () => "new");
      same(new Db().query(), "<new>");
      dbs.verifyInvokedOnce("query");
      double(Db, { query: "stub" });
      same(new Db().query(), "<stub>");
      clean();
      same(new Db().query(), "<new>");`,
      "refuses a redefinition that cannot take effect": `
      fails(() => reflectClass(Plain).redefine("#hidden", () => {}), 'Add "execution(Plain->#hidden(*))" to "open"');
      fails(() => reflectClass(Shut).redefine("run", () => {}), '"execution(Shut->run(*))"');
      fails(() => reflectClass(Plain).redefine("rnu", () => {}), 'Did you mean "run"?');
      fails(() => reflectClass(Plain).redefine("run", 1), "takes a function");
      fails(() => reflectClass(new Plain()), "takes a class");`,
      "adds and removes methods": `
      const child = new Child(), mirror = reflectClass(Child);
      mirror.addMethod("extra", () => 1).addMethod("build", () => 2, { static: true }).addMethod("hello", () => "own").removeMethods("who", ["run"]);
      same([child.extra(), Child.build(), child.hello(), child.who(), child.run, Object.keys(Child.prototype)], [1, 2, "own", "base", undefined, []]);
      mirror.addMethod("run", () => "added").redefine("run", () => "again");
      same(child.run(), "again");
      mirror.restore();
      same([child.extra, Child.build, child.hello(), child.who(), child.run()], [undefined, undefined, "<base>", "child", "base"]);`,
      "stops forwarding an inherited method that is gone": `
      reflectClass(Base).removeMethods("hello");
      same("hello" in new Child(), false);
      reflectClass(Base).restore();
      same(new Child().hello(), "<base>");`,
      "refuses additions and removals that cannot be made, changing nothing": `
      fails(() => reflectClass(Plain).addMethod("run", () => {}), "Use redefine()");
      fails(() => reflectClass(Plain).addMethod("#more", () => {}), "private name");
      fails(() => reflectClass(Frozen).addMethod("more", () => {}), "frozen");
      fails(() => reflectClass(Frozen).removeMethods("run"), "frozen");
      fails(() => reflectClass(Frozen).addMixins(Base), "frozen");
      fails(() => reflectClass(Frozen).setParent(Base), "frozen");
      fails(() => reflectClass(Base).setParent(Child), "inherit from itself");
      fails(() => reflectClass(Child).removeMethods("hello"), "the class that declares it");
      fails(() => reflectClass(Plain).removeMethods("run", "mkae"), 'Did you mean "make"?');
      fails(() => reflectClass(Plain).addMixins(undefined), "classes or objects");
      same(new Plain().run(), "old");`,
      "adds mixins, and takes them off again": `
      const plain = new Plain();
      reflectClass(Plain).addMixins(Base, { run: () => "mixin", extra: () => 1 });
      same([plain.hello(), plain.extra(), plain.run(), plain instanceof Base], ["base", 1, "old", true]);
      reflectClass(Plain).restore();
      same([plain.hello, plain.extra, plain instanceof Base, Object.getOwnPropertySymbols(Base)], [undefined, undefined, false, []]);`,
      "changes a parent, for super, statics and Base+": `
      const child = new Child();
      reflectClass(Child).setParent(Audited);
      same([child.run(), Child.kind(), child instanceof Audited, child instanceof Base, "hello" in child], ["<audited>", "audited", true, false, false]);
      reflectClass(Child).restore();
      same([child.run(), Child.kind(), child.hello()], ["base", "base", "<base>"]);`,
      "says so when a class was frozen before it could be restored": `
      class Late {}
      reflectClass(Late).addMethod("run", () => {});
      Object.freeze(Late.prototype);
      fails(() => reflectClass(Late).restore(), "frozen after");`,
      "reads and writes private fields, without running advice": `
      const wrapper = new Wrapper(), db = new Replica();
      same([getField(wrapper, "#handle"), getField(db, "url"), getField(Replica, "#count"), getField(db, "size"), db.size], [3, "real", 1, 1, "<1>"]);
      setField(wrapper, "#handle", undefined); setField(db, "#url", "fake"); setField(Db, "#count", 2); setField(db, "size", 5);
      same([wrapper.use(), db.describe(), getField(Db, "#count"), db.size], [undefined, "oldfake", 2, "<5>"]);`,
      "refuses a field that is closed or absent": `
      fails(() => getField(new Wrapper(), "#other"), 'Add "access(Wrapper->#other)" to "open"');
      fails(() => setField(new Wrapper(), "#hadnle", 1), 'Did you mean "#handle"?');
      fails(() => getField(new Proxy(new Wrapper(), {}), "#handle"), "not a proxy");
      fails(() => getField(null, "#handle"), "pass an object");`,
      "lists instances, and looks them up by id": `
      const made = [new Session(), new AdminSession()], ticket = new Ticket(), old = new Old(), sessions = reflectClass(Session);
      assert.throws(() => new Session(true));
      same([Session, AdminSession, Ticket, Old].map((type) => reflectClass(type).getInstances()), [made, [made[1]], [ticket], [old]]);
      assert.equal(sessions.getInstanceById(sessions.getInstanceId(made[1])), made[1]);
      same([sessions.getInstanceById(reflectClass(Ticket).getInstanceId(ticket)), sessions.getInstanceId(ticket)], [undefined, undefined]);`,
      "holds instances weakly": `
      const dbs = reflectClass(Db), kept = new Db(), id = dbs.getInstanceId(new Db());
      assert.ok(dbs.getInstanceById(id));
      await collect();
      same([dbs.getInstances().map((db) => db === kept), dbs.getInstanceById(id)], [[true], undefined]);`,
      "refuses to list the instances of a class whose construction is closed": `
      fails(() => reflectClass(Plain).getInstances(), 'Add "initialization(Plain)" to "open"');`,
    },
    { files, imports, afterEach, flags: ["--expose-gc"] },
  );

  it("knows the instances that were made before it was imported", () =>
    expectOutput(
      {
        "aop.config.json": { open: ["initialization(A)", "execution(B->constructor(*))"] },
        "app.cjs": `
      class A {} class B { constructor() {} }
      const made = [new A(), new B(), new B()];
      const { reflectClass } = require("weft-aop/reflection");
      console.log(reflectClass(A).getInstances().length, reflectClass(B).getInstances().length, made.length);`,
      },
      ["1 2 3"],
      "app.cjs",
    ));

  it("loads nothing for instances in a program that does not name construction", () =>
    expectOutput(
      {
        "aop.config.json": { open: ["execution(A->*(*))"] },
        "app.cjs":
          "class A { constructor() {} } new A(); console.log(Object.keys(require.cache).some((file) => file.endsWith('instances.js')));",
      },
      ["false"],
      "app.cjs",
    ));
});
