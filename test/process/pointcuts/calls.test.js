import { pointcutTable } from "../../support/pointcut-table.js";

const times = (count, point) => Array(count).fill(point).join(" ");

pointcutTable(
  "call",
  {
    "ways/imports.js": `
    import fs from "fs";
    import * as all from "node:fs";
    import { existsSync, existsSync as renamed } from "node:fs";
    fs.existsSync("."); all.existsSync("."); existsSync("."); renamed(".");`,
    "ways/aliases.js": `
    import fs from "node:fs";
    const same = fs, alias = fs.existsSync, { existsSync: picked } = same, bound = fs.existsSync.bind(fs);
    let late = null;
    late = fs;
    same.existsSync("."); alias("."); picked("."); bound("."); late.existsSync(".");`,
    "ways/syntax.js": `
    import fs from "node:fs";
    fs?.existsSync("."); fs.existsSync?.("."); fs["existsSync"]("."); (0, fs.existsSync)("."); fs.existsSync.call(null, "."); fs.existsSync.apply(null, ["."]);
    fs.missing?.deeper.existsSync(".");`,
    "ways/required.mjs": `
    import { createRequire } from "node:module";
    const load = createRequire(import.meta.url), { existsSync } = load("fs");
    existsSync("."); load("node:fs").existsSync("."); process.getBuiltinModule("fs").existsSync(".");`,
    "ways/locals.js": `
    function existsSync() {}
    existsSync("."); ((fs) => fs.existsSync("."))({ existsSync });
    { const Date = { now() {} }; Date.now(); }
    ((parseInt) => parseInt("1"))(() => {});`,
    "lib/money.js": "export function format() {}\nexport const rates = { of() {} }; format();",
    "lib/index.js": "export default function () {}",
    "node_modules/pkg/index.js": "exports.greet = () => Date.now();",
    "app.js": `
    import "./ways/imports.js";
    import "./ways/aliases.js";
    import "./ways/syntax.js";
    import "./ways/required.mjs";
    import "./ways/locals.js";
    import { format, rates } from "./lib/money.js";
    import library from "./lib/index.js";
    import { greet } from "pkg";
    import { promises } from "node:fs";
    import { cwd } from "node:process";
    format(); rates.of(); library(); greet(); cwd(); process.cwd();
    const { now } = Date;
    Date.now(); now(); globalThis.Date.now(); parseInt("1"); globalThis.parseInt("1"); String.raw\`x\`;
    class Clock { read() { return Math.random(); } }
    new Clock().read(); Math.random();
    globalThis.done = (async () => { await promises.stat("."); const { stat } = await import("node:fs/promises"); await stat("."); })();`,
  },
  {
    "call(node:fs#existsSync(*)) && within(ways/imports)": times(4, "node:fs#existsSync"),
    "call(fs#existsSync(*)) && within(ways/aliases)": times(5, "node:fs#existsSync"),
    "call(fs#exists*(*)) && within(ways/syntax)": times(6, "node:fs#existsSync"),
    "call(existsSync(*)) && within(ways/required)": times(3, "node:fs#existsSync"),
    "(call(*(*)) || call(*.*(*))) && within(ways/locals)": "",
    "call(fs.existsSync(*)) && within(ways/imports)": "node:fs#existsSync",
    "call(node:path#existsSync(*))": "",
    "call(node:fs/promises#stat(*))": "node:fs#promises.stat node:fs/promises#stat",
    "call(node:fs#stat(*))": "",
    "call(Date.now(*))": times(3, "Date.now"),
    "call(now(*))": "",
    "call(parseInt(*))": "parseInt parseInt",
    "call(String::raw(*))": "String.raw",
    "call(process.cwd(*))": "node:process#cwd process.cwd",
    "call(Math.*(*)) && within(Clock)": "Math.random",
    "call(lib/money#format(*))": "lib/money#format",
    "call(lib/money.js#rates.of(*))": "lib/money#rates.of",
    "call(lib/**#default(*))": "lib/index#default",
    "call(pkg#*(*))": "pkg#greet",
    "call(Clock->read(*))": "",
    "call(import(*))": "import",
    "call(require(*)) && within(ways/required)": "require require",
    "within(Clock)": "Clock->read",
  },
);

