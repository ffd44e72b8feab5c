// What pointcuts select among the functions that have no name of their own.
import { expect } from "chai";
import { kindsOf } from "../../dist/pointcut/kinds.js";
import { match } from "../../dist/pointcut/match.js";
import { parsePointcut } from "../../dist/pointcut/parse.js";
import { printPointcut } from "../../dist/pointcut/print.js";
import { describeShadow } from "../../dist/pointcut/shadow.js";
import { staticPartOf } from "../../dist/pointcut/static-part.js";
import { importShadowsOf } from "../../dist/source/imports.js";
import { readModule } from "../../dist/source/read-module.js";
import { sitesOf } from "../../dist/source/shadows.js";

const modelOf = (text) =>
  readModule({ text, file: "lib/a.ts", module: "lib/a", format: "module", typescript: {} });

function matching(expression, text) {
  const pointcut = parsePointcut(expression);
  return sitesOf(modelOf(text), new Set(kindsOf(pointcut)), [pointcut])
    .sort((a, b) => a.model.node?.start - b.model.node?.start)
    .map(({ shadow }) => ({ shadow, residue: match(pointcut, shadow) }))
    .filter(({ residue }) => residue !== false);
}

/** A name ends in "?" if it matches only once the call around it has given a function. */
function selected(expression, text) {
  return matching(expression, text)
    .map(({ shadow, residue }) => {
      const name = describeShadow(shadow).replace(/^execution\((.*)\)$/, "$1");
      return residue.type === "gaveFunction" ? `${name}?` : name;
    })
    .join(", ");
}

function itSelects(expression, rows) {
  for (const [text, expected] of rows) {
    it(`${expression} in ${text.replace(/\s+/g, " ")}`, () =>
      expect(selected(expression, text)).to.equal(expected));
  }
}

describe("passedTo", () => {
  itSelects("passedTo(router.get|post(*))", [
    ['router.get("/a", () => [].map(() => 1))', 'router.get("/a")'],
    ['router.get("/a", function list() {})', "list"],
    ['router.get("/a", [() => 1], wrap(wrap(() => 2)))', 'router.get("/a"), router.get("/a")'],
    ['router.get("/a", { hooks: { before() {} }, handler() {} })', "hooks->before, handler"],
    ['router.get("/a", (on ? () => 1 : null) as Handler)', 'router.get("/a")'],
    ['router.get("/a", function () {}.bind(this))', 'router.get("/a")'],
    ['router.get("/a", allow(roles.map((role) => role)), list)', ""],
    ['this.router?.post("/a", () => 1)', 'this.router.post("/a")'],
    ['router.get("/a", () => 1).post("/b", () => 2)', 'router.get("/a"), router.post("/b")'],
    ['router.route("/a").get(() => 1)', 'router.route("/a").get()'],
    ['router.use(() => 1); other.get("/a", () => 1); get(() => 1)', ""],
  ]);
  itSelects("passedTo(*.mutation(*))", [
    ["router({ add: procedure.input((x) => x).mutation(() => 1) })", "add"],
    ["(await load()).mutation(() => 1)", "(...).mutation()"],
  ]);
  itSelects("passedTo(utils/errors#caught(*))", [
    ['import { caught as c } from "../utils/errors.js"; c(() => 1)', "c()"],
    ['const errors = require("../utils/errors"); (0, errors.caught)(() => 1)', "errors.caught()"],
    ["caught(() => 1)", ""],
  ]);
  itSelects("passedTo(Worker(*))", [['new Worker("mail", () => 1)', 'Worker("mail")']]);
  itSelects("passedTo(*(*)) && execution(async *(*))", [
    ["a.b(async () => 1); c(() => 1); async function d() {}", "a.b()"],
    ["class A { b = wrap(async () => 1) }", "A->b"],
    ["const f = () => __awaiter(this, function* () {})", ""],
  ]);
  itSelects("passedTo(*(*)) && execution(*Service->*(*))", [
    ["class AService { a = wrap(() => 1); b = wrap(function c() {}) }", "AService->a?, c?"],
  ]);
  itSelects("passedTo(app.*(*)) && !@execution(Public)", [
    ['/** @Public */ app.get("/a", function a() {}); app.get("/b", () => 1)', 'app.get("/b")'],
  ]);

  it("tells advice the calls, innermost first", () => {
    const [{ shadow }] = matching("passedTo(*(*))", 'app.get("/a" + 1, { n: 2 }, wrap(() => 1))');
    expect(staticPartOf(shadow).passedTo).to.deep.equal([
      { name: "wrap", args: [undefined] },
      { name: "app.get", args: ["/a1", { n: 2 }, undefined] },
    ]);
  });
});

