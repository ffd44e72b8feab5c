import { expect } from "chai";
import fs from "node:fs";
import { createRequire } from "node:module";
import { linesOf, project } from "../support/project.js";

/** Prints each join point of each pointcut, with its line. */
const tracing = (...pointcuts) =>
  `import { advise } from "weft-aop";\n${pointcuts
    .map(
      (pointcut) =>
        `advise(${JSON.stringify(pointcut)}, { before(point) { console.log(String(point), point.getStaticPart().line); } });`,
    )
    .join("\n")}`;

const SETTINGS = {
  "ESM with standard decorators": ["module", {}],
  "ESM with assigned fields": ["module", { useDefineForClassFields: false }],
  "CommonJS with experimental decorators": ["commonjs", { experimentalDecorators: true }],
  "CommonJS with experimental decorators and assigned fields": [
    "commonjs",
    {
      module: "commonjs",
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      target: "es2021",
    },
  ],
};

for (const [title, [type, compilerOptions]] of Object.entries(SETTINGS)) {
  describe(`join points in TypeScript: ${title}`, () => {
    const create = (files) =>
      project({ "package.json": { type }, "tsconfig.json": { compilerOptions }, ...files });
    const run = (aspect, source, more) =>
      linesOf(create({ "aspect.mjs": aspect, "app.ts": source, ...more }).app("app.ts"));

    it("advises fields", async () => {
      const lines = await run(
        tracing("access(Account.*)"),
        `const Mark = (...args: any[]): any => {};
        export class Account {
          plain: number = 1;
          empty?: string;
          @Mark marked = 2;
          static count = 3;
          #secret = 4;
          accessor auto = 5;
          @Mark accessor both = 6;
          constructor(private owner: string) {}
          peek() { return [this.#secret, this.owner]; }
        }
        const account = new Account("me");
        console.log("made");
        account.empty = "e";
        account.auto++;
        console.log(account.plain, account.marked, Account.count, account.both, ...account.peek());`,
      );
      // In a class with standard decorators and assigned fields, tsc assigns the parameter twice.
      const isTwice = compilerOptions.useDefineForClassFields === false;
      expect(lines).to.deep.equal([
        ...Array(isTwice ? 2 : 1).fill("set(Account->owner) 10"),
        "made",
        "set(Account->empty) 4",
        "get(Account->auto) 8",
        "set(Account->auto) 8",
        "get(Account->plain) 3",
        "get(Account->marked) 5",
        "get(Account::count) 6",
        "get(Account->both) 9",
        "get(Account->#secret) 7",
        "get(Account->owner) 10",
        "1 2 3 6 4 me",
      ]);
    });

    it("advises executions by what TypeScript declares", async () => {
      const aspect = tracing(
        "execution(private *->*(*))",
        "execution(protected *->*(*))",
        "@execution(Mark)",
        "execution(Shape+->area(*): number)",
        "execution(pick(*))",
        "execution(Square->constructor(*))",
        "execution(*->load(*): Promise<string>)",
        "execution(Square->arrow(*))",
        "execution(inner(*))",
      );
      const lines = await run(
        aspect,
        `const Mark = (...args: any[]): any => {};
        interface Shape { area(): number }
        abstract class Base { protected abstract side(): number; }
        // weft-ignore stray-tag: a decorated class has to be compiled, but is not selected
        @Mark
        export class Square extends Base implements Shape {
          constructor(public readonly size = 2) { super(); }
          protected side(): number { return this.size; }
          area(): number { return this.side() * this.hidden() * this.#secret(); }
          private hidden() { return 2; }
          #secret() { return 1; }
          @Mark static make<T>(this: unknown): Square { return new Square(); }
          async load(): Promise<string> { return ""; }
          arrow = (n: number): number => n;
        }
        function pick(a: string): string;
        function pick(a: number): number;
        function pick(a: unknown) { return a; }
        namespace Space { export function inner(): void {} }
        const square = Square.make();
        void square.load();
        Space.inner();
        console.log(square.area(), pick(1), square.arrow(3), pick.length, Square.name);`,
      );
      expect(lines).to.deep.equal([
        "execution(Square::make) 12",
        "execution(Square->constructor) 7",
        "execution(Square->load) 13",
        "execution(inner) 19",
        "execution(Square->area) 9",
        "execution(Square->side) 8",
        "execution(Square->hidden) 10",
        "execution(Square->#secret) 11",
        "execution(pick) 18",
        "execution(Square->arrow) 14",
        "4 1 3 1 Square",
      ]);
    });

    it("advises calls, new and static initialization", async () => {
      const aspect = tracing(
        "call(node:path#basename(*))",
        "call(lib#*(*))",
        "call(import(*))",
        "initialization(Thing)",
        "staticinitialization(Thing)",
      );
      const lines = await run(
        aspect,
        `import { basename as base } from "node:path";
        import * as path from "node:path";
        import first, { same, Thing } from "./lib.js";
        console.log(base("a/b"), path.basename!("c/d"));
        console.log(same<number>(1), first(), same?.(2));
        new Thing<string>();
        void import("./lib.js");`,
        {
          "lib.ts": `const Mark = (...args: any[]): any => {};
          export function same<T>(this: unknown, value: T) { return this ?? value; }
          export default () => "first";
          @Mark export class Thing<T> {}`,
        },
      );
      expect(lines.map((line) => line.replace(/\(.*#/, "("))).to.deep.equal([
        "staticinitialization(Thing) 4",
        "call(basename) 4",
        "call(basename) 4",
        "b d",
        "call(same) 5",
        "call(default) 5",
        "call(same) 5",
        "1 first 2",
        "initialization(Thing) 6",
        "call(import) 7",
      ]);
    });

    it("keeps the lines of stack traces and coverage", async () => {
      const app = create({
        "aspect.mjs": tracing("execution(Job->*(*))"),
        "app.ts": `const Mark = (...args: any[]): any => {};
          enum Kind { A, B }
          export class Job {
            count = 0;
            constructor(private kind: Kind) {}
            @Mark
            fail(): never {
              throw new Error("no");
            }
            unused(): void {
              console.log("never");
            }
          }
          try { new Job(Kind.A).fail(); } catch (error) { console.log((error as Error).stack!.match(/app\\.ts:\\d+:\\d+/)![0]); }`,
      });
      const c8 = createRequire(import.meta.url).resolve("c8/bin/c8.js");
      const lines = await linesOf(
        app.node([
          c8,
          "--reporter=lcovonly",
          "--include=app.ts",
          process.execPath,
          "--import",
          "weft-aop/loader",
          "app.ts",
        ]),
      );
      expect(lines.at(-1)).to.equal("app.ts:8:21");
      const missed = [
        ...fs.readFileSync(app.path("coverage/lcov.info"), "utf8").matchAll(/^DA:(\d+),0$/gm),
      ].map(([, line]) => Number(line));
      expect(missed).to.include(11);
      expect([10, 11, 12]).to.include.members(missed);
    });
  });
}
