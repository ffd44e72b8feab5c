import { expect } from "chai";
import { pathToFileURL } from "node:url";
import * as reflection from "../../dist/reflection/static/index.js";
import { linesOf, project, repository } from "../support/project.js";

const { reflectFile, Reflector } = reflection;
const reflect = (files) => reflectFile(project(files).path(Object.keys(files)[0]));
const names = (items) => items.map(({ name }) => name);

const SHOP = {
  "cart.js": `import { Base as Parent, LIMIT } from "./base.js";
    /** @Entity("carts") */
    export class Cart extends Parent {
      static MAX = LIMIT * 2;
      #items = [];
      constructor(owner) { super(); this.owner = owner; }
      /** @protected @final */
      async add(item, { gift }, count = Cart.MAX, at = Date.now(), ...rest) {}
      get size() {}
      static *all() {}
      save() {}
    }
    export const TAX = 0.2;
    export function total(cart) { const round = () => {}; }
    const repo = { find() {} };
    function Legacy() { this.x = 1; }
    function Button() {}`,
  "base.js":
    'throw new Error("must not run"); export const LIMIT = 5; export class Base { id; #secret; save() {} load() {} #hide() {} }',
};

describe("reflectFile", () => {
  const file = reflect(SHOP);
  const cart = file.getClass("Cart");

  it("lists what a file declares", () => {
    expect([file.classes, file.functions, file.objects, file.constants].map(names)).to.deep.equal([
      ["Cart", "Legacy"],
      ["total", "round", "Legacy", "Button"],
      ["repo"],
      ["TAX"],
    ]);
    expect(cart).to.deep.include({
      line: 3,
      parentName: "Parent",
      annotations: [{ name: "Entity", args: ["carts"] }],
    });
    expect(cart.methods.map(({ name, kind }) => `${kind} ${name}`)).to.deep.equal([
      "constructor constructor",
      "method add",
      "get size",
      "method all",
      "method save",
    ]);
    expect(
      cart.fields.map(({ name, visibility, isStatic }) => [name, visibility, isStatic]),
    ).to.deep.equal([
      ["MAX", "public", true],
      ["#items", "private", false],
      ["owner", "public", false],
    ]);
    expect(cart.getMethod("add")).to.include({
      line: 8,
      visibility: "protected",
      isFinal: true,
      isAsync: true,
      isStatic: false,
    });
    expect(cart.getMethod("all")).to.include({ isGenerator: true, isStatic: true });
    expect(JSON.parse(JSON.stringify(file)).classes[0].methods[1].parameters[0].name).to.equal(
      "item",
    );
  });

  it("describes parameters", () => {
    const { parameters } = cart.getMethod("add");
    expect(parameters.join()).to.equal("item,{ gift },count,at,rest");
    expect(parameters[2]).to.include({
      position: 2,
      isOptional: true,
      hasDefaultValue: true,
      defaultValue: 10,
    });
    expect(parameters[3]).to.include({
      hasDefaultValue: false,
      defaultValue: undefined,
      defaultText: "Date.now()",
    });
    expect(parameters[4].isRest).to.equal(true);
  });

  it("tells own members from inherited ones", () => {
    const base = cart.getParentClass();
    expect(base).to.equal(base.getFile().classes[0]);
    expect(base.getParentClass()).to.equal(undefined);
    expect(names(cart.getAllMethods())).to.deep.equal([
      "constructor",
      "add",
      "size",
      "all",
      "save",
      "load",
    ]);
    expect(names(cart.getAllFields())).to.deep.equal(["MAX", "#items", "owner", "id"]);
    expect(
      ["save", "load"].map((name) => cart.getMethod(name).getDeclaringClass()),
    ).to.have.ordered.members([cart, base]);
    expect([
      cart.isSubclassOf("Base"),
      cart.isSubclassOf(base),
      base.isSubclassOf(cart),
    ]).to.deep.equal([true, true, false]);
  });

  it("works out constants, through other constants and imports", () => {
    const { constants } = reflect({
      "a.ts": `import { UNIT, Limits } from "./b.js"; import settings from "./c.cjs";
        export const hour = 60 * UNIT, label = \`\${hour}s\` as const;
        const list = [1, ...[2, Limits.TOP]], second = list[1], count = list.length, big = 2n ** 3n, pattern = /a/i;
        const frozen = Object.freeze({ ...settings, [label]: null }), { port } = settings, chosen = port ? Infinity : 0, pi = Math.PI, none = undefined;
        enum Level { Low, Mid = 5, High, Both = Mid | High }
        const level = Level.High;
        let changing = 1; changing++;
        const box = { n: 1 }; box.n = 2;
        const unknown = Date.now(), moving = changing, a = b, b = a, loop = [loop], mixed = 1n + 1, stale = box.n, called = (() => 1)(), merged = Object.assign({}, box);`,
      "b.ts":
        "export const UNIT = 60; export class Limits { static LOW = 1; static readonly TOP = this.LOW + 2; }",
      "c.cjs": "module.exports = { port: 80 };",
    });
    expect(Object.fromEntries(constants.map(({ name, value }) => [name, value]))).to.deep.equal({
      hour: 3600,
      label: "3600s",
      list: [1, 2, 3],
      second: 2,
      count: 3,
      big: 8n,
      pattern: /a/i,
      frozen: { port: 80, "3600s": null },
      port: 80,
      chosen: Infinity,
      pi: Math.PI,
      none: undefined,
      Level: { Low: 0, Mid: 5, High: 6, Both: 7 },
      level: 6,
      box: { n: 1 },
    });
  });

  it("reads TypeScript's types and decorators", () => {
    const [service] = reflect({
      "a.ts": `const TTL = 5;
        export abstract class Service implements Api {
          constructor(@Inject("db") private readonly db: Db) {}
          @Cached(TTL, now()) find(id?: number): Promise<User> {}
        }`,
    }).classes;
    expect(service).to.deep.include({ isAbstract: true, interfaceNames: ["Api"] });
    expect(service.fields[0]).to.include({ name: "db", visibility: "private", isFinal: true });
    expect(service.methods[0].parameters[0].annotations).to.deep.equal([
      { name: "Inject", args: ["db"] },
    ]);
    expect(service.methods[1]).to.deep.include({
      returnType: "Promise<User>",
      annotations: [{ name: "Cached", args: [5, undefined] }],
    });
    expect(service.methods[1].parameters[0]).to.include({ type: "number", isOptional: true });
  });

  it("takes a URL, and sees a file's latest text", () => {
    const app = project({ "a.js": "class A {}" });
    const url = pathToFileURL(app.path("a.js"));
    expect(names(reflectFile(url).classes)).to.deep.equal(["A"]);
    app.write({ "a.js": "class B {}" });
    expect(names(reflectFile(url.href).classes)).to.deep.equal(["B"]);
  });

  it("explains bad input", () => {
    expect(() => reflectFile("absent.js")).to.throw(/absent\.js: cannot read this file/);
    expect(() => reflect({ "a.js": "\nclass {" })).to.throw(
      /a\.js:2:7: cannot parse[^]*Fix the syntax\.$/,
    );
    expect(() => reflectFile(class {})).to.throw("reflectClass()");
    expect(() => new Reflector({ locator() {} })).to.throw('Did you mean "locate"?');
    expect(() => new Reflector({ classes: { method: class {} } })).to.throw(
      "extends ReflectionMethod",
    );
  });

  it("loads no Babel until it is called", async () => {
    const script = `require(${JSON.stringify(`${repository}/dist/reflection/static`)}); console.log(Object.keys(require.cache).some((path) => path.includes("@babel")));`;
    expect(await linesOf(project({ "a.cjs": script }).node("a.cjs"))).to.deep.equal(["false"]);
  });
});