describe("returnedBy", () => {
  itSelects("returnedBy(make*(*))", [
    ["const make = () => () => () => 1", "make()"],
    ["function make() { if (a) return function b() {}; return () => 1; }", "b, make()"],
    ["const make = () => ({ a() {}, b: () => 1, get c() {}, d: { e() {} } })", "make->a, make->b"],
    ["const make = () => Object.freeze({ a() {} } as const) satisfies A", "make->a"],
    [
      "function make() { function a() {} const b = () => 1, c = () => 2; return { a, b }; }",
      "a, b",
    ],
    ["function make() { const api = { a() {} }; api.b = () => 1; return api; }", "api->a, api->b"],
    ["function make() { return { a: wrap(() => 1) }; }", "make->a?"],
    ["function make() { return wrap(() => 1); }", "wrap()?"],
    ["function make() { return rows.map(() => ({ a() {} })); }", ""],
    ["const make = memoize(() => ({ a() {} }))", "make->a"],
    ["function shared() {} function make() { return shared; }", ""],
  ]);
  itSelects("returnedBy(async Shop::open(*))", [
    ["class Shop { static async open() { return () => 1; } open() { return () => 2; } }", "open()"],
  ]);
});

describe("a name without wildcards", () => {
  itSelects("execution(remove(*))", [
    ["export const remove = wrap(wrap(() => 1))", "remove?"],
    ["const remove = wrap(function inner() {})", "inner?"],
    ["const remove = wrap(() => 1, { onError() {} })", "remove?"],
    ["const remove = middy(() => 1).use(parser())", "remove?"],
    ["const remove = compose([check, () => 1])", "remove?"],
    ["const remove = custom ?? (() => 1)", "remove"],
    ["exports.remove = wrap(() => 1)", "remove?"],
    ["module.exports = { remove: wrap(() => 1) }", "remove?"],
    ["router({ remove: procedure.mutation(() => 1) })", "remove?"],
    ["const remove = handlers.find(() => true)", ""],
    ['const remove = Router().get("/a", () => 1)', ""],
    ["const remove = await load(() => 1)", ""],
    ["const remove = new Task(() => 1)", ""],
  ]);
  itSelects("execution(users->remove(*))", [
    ["const users = { remove: wrap(() => 1) }", "users->remove?"],
    ["users.remove = wrap(() => 1)", "users->remove?"],
    ["const remove = wrap(() => 1); const users = { remove }", "remove?"],
    ["const users = router({ remove: procedure.mutation(() => 1) })", "remove?"],
    ["const users = () => ({ remove() {} })", "users->remove"],
    ["const users = (() => { function remove() {} return { remove }; })()", "remove"],
  ]);
  itSelects("execution(Users->remove(*))", [
    ["class Users { remove = wrap(() => 1); static remove = wrap(() => 2) }", "Users->remove?"],
    ["class Users { constructor() { this.remove = wrap(() => 1); } }", "Users->remove?"],
    ["Users.prototype.remove = wrap(function () {})", "Users->remove?"],
  ]);
  itSelects("execution(default(*))", [["export default wrap(() => 1)", "default?"]]);
});

describe("a tag above a call", () => {
  const lineOfTagged = (text) => matching("@execution(T)", text).map(({ shadow }) => shadow.line);
  const rows = [
    ['/** @T */ router.post("/a",\n() => 1,\nwrap(() => 2))', [3]],
    ['/** @T */ await app.post("/a",\n[() => 1],\nfunction b() {})', [3]],
    ['router.post("/a",\n/** @T */ wrap(() => 1),\n() => 2)', [2]],
    ["/** @T */ app.route({\nhandler() {},\nonError() {} })", [2]],
    ["router({ /** @T */ a: procedure\n.input(() => 1)\n.query(() => 2),\nb: f(() => 3) })", [1]],
    ['router.route("/a")\n.get(() => 1)\n/** @T */\n.post(() => 2)\n.put(() => 3)', [4]],
    ['/** @T */ router.get("/a",\n() => 1).name("a")', [2]],
    ["/** @T */ exports.a = [\n() => 1,\nwrap(() => 2)]", [3]],
    ["function f() {\n/** @T */ return () => 1; }", [2]],
    ["class A {\n@T a = wrap(() => 1) }", [2]],
    ["/** @T */ const a = { b: wrap(() => 1) }", []],
    ['/** @T */ router.get("/a", list)', []],
  ];
  for (const [text, lines] of rows)
    it(text.replace(/\s+/g, " "), () => expect(lineOfTagged(text)).to.deep.equal(lines));
});

