import { expect } from "chai";
import { reflectFile, Reflector } from "../../dist/reflection/index.js";
import { project } from "../support/project.js";

describe("static reflection of functions with no name of their own", () => {
  const text = `
    const PATH = "/users";
    /** @Admin */
    router.post(PATH, caught(async (request) => {}));
    /** @Admin */
    export const remove = caught(function inner(id) {});
    export const makeOrders = () => ({ find(id) {} });`;
  const file = new Reflector({ read: () => text }).reflectFile("routes.js");

  it("lists them apart from the named ones", () => {
    expect(file.functions.join()).to.equal("inner,makeOrders");
    expect(file.unnamedFunctions.join()).to.equal("router.post(),find");
  });

  it("says how each is reached", () => {
    const [handler, find] = file.unnamedFunctions;
    expect(handler.annotations).to.deep.equal([{ name: "Admin", args: [] }]);
    expect(handler.passedTo).to.deep.equal([
      { name: "caught", args: [undefined] },
      { name: "router.post", args: ["/users", undefined] },
    ]);
    expect(find.getReturnedBy()).to.equal(file.getFunction("makeOrders"));
    expect(find.getDeclaringClass().name).to.equal("makeOrders");
  });

  it("finds a wrapped function by the wrapper's name", () => {
    expect(file.getFunction("remove").getAnnotation("Admin").args).to.deep.equal([]);
  });
});

describe("static reflection of a dual package", () => {
  const app = project({
    "node_modules/dual/package.json": { exports: { import: "./a.mjs", require: "./a.cjs" } },
    "node_modules/dual/a.mjs": "export class Base { imported() {} }",
    "node_modules/dual/a.cjs": "exports.Base = class Base { required() {} };",
    "import.js": 'import { Base } from "dual"; class A extends Base {}',
    "require.cjs": 'const { Base } = require("dual"); class A extends Base {}',
    "compiled.cts": 'import { Base } from "dual"; class A extends Base {}',
    "dynamic.cjs": 'async () => { const { Base } = await import("dual"); class A extends Base {} }',
  });
  const inherited = (file) => file.getClass("A").getAllMethods().join();

  it("follows the condition by which it is loaded", () => {
    const names = ["import.js", "require.cjs", "compiled.cts", "dynamic.cjs"];
    const found = names.map((name) => inherited(reflectFile(app.path(name))));
    expect(found).to.deep.equal(["imported", "required", "required", "imported"]);
  });

  it("does so through a locator that passes the search on", () => {
    const reflector = new Reflector({ locate: (name, from, next) => next(name, from) });
    expect(inherited(reflector.reflectFile(app.path("require.cjs")))).to.equal("required");
  });
});
