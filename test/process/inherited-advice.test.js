// Advice on a method that a class inherits, beside advice on the parent's own.
import { expectOutput } from "../support/project.js";

const aspect = (text) =>
  `import { advise } from "weft-aop"; const say = (word) => (call) => console.log(word, String(call)); ${text}`;
const FAMILY =
  "class Repo { get(id) { console.log('body', id); return id > 1 ? this.get(id - 1) : id; } async load() { return 'row'; } } class Users extends Repo {} class Admins extends Users {}";

describe("advice on an inherited method", () => {
  it("nests with its parents' advice by order, and each sees its own join point", () =>
    expectOutput(
      {
        "aspect.js": aspect(`
      advise("execution(Admins->get(*))", { before: say("2"), order: 2 });
      advise("execution(Users->get(*))", { around(call) { say("3")(call); return call.proceed(); }, order: 3 });
      advise("execution(Repo->get(*))", { before: say("1"), order: 1 });
      advise("execution(Repo->get(*))", { before: say("4"), order: 4 });`),
        "app.js": `${FAMILY} new Admins().get(1); new Repo().get(1); new Users().get(2);`,
      },
      [
        "1 execution(Repo->get)",
        "2 execution(Admins->get)",
        "3 execution(Users->get)",
        "4 execution(Repo->get)",
        "body 1",
        "1 execution(Repo->get)",
        "4 execution(Repo->get)",
        "body 1",
        ...[2, 1].flatMap((id) => [
          "1 execution(Repo->get)",
          "3 execution(Users->get)",
          "4 execution(Repo->get)",
          `body ${id}`,
        ]),
      ],
    ));

  it("cannot answer in front of the parent's access check", () =>
    expectOutput(
      {
        "aspect.js": aspect(`
      advise("execution(Users->load(*))", { around: () => "cached" });
      export const check = advise("execution(Repo->load(*))", { async before() { throw new Error("denied"); } });`),
        "app.js": `import { check } from "./aspect.js"; ${FAMILY}
      console.log(await new Users().load().catch((error) => error.message));
      check.remove();
      console.log(await new Users().load(), await new Repo().load());`,
      },
      ["denied", "cached row"],
    ));

  it("counts as one join point of a control flow", () =>
    expectOutput(
      {
        "aspect.js": aspect(`
      advise("execution(Repo+->get(*)) && !cflowbelow(execution(Repo+->get(*)))", { before: say("outermost") });
      advise("execution(Repo+->get(*)) && cflowbelow(execution(Repo+->get(*)))", { before: say("nested") });`),
        "app.js": `${FAMILY} new Admins().get(2);`,
      },
      ["outermost execution(Repo->get)", "body 2", "nested execution(Repo->get)", "body 1"],
    ));

  it("fires once when the parent's method has been wrapped", () =>
    expectOutput(
      {
        "aspect.js": aspect('advise("execution(Base+->save(*))", { before: say("once") });'),
        "app.js": `class Base { save() {} }
      const { save } = Base.prototype;
      Base.prototype.save = [function () { return save.call(this); }][0];
      class Kid extends Base {}
      new Kid().save();`,
      },
      ["once execution(Base->save)"],
    ));

  it("knows the modifiers, return type and parameters of the parent's method", () =>
    expectOutput(
      {
        "aspect.js": aspect(`
      advise("execution(protected Kid->guard(*))", { before: say("protected") });
      advise("execution(Kid->find(*): User)", { before: (call) => console.log("typed", call.getArgument("id")) });
      advise("execution(public Kid->*(*)) && matchInherited()", { before: (call) => console.log("public", call.getMethod().parameters) });`),
        "base.ts":
          'export class Base { protected guard() {} find(id: number): User {} go(to = ")", { a, b } = {}, ...rest) { this.guard(); } }',
        "app.ts":
          'import { Base } from "./base.js"; class Kid extends Base {} new Kid().go(); new Kid().find(7);',
      },
      [
        "public [ 'to', '', 'rest' ]",
        "protected execution(Kid->guard)",
        "typed 7",
        "public [ 'id' ]",
      ],
      "app.ts",
    ));

  it("leaves an enumerable method enumerable", () =>
    expectOutput(
      {
        "aspect.js": aspect('advise("execution(Kid->save(*))", { before() {} });'),
        "app.js":
          "function Base() {} Base.prototype.save = function () {}; class Kid extends Base {} for (const key in new Kid()) console.log(key);",
      },
      ["save"],
    ));
});

describe("an introduced method", () => {
  it("replaces an inherited one, unless the parent was given the same mixin", () =>
    expectOutput(
      {
        "aspect.js": `class Named { name() { return "mixin"; } }
      /** @Aspect */ export default class { /** @DeclareParents("within(Dto*)") */ named = Named; }`,
        "app.js": `class Entity { name() { return "entity"; } } class Dto extends Entity {}
      class DtoOwn { name() { return "own"; } } class DtoKid extends DtoOwn {}
      console.log([Entity, Dto, DtoOwn, DtoKid].map((Class) => new Class().name()).join());`,
      },
      ["entity,mixin,own,own"],
    ));
});