pointcutTable(
  "module loads",
  {
    "other.js": "",
    "app.js": `
    require("./other.js"); require.resolve("./other.js"); ((require) => require("./other.js"))(() => {});
    const load = require;
    load("node:os");
    globalThis.done = import("./other.js");`,
  },
  {
    "call(require(*))": "require require",
    "call(require.resolve(*))": "require.resolve",
    "call(import(*))": "import",
  },
  { formats: ["commonjs"] },
);

pointcutTable(
  "initialization and staticinitialization",
  {
    "models/order.js": `
    /** @Entity */
    export class Order { static table = "orders"; copy() { return new this.constructor(); } }
    export function Legacy() {}`,
    "rush.js": `
    import { Order as Base } from "./models/order.js";
    export class Rush extends Base {}
    export const Order = class {};`,
    "node_modules/pkg/index.js":
      "class Client {} exports.Client = Client; exports.connect = () => new Client();",
    "app.js": `
    import { Order, Legacy } from "./models/order.js";
    import { Rush, Order as Namesake } from "./rush.js";
    import { Client, connect } from "pkg";
    import { EventEmitter } from "node:events";
    import { PassThrough } from "node:stream";
    const make = (Class) => new Class;
    new Order(); make(Rush).copy(); new Namesake(); new Legacy(); new Client(); connect(); new Map(); new EventEmitter(); new PassThrough();
    { const Set = Map; new Set(); }`,
  },
  {
    "initialization(Order)": "Order Order",
    "initialization(models/**#Order)": "Order",
    "initialization(models/**)": "Order Legacy",
    "initialization(models\\**)": "Order Legacy",
    "initialization(models/order#Order+)": "Order Rush Rush",
    "initialization(Rush) && within(Order)": "Rush",
    "initialization(Client)": "Client",
    "initialization(Map)": "Map Map",
    "initialization(Set|Namesake|Class)": "",
    "initialization(node:events#EventEmitter)": "EventEmitter",
    "initialization(events#EventEmitter+)": "EventEmitter PassThrough",
    "initialization(node:fs#EventEmitter)": "",
    "staticinitialization(models/**#*)": "Order",
    "staticinitialization(*)": "Order Rush Order",
    "staticinitialization(models/order#Order+)": "Order Rush",
    "staticinitialization(*) && @within(Entity)": "Order",
    "staticinitialization(Client|Legacy)": "",
  },
);

pointcutTable(
  "control flow",
  {
    "shop.js": `
    const tick = () => new Promise((resolve) => setImmediate(resolve));
    function inCheckout() {} function inBrowse() {} function outside() {} function inFailure() {} function inCart() {}
    async function checkout() { await tick(); await tick(); inCheckout(); }
    async function browse() { await tick(); inBrowse(); await tick(); await tick(); inBrowse(); }
    function countdown(n) { if (n > 0) countdown(n - 1); }
    function fail() { inFailure(); throw new Error("expected"); }
    class Cart { constructor() { inCart(); } }
    export const run = async () => {
      const both = Promise.all([checkout(), browse()]);
      outside();
      await both;
      try { fail(); } catch { outside(); }
      countdown(2); new Cart();
    };`,
    "app.js": `
    import { run } from "./shop.js";
    globalThis.done = run();`,
  },
  {
    "cflow(execution(checkout(*))) && !execution(tick(*))": "checkout inCheckout",
    "cflowbelow(execution(checkout(*)))": "tick tick inCheckout",
    "execution(in*|outside(*)) && cflow(execution(browse(*)))": "inBrowse inBrowse",
    "execution(in*|outside(*)) && !cflow(execution(browse|fail(*)))":
      "outside inCheckout outside inCart",
    "execution(countdown(*)) && !cflowbelow(execution(countdown(*)))": "countdown",
    "execution(countdown(*)) && cflowbelow(execution(countdown(*)))": "countdown countdown",
    "cflow(initialization(Cart))": "Cart->constructor inCart",
    "call(setImmediate(*)) && cflow(execution(tick(*)) && cflow(execution(checkout(*))))":
      "setImmediate setImmediate",
    "cflow(execution(checkout(*))) && cflow(execution(browse(*)))": "",
  },
);
