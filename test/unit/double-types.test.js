import { expect } from "chai";
import path from "node:path";
import { project, repository } from "../support/project.js";

// A line under @ts-expect-error that compiles is itself an error, so one clean run proves both
// directions.
const source = `
  import { double, func, PROCEED } from "weft-aop/mock";
  import { getField, reflectClass } from "weft-aop/reflection";
  import * as money from "./money.js";

  class User {
    name = "";
    constructor(readonly id: number) {}
    static find(id: number): { name: string } { return { name: String(id) }; }
    async save(force: boolean): Promise<number> { return Number(force); }
    log(line: string): void { void line; }
    raw(text: string): any { return text; }
    *ids(): Generator<number> { yield 1; }
    private hidden(): void {}
  }
  class Single { private constructor() {} run(): number { return 1; } all(): User[] { return []; } any(): object { return {}; } one(): User | undefined { return; } }

  const users = double(User, { find: { name: "a" }, save: 1, log: undefined, name: "n", ids: [1], "#hidden": () => {} });
  double(User, { find: (id) => (id > 1 ? PROCEED : { name: id.toFixed() }), save(force) { return force ? this.id : PROCEED; }, raw: (text) => text.trim() });
  double(User, { save: async () => 1, log: (line) => [""].push(line), find: PROCEED, raw: 1, constructor(id) { this.name = id.toFixed(); } });
  double(User, { save: Promise.reject(new Error()), constructor: null });
  double(new User(1), { save: 1 }).verifyInvoked("save", [true]);
  double(Single, { run: 2, all: [new User(1)], any: { a: 1 }, one: undefined });
  double(money, { format: (amount) => amount.toFixed() });
  double(Date, { now: 7 });
  users.verifyInvokedMultipleTimes("find", 2, [1]);
  users.verifyNeverInvoked("#hidden");
  users.getCallsForMethod("save") satisfies [boolean][];
  func("Date.now", 7).verifyInvoked([]);
  func("node:fs#readFileSync", (file) => file);
  func<typeof money.format>("money#format", (amount) => amount.toFixed()).verifyInvoked([1]);
  reflectClass(User).redefine("log", function () { return this.id; }).getInstances() satisfies User[];
  getField<number>(users, "#id").toFixed();

  ${[
    "double(User, { fnid: 1 });",
    'double(User, { save: "one" });',
    "double(User, { find: { name: 1 } });",
    "double(User, { find: () => 42 });",
    "double(User, { find: (id: string) => ({ name: id }) });",
    'double(User, { save: async () => "one" });',
    "double(User, { name: 1 });",
    "double(User, { log: 1 });",
    'double(User, { ids: ["one"] });',
    'double(new User(1), { find: { name: "a" } });',
    "double(money, { format: 1 });",
    'users.verifyInvoked("fnid");',
    'users.verifyInvoked("find", ["one"]);',
    'func<typeof money.format>("money#format", 1);',
  ]
    .map((line) => `// @ts-expect-error\n${line}`)
    .join("\n")}
`;

describe("the types of doubles", () => {
  it("accept the stubs that fit their target, and no others", async () => {
    const compilerOptions = {
      strict: true,
      skipLibCheck: true,
      noEmit: true,
      module: "node16",
      target: "es2022",
      lib: ["es2023", "esnext.disposable"],
      types: [],
    };
    const app = project({
      "tsconfig.json": { compilerOptions, files: ["test.ts"] },
      "test.ts": source,
      "money.ts": "export const format = (amount: number) => String(amount);",
    });
    const { status, stdout } = await app.node(
      path.join(repository, "node_modules/typescript/bin/tsc"),
    );
    expect(stdout).to.equal("");
    expect(status).to.equal(0);
  });
});