describe("a Reflector", () => {
  it("makes every object from the classes that it was given", () => {
    const kinds = ["File", "Class", "Function", "Method", "Parameter", "Field", "Constant"];
    const classes = Object.fromEntries(
      kinds.map((kind) => [kind.toLowerCase(), class extends reflection[`Reflection${kind}`] {}]),
    );
    const path = project(SHOP).path("cart.js");
    const file = new Reflector({ classes }).reflectFile(path);
    const base = file.classes[0].getParentClass();
    const reached = [
      base.getFile(),
      base,
      file.functions[0],
      base.methods[0],
      file.functions[0].parameters[0],
      base.fields[0],
      base.getFile().constants[0],
    ];
    expect(reached.map(({ constructor }) => constructor)).to.have.ordered.members(
      Object.values(classes),
    );
    expect(reflectFile(path).constructor).to.equal(reflection.ReflectionFile);
  });

  it("finds and reads files as it is told", () => {
    const texts = {
      "/app/a.js": 'import { Base, N } from "@/base"; class A extends Base { n = N; }',
      "/app/base.js": "export class Base {} export const N = 1;",
    };
    const reflector = new Reflector({
      read: (path) => texts[path],
      locate: (specifier) => `/app/${specifier.slice(2)}.js`,
    });
    const [a] = reflector.reflectFile("/app/a.js").classes;
    expect(a.getParentClass()).to.equal(reflector.reflectFile("/app/base.js").classes[0]);
    expect(a.fields[0].value).to.equal(1);
  });
});