describe("wildcards and within", () => {
  const text = `
    /** @T */ router.get("/a", () => 1);
    /** @T */ const a = wrap(function named() {});
    class A { b = wrap(() => 1); c() { return { d() {}, e: [].map(() => 1) }; } }
    const f = { g: wrap(() => { function h() {} }) };`;
  const rows = [
    ["within(**)", "named, A->c, h"],
    ["within(A)", "A->c"],
    ["within(f)", ""],
    ["!within(A)", "named, h"],
    ["execution(*(*)) || execution(*->*(*))", "named, A->c, h"],
    ["!execution(named(*))", "A->c, h"],
    ["!!execution(A->b(*))", ""],
    ["!passedTo(router.get(*))", "named, A->c, h"],
    ["execution(a*(*)) || execution(*->b|d|g(*)) || execution(A->?(*))", "A->c"],
    ["execution(*(*)) || execution(A->b(*))", "named, A->b?, h"],
    ["@execution(*)", ""],
    ["cflow(passedTo(*(*)))", "named, A->c, h"],
  ];
  for (const [expression, expected] of rows) {
    it(`${expression} asks for no unnamed function by itself`, () =>
      expect(selected(expression, text)).to.equal(expected));
  }

  it("leave callbacks unread", () => {
    const model = modelOf(text);
    model.unnamedFunctions = () => expect.fail("they were read");
    const pointcuts = [parsePointcut("execution(*(*)) || within(A)")];
    const sites = sitesOf(model, new Set(["execution"]), pointcuts);
    expect(sites.filter(({ is }) => is === "function")).to.have.length(3);
  });
});

describe("names", () => {
  itSelects("staticinitialization(*) || get(*->*)", [
    [
      "declare class A { a: 1 } declare namespace n { class B {} } class C {}",
      "staticinitialization(C)",
    ],
  ]);
  itSelects("execution(*Service->*(*))", [
    ["const aService = Object.freeze({ b() {} } as const)", "aService->b"],
    ["const aService = Object.seal(<A>Object.freeze({ b() {} } satisfies A)!) as A", "aService->b"],
    ["Object.assign(AService.prototype, { b() {} } as A)", "AService->b"],
    ["const AService = Object.freeze(class { b() {} })", "AService->b"],
  ]);
  itSelects("execution(Repo+->*(*))", [
    ['import type { Repo as R } from "r"; class A implements R { b() {} }', "A->b"],
    [
      "interface R extends Repo<A> {} interface S extends R {} class A implements S { b() {} }",
      "A->b",
    ],
    ["type R = ns.Repo & Other; class A implements R { b() {} }", "A->b"],
    ["type R = Repo | Other; interface S extends S {} class A implements R, S { b() {} }", ""],
  ]);
  itSelects("@execution(Admin) || @within(Admin)", [
    ['import { admin as Admin } from "r"; class A { @Admin b() {} c() {} }', "A->b"],
    ['import { Admin as R } from "r"; class A { @R b() {} }', "A->b"],
    ['const { Admin: R } = require("r"); @R class A { b() {} }', "A->b"],
    ["const R = auth.Admin; class A { @R() b() {} /** @R */ c() {} }", "A->b"],
  ]);
});

describe("imports", () => {
  const text = `
    import a from "../db/users.js";
    import "../db";
    export * from "pg/lib/client";
    export { b } from "./local.js";
    import c = require("fs/promises");
    import type { D } from "../db/types.js";
    import { type E } from "../db/types.js";
    class F { g(table) { return import(\`../db/\${table}.js\`); } }
    require("../db/" + "orders"); require(name); require.resolve("pg"); log("pg");
    function h(require) { require("pg"); }
    import "../dbx.js"; import "#db";`;
  const rows = [
    ["imports(db/**)", "db/users db db/* db/orders"],
    ["imports(db)", "db/users db db/* db/orders"],
    ["imports(db/users.js|#db)", "db/users #db"],
    ["imports(pg | node:fs)", "pg/lib/client node:fs/promises"],
    ["imports(db) && within(F)", "db/*"],
    ["imports(db) && within(other/**)", ""],
    ["within(lib/**) && !imports(db*|pg|fs|#db)", "lib/local"],
    ["call(*(*)) || !call(a(*)) || within(lib/**)", ""],
  ];
  for (const [expression, expected] of rows) {
    it(expression, () => {
      const pointcut = parsePointcut(expression);
      const found = importShadowsOf(modelOf(text)).filter((shadow) => match(pointcut, shadow));
      expect(found.map(({ imported }) => imported).join(" ")).to.equal(expected);
      expect(parsePointcut(printPointcut(pointcut))).to.deep.equal(pointcut);
    });
  }

  it("selects no join point, even under !", () => {
    expect(selected("!imports(db)", text)).to.equal("");
  });

  it("takes only whole modules", () => {
    expect(() => parsePointcut("imports(db#query)")).to.throw("takes whole modules");
    expect(() => parsePointcut("imports(db/** pg)")).to.throw('")" to close imports(');
  });
});

describe("the new designators", () => {
  it("print as they parse", () => {
    const text = "passedTo(express#a.b.get|post(*)) && !returnedBy(async lib/**#A+->make*(*): B)";
    expect(printPointcut(parsePointcut(text))).to.equal(text);
  });

  it("leave their names free for named pointcuts", () => {
    for (const name of ["passedTo", "returnedBy", "imports"])
      expect(parsePointcut(`${name}()`)).to.deep.equal({ type: "reference", name });
  });

  it("refuse what a call cannot tell", () => {
    expect(() => parsePointcut("passedTo(async a(*))")).to.throw("cannot tell the modifiers");
    expect(() => parsePointcut("passedTo(A+->b(*))")).to.throw("cannot follow subclasses");
  });
});
