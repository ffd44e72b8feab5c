import { expect } from "chai";
import { expectRefusal, linesOf, project } from "../support/project.js";

const FILES = {
  "node_modules/orm/package.json": { name: "orm", main: "index.js" },
  "node_modules/orm/index.js":
    "class Model { save(options) {} static find() {} }\nmodule.exports = { Model };",
  "base.js": "export class Base {\n  run() {}\n  stop() {}\n}\nexport class Other {}",
  "index.js": 'export { Base as Root, Other } from "./base.js";',
  "types.js": `import { Root, Other } from "./index.js";
import { Model } from "orm";
import { EventEmitter } from "node:events";
export class Middle extends Root { run() {} }
export class Leaf extends Middle { run() {} }
export class Stranger extends Other { run() {} }
export class User extends Model {}
export class Admin extends User {}
export class Bus extends EventEmitter { run() {} }
export class Failure extends TypeError {}`,
  "app.js": `import { Leaf as Renamed, Stranger, User, Admin, Bus, Middle, Failure } from "./types.js";
import { Root } from "./index.js";
for (const object of [new Renamed(), new Stranger(), new Bus(), new Middle(), new Root()]) { object.run(); object.stop?.(); }
new User().save(); new Admin().save(); User.find(); Admin.find(); new Bus().emit("x");
new Failure(); new RangeError(); new Map();`,
};

/**
 * Each of these is decided by reading, so the command has to name exactly the join points at which
 * advice fires.
 */
const DECIDED = [
  "execution(Base+->run(*))",
  "execution(base#Base+->run(*))",
  "execution(*->run(*)) && !within(Base+)",
  "execution(EventEmitter+->run(*))",
  "execution(Leaf->stop(*))",
  "execution(Base+->stop(*))",
  "execution(User->save(*))",
  "execution(User+->save(*))",
  "execution(Admin::find(*))",
  "execution(Bus->emit(*))",
  "execution(User.*(*)) && matchInherited()",
  "initialization(Leaf)",
  "initialization(Base+)",
  "initialization(base#Base)",
  "initialization(Error+)",
  "staticinitialization(Model+)",
];

const opening = (pointcuts) => ({ "aop.config.json": { open: pointcuts } });
const rowsOf = async (running) => (await linesOf(running)).map((line) => line.replace(/ +/g, " "));

