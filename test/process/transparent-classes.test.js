import { transparent } from "../support/transparency.js";

const same = (source) => transparent({ "app.js": source });

describe("a woven class", () => {
  it(
    "does not read this before super(), and lets a constructor return another object",
    same(`
    class Base { constructor(other) { if (other) return other; this.made = new.target.name; } }
    class Child extends Base {
      field = console.log("fields");
      constructor(mode, early = mode === "default" && this) {
        if (mode === "throw") throw new Error("mine");
        if (mode === "object") return { instead: true };
        if (mode === "forget") return;
        const later = () => super(mode === "other" && { other: true });
        later();
        if (mode === "twice") later();
        if (mode === "number") return 1;
      }
    }
    for (const mode of ["plain", "throw", "object", "forget", "other", "twice", "number", "default"]) {
      try { console.log(mode, JSON.stringify(new Child(mode))); } catch (error) { console.log(mode, error.name); }
    }
  `),
  );

  it(
    "keeps its identity, keys, private names and order of initialisation",
    transparent({
      "app.js": `
    const log = [];
    class Base { static make() { return new this(); } }
    const Named = class extends (log.push("heritage"), Base) {
      static first = log.push(this.name);
      [(log.push("key"), "computed")]() {}
      static { log.push("block"); }
      static #count = 0;
      #method() { return ++Named.#count; }
      get value() { return this.#method(); }
      static has(object) { return #method in object; }
    };
    const made = Named.make();
    console.log(log, made, made.value, Named.has(made), Named.has({}), Reflect.ownKeys(Named), Reflect.ownKeys(Named.prototype), Reflect.ownKeys(made));
    console.log(Object.getPrototypeOf(Named) === Base, made.constructor === Named, Object.getOwnPropertyDescriptor(Named.prototype, "computed"));
    try { Named.prototype.value; } catch (error) { console.log(error.name); }
  `,
    }),
  );

  it(
    "serialises, clones and prints advised fields as data",
    same(`
    import assert from "node:assert";
    class Account {
      balance = 10; empty; "two words" = [1]; #pin = 1; static open = 0;
      constructor(owner) { this.id = ++Account.open; if (owner) this.owner = owner; ({ a: this.destructured } = { a: 1 }); this.self = null; }
      rotate() { [this.#pin] = [this.#pin++ + 10]; return this.#pin; }
    }
    class Failure extends Error { code = "E1"; }
    function Legacy(x) { this.x = x; this.y ??= 2; }
    const account = new Account("a");
    console.log(account, new Account(), new Legacy(1), JSON.stringify(account), structuredClone(account), { ...account }, Object.entries(account), account.rotate());
    account.self = account;
    console.log([account], String(new Failure("no")), { ...new Failure() }, Object.keys(Account));
    assert.deepStrictEqual(new Legacy(1), new Legacy(1));
  `),
  );

  it(
    "lets advised fields work through proxies and prototypes, and honours freeze",
    same(`
    class Box { value = 1; constructor() { this.label = "box"; } }
    const box = new Box(), proxy = new Proxy(box, {}), heir = Object.create(box);
    proxy.value = 2;
    heir.label = "heir";
    console.log(box.value, proxy.value, heir.value, box.label, heir.label, Object.keys(heir));
    const other = new Box(), copy = Object.create(Box.prototype, Object.getOwnPropertyDescriptors(box));
    Reflect.set(box, "value", 8, other);
    copy.value = 9;
    console.log(box.value, other.value, copy.value);
    for (const lock of [Object.freeze, Object.preventExtensions]) {
      const locked = lock(new Box());
      try { locked.value = 5; } catch (error) { console.log(error.message); }
      console.log(locked.value);
    }
    class Guarded { set value(v) { console.log("setter", v); } }
    class Assigning extends Guarded { constructor() { super(); this.value = 3; } }
    console.log(Object.keys(new Assigning()));
  `),
  );

  it(
    "lets a sealed object's fields be written",
    same(`
    class Sealed { value = 1; constructor() { Object.seal(this); } }
    const sealed = new Sealed();
    sealed.value++;
    console.log(sealed.value);
  `),
  );

  it(
    "keeps the order of evaluation, receivers and errors at calls and new",
    same(`
    import path, * as namespace from "node:path";
    const log = [], note = (value) => (log.push(value), value), Missing = undefined;
    globalThis.tools = { get run() { note("callee"); return function () { return this === tools; }; }, tag: (strings) => strings };
    const template = () => tools.tag\`a\`;
    console.log(tools.run(note("argument")), (0, tools.run)(), (tools.run)(), tools.absent?.(note("never")), globalThis.absent?.a.b(note("never")), template() === template());
    console.log(Math.max.apply(null, [1, 2]), Array.prototype.slice.call("ab"), path["join"]("a", ...["b"]), namespace.sep, log);
    try { new Missing(note("evaluated first")); } catch (error) { console.log(error.message, log.at(-1)); }
    try { tools.absent(); } catch (error) { console.log(error.name); }
    class Custom extends RangeError { constructor(message) { super(message); this.name = "Custom"; } }
    for (const error of [new Error("a"), TypeError("b"), new Custom("c")]) console.log(error.stack.split("\\n", 2).join().replace(/\\(?file:.*\\/|:\\d+\\)?$/g, ""));
  `),
  );
});
