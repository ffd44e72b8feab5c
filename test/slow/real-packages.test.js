// Weaves every function, call, `new` and field of code that others wrote, and compares what it does
// with a plain run.
import { expect } from "chai";
import { EVERYTHING, linesOf, passThrough, project } from "../support/project.js";

const PROGRAMS = {
  // ES5 prototypes and mixed-in objects, in CommonJS
  express: {
    also: [
      "router",
      "body-parser",
      "raw-body",
      "qs",
      "send",
      "finalhandler",
      "http-errors",
      "path-to-regexp",
      "depd",
    ],
    program: `
    import express from "express";
    import { once } from "node:events";
    const app = express().set("env", "test").set("query parser", "extended").use(express.json());
    app.use("/users", express.Router().get("/:id", (req, res) => res.cookie("seen", "1").json({ ...req.params, ...req.query })));
    app.post("/echo", (req, res) => res.status(201).send(req.body));
    app.get("/fail", async () => { throw new Error("no"); });
    app.get("/away", (req, res) => res.redirect("/users/1"));
    app.get("/file", (req, res) => res.sendFile("package.json", { root: ".", lastModified: false, etag: false }));
    app.use((error, req, res, next) => res.status(error.status ?? 500).send(error.name));
    const server = app.listen(0, "127.0.0.1");
    await once(server, "listening");
    const post = (body) => ({ method: "POST", body, headers: { "content-type": "application/json" } });
    for (const [path, options] of [["/users/7?a[b]=1"], ["/echo", post('{"a":1}')], ["/echo", post("{")], ["/fail"], ["/away"], ["/file"], ["/none"]]) {
      const response = await fetch("http://127.0.0.1:" + server.address().port + path, { redirect: "manual", ...options });
      console.log(response.status, [...response.headers].filter(([name]) => name !== "date").join(), await response.text());
    }
    server.close();
    server.closeAllConnections();`,
  },

  // 640 ES modules of small functions that lean on `arguments` and `this`
  "lodash-es": {
    program: `
    import _ from "lodash-es";
    const people = () => [{ name: "b", age: 2, tags: ["x"] }, { name: "a", age: 1, tags: ["y", "x"] }];
    const samples = [() => [people(), "age"], () => [[3, 1, [2, 1]], 2], () => ["Foo bar-baz", "a"], () => [{ a: { b: 1 } }, "a.b", 2], () => []];
    const unsteady = /^(?:now|random|sample.*|shuffle|defer|delay|debounce|throttle|mixin|noConflict|runInContext)$/;
    for (const name of Object.keys(_).filter((key) => typeof _[key] === "function" && !unsteady.test(key))) {
      console.log(name, _[name].name, _[name].length, samples.map((make) => { try { return JSON.stringify(_[name](...make())); } catch (error) { return error.name; } }).join());
    }
    console.log(_(people()).sortBy("name").flatMap("tags").uniq().value(), _.curry((a, b, c) => a + b + c)(1)(2, 3), _.template("<%= a %>!")({ a: 1 }));
    console.log(_.cloneDeep(new Map([[1, new Set([new Date(0)])]])), _.isEqual(people(), people()), _.memoize((n) => n * 2)(2));`,
  },

  // Classes with private fields and methods
  "lru-cache": {
    program: `
    import { LRUCache } from "lru-cache";
    const cache = new LRUCache({ max: 3, maxSize: 100, sizeCalculation: (v) => v.length, dispose: (v, k, why) => console.log(k, why), fetchMethod: async (k) => k + "!" });
    for (const key of "abcd") cache.set(key, key.repeat(2));
    console.log(cache.get("b"), cache.has("a"), await Promise.all([cache.fetch("e"), cache.fetch("e")]), [...cache], [...cache.rkeys()], cache.calculatedSize, cache.pop());
    try { new LRUCache({}); } catch (error) { console.log(error.message); }`,
  },

  // Generators throughout its lexer and parser
  yaml: {
    program: `
    import { Lexer, parse, parseAllDocuments, parseDocument, stringify } from "yaml";
    const text = "# note\\nbase: &b { a: 1, b: [true, null, 0x1f] }\\nuse: *b\\ntext: |\\n  one\\n  two\\n? [k]\\n: !!set { x }\\n";
    const document = parseDocument(text);
    document.setIn(["base", "c"], "new");
    console.log([...new Lexer().lex(text)].length, String(document), stringify(document.toJS({ mapAsMap: true })), parseAllDocuments("1\\n---\\n2").map(String));
    try { parse("a: [1"); } catch (error) { console.log(error.name, error.message, error.linePos); }`,
  },

  // Minified, on one line
  dayjs: {
    program: `
    import dayjs from "dayjs";
    import utc from "dayjs/plugin/utc.js";
    import duration from "dayjs/plugin/duration.js";
    dayjs.extend(utc).extend(duration);
    const day = dayjs.utc("2024-02-28T10:00:00Z");
    console.log(day.add(2, "day").endOf("month").format("YYYY-MM-DD ddd HH:mm"), day.diff("2023-01-01T00:00:00Z", "week"), dayjs("nonsense").isValid(), dayjs.duration(90, "minute").toISOString(), day);`,
  },
};

describe("with every join point advised", () => {
  for (const [name, { also = [], program }] of Object.entries(PROGRAMS)) {
    it(`${name} does what it does plain`, async () => {
      const packages = [name, ...also];
      const app = project(
        {
          "aop.config.json": {
            aspects: ["aspect.mjs"],
            includePaths: packages.map((folder) => `node_modules/${folder}`),
            excludePaths: ["app.js"],
            cacheDir: false,
          },
          "aspect.mjs": passThrough(EVERYTHING),
          "app.js": program,
        },
        { packages },
      );
      const [plain, woven] = await Promise.all([app.node(), app.app()].map(linesOf));
      expect(plain).to.not.be.empty;
      expect(woven).to.deep.equal(plain);
      expect(JSON.parse(app.read("fired.json"))).to.include.keys(
        "execution",
        "call",
        "initialization",
        "get",
        "set",
      );
    });
  }
});