describe("weft match", () => {
  it("gives the static parts that the running program gives", async () => {
    const example = project({
      ...FILES,
      "aspect.js": `import { advise } from "weft-aop";
        const fired = [];
        ${DECIDED.map((pointcut, i) => `fired[${i}] = new Set(); advise("${pointcut}", { before: (point) => void fired[${i}].add(JSON.stringify(point.getStaticPart())) });`).join("\n")}
        process.on("exit", () => console.log(JSON.stringify(fired.map((parts) => [...parts].map((part) => JSON.parse(part))))));`,
    });
    const [fired, [{ advice }]] = await Promise.all(
      [example.app(), example.weft(["list", "--json"])].map(async (running) =>
        JSON.parse((await linesOf(running)).join("")),
      ),
    );
    const comparable = (parts) =>
      parts.map((part) => ({
        ...part,
        inheritedFrom: undefined,
        parameters: part.className === "Bus" ? [] : part.parameters,
      }));
    DECIDED.forEach((pointcut, i) => {
      expect(fired[i], pointcut).to.not.be.empty;
      expect(comparable(advice[i].joinPoints), pointcut).to.have.deep.members(comparable(fired[i]));
    });
  });

  it("prints one place and signature a line, or an array, and nothing else", async () => {
    const example = project(FILES);
    expect(await linesOf(example.weft(["match", "execution(Base->*(*))"]))).to.deep.equal([
      "base.js:2  execution(Base->run)",
      "base.js:3  execution(Base->stop)",
    ]);
    expect(
      JSON.parse(
        (await linesOf(example.weft(["match", "--json", "execution(Base->run(*))"]))).join(""),
      ),
    ).to.deep.equal([
      {
        kind: "execution",
        name: "run",
        className: "Base",
        module: "base",
        file: "base.js",
        line: 2,
        visibility: "public",
        isStatic: false,
        isAsync: false,
        parameters: [],
        annotations: [],
      },
    ]);
    expect(await linesOf(example.weft(["match", "execution(nothing(*))"]))).to.deep.equal([]);
    expect(await linesOf(example.weft(["match", "execution(nothing(*))", "--json"]))).to.deep.equal(
      ["[]"],
    );
    await expectRefusal(
      example.weft(["match", "execution(Base->)"]),
      "^",
      "expected a method name",
    );
  });

  it("knows named pointcuts, with or without their aspect", async () => {
    const example = project({
      ...FILES,
      "aspect.js":
        '/** @Aspect */ export class Log { /** @Pointcut("execution(Base->run(*))") */ running() {} }',
    });
    for (const name of ["Log->running", "running()"])
      expect(await linesOf(example.weft(["match", name]))).to.deep.equal([
        "base.js:2  execution(Base->run)",
      ]);
    await expectRefusal(example.weft(["match", "runing()"]), 'Did you mean "running()"?');
  });

  it("marks what only the running program knows, and leaves out what cannot be", async () => {
    const example = project({
      ...opening([
        "execution(Base+->go(*))",
        "execution(Late->save(*))",
        "initialization(Order)",
        "execution(Plain->go(*)) && !cflow(execution(make(*)))",
        "execution(Plain->go(*)) && cflow(execution(absent(*)))",
        "execution(Plain->save(*))",
      ]),
      "app.js":
        "class Late extends globalThis.pick() { go() {} }\nclass Plain { go() {} }\nfunction make(Type) { return new Type(new Plain(), new Date()); }",
    });
    expect(
      (await rowsOf(example.weft("list"))).slice(1, -2).filter((_, i) => i % 2 === 1),
    ).to.deep.equal([
      " app.js:1 execution(Late->go) (if Late extends Base)",
      " app.js:1 execution(Late->save) (if the class inherits such a method)",
      " app.js:3 initialization(Type) (if the constructor is Order)",
      " app.js:2 execution(Plain->go) (if not in cflow(execution(make(*))))",
      ' matches nothing ("weft check" looks for near misses)',
      ' matches nothing ("weft check" looks for near misses)',
    ]);
  });

  it("follows a mixin, and does not guess at a method whose advice is on its base", async () => {
    const example = project({
      "app.js":
        "class Base { go() {} }\nconst Timed = (Parent) => class Clock extends Parent { tick() {} };\nclass Job extends Timed(Base) { go() {} }",
    });
    expect(
      await rowsOf(example.weft(["match", "execution(Base+->go(*)) || execution(Job->tick(*))"])),
    ).to.deep.equal([
      "app.js:1 execution(Base->go)",
      "app.js:3 execution(Job->go)",
      "app.js:3 execution(Job->tick) (inherited from Clock)",
    ]);
  });

  it("counts an introduced parent for Base+", async () => {
    const example = project({
      "aspect.js":
        'class Json {}\n/** @Aspect */ export class Dto { /** @DeclareParents("within(Point)") */ json = Json; }',
      "app.js":
        "class Point { move() {} }\nclass Pixel extends Point { move() {} }\nclass Line extends Array { move() {} }",
    });
    expect(await rowsOf(example.weft(["match", "execution(Json+->move(*))"]))).to.deep.equal([
      "app.js:1 execution(Point->move)",
      "app.js:2 execution(Pixel->move)",
    ]);
  });

  it("reads the source as plugins leave it", async () => {
    const example = project({
      "aop.config.json": { plugins: ["./rename.cjs"], excludePaths: ["rename.cjs"] },
      "rename.cjs":
        'module.exports = () => ({ visitor: { Identifier({ node }) { if (node.name === "before") node.name = "after"; } } });',
      "app.js": "function before() {}",
    });
    expect(await rowsOf(example.weft(["match", "execution(after(*))"]))).to.deep.equal([
      "app.js:1 execution(after)",
    ]);
  });

  it("keeps a name with control characters on its line", async () => {
    const example = project({ "app.js": 'class A { "x\\n\\x1b[2J"() {} }' });
    expect(await linesOf(example.weft(["match", "execution(A->*(*))"]))).to.deep.equal([
      "app.js:1  execution(A->x\\u000a\\u001b[2J)",
    ]);
  });
});
