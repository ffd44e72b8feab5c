import { expect } from "chai";
import { expectOutput, expectRefusal, linesOf, project } from "../support/project.js";

const ASPECT = `
  import { Aspect, Around, type MethodInvocation } from "weft-aop";
  enum Factor { Double = 2 }
  @Aspect
  export default class Doubling {
    @Around("execution(Cart->total(*))")
    double(call: MethodInvocation): number { return call.proceed() * Factor.Double; }
  }`;
const CART = `
  export enum Size { Small = 1, Large = 10 }
  export namespace Tax { export const rate: number = 3; }
  export interface Priced { total(): number }
  export class Cart implements Priced {
    constructor(private readonly size: Size) {}
    total(): number { return this.size + Tax.rate; }
  }`;
const USE = "console.log(new Cart(Size.Large).total(), typeof require);";
const typed = (type) => ({ "package.json": type ? { type } : {} });
const tsconfig = (compilerOptions) => ({ "tsconfig.json": { compilerOptions } });

describe("TypeScript with no build step", () => {
  for (const [type, extension, require] of [
    ["module", "ts", "undefined"],
    ["commonjs", "ts", "function"],
    [undefined, "ts", "undefined"],
    ["commonjs", "mts", "undefined"],
    [undefined, "mts", "undefined"],
    ["module", "cts", "function"],
    [undefined, "cts", "function"],
  ]) {
    it(`runs .${extension} in a package of type ${type ?? "none"}, cold and warm`, async () => {
      const app = project({
        ...typed(type),
        [`aspect.${extension}`]: ASPECT,
        [`cart.${extension}`]: CART,
        [`app.${extension}`]: `import { Cart, Size, Priced } from "./cart.${extension.replace("t", "j")}"; ${USE}`,
      });
      expect(await linesOf(app.app(`app.${extension}`))).to.deep.equal([`26 ${require}`]);
      expect(
        await linesOf(app.app(`app.${extension}`, { env: { WEFT_PREBUILT: "1" } })),
      ).to.deep.equal([`26 ${require}`]);
    });
  }

  it("runs a package with no type as CommonJS when tsconfig.json says so", () =>
    expectOutput(
      {
        ...typed(),
        ...tsconfig({ module: "commonjs", target: "es2021", experimentalDecorators: true }),
        "aspect.ts": ASPECT,
        "cart/index.ts": CART,
        "lazy.ts": "export default 7;",
        "data.json": { n: 8 },
        "app.ts": `
      import { Cart, Size } from "./cart";
      import data from "./data.json";
      ${USE}
      console.log(require.main === module, __filename.endsWith("app.ts"), data.n);
      Promise.all([import("./lazy"), import("./data.json")]).then(([lazy, json]) => console.log(lazy.default, json.n));`,
      },
      ["26 function", "true true 8", "7 8"],
      "app.ts",
    ));

  it("keeps a file that cannot be CommonJS a module", () =>
    expectOutput(
      {
        ...typed(),
        ...tsconfig({ module: "nodenext" }),
        "meta.ts": 'export const url: string = import.meta.url.split("/").pop()!;',
        "app.ts":
          'const { url } = await import("./meta.js"); console.log(url, typeof require); export {};',
      },
      ["meta.ts undefined"],
      "app.ts",
    ));

  for (const type of ["module", "commonjs"]) {
    it(`finds extensionless imports, paths and baseUrl in ${type}`, () =>
      expectOutput(
        {
          ...typed(type),
          ...tsconfig({
            baseUrl: ".",
            paths: { "@shop/*": ["missing/*", "src/*"], "*": ["./*", "node_modules/*"] },
          }),
          "aspect.ts": ASPECT,
          "src/cart.ts": CART,
          "src/name/index.ts": 'export const name: string = "index";',
          "node_modules/real/package.json": { main: "main.js" },
          "node_modules/real/main.js": 'exports.from = "main";',
          "node_modules/real/index.js": 'exports.from = "index";',
          "app.ts": `
        import { Cart } from "@shop/cart.js";
        import { Size } from "src/cart";
        import { name } from "./src/name";
        import { from } from "real";
        console.log(new Cart(Size.Large).total(), name, from);`,
        },
        ["26 index main"],
        "app.ts",
      ));
  }

  it("mixes with JavaScript in both directions, and gives a .cts named exports", () =>
    expectOutput(
      {
        "aspect.js":
          'import { advise } from "weft-aop"; advise("execution(leaf*(*))", { around: (call) => call.proceed() + "!" });',
        "app.js":
          'import { all } from "./middle.ts"; import old from "./old.cjs"; console.log(all, old);',
        "middle.ts": `
      import { leafJs } from "./leaf.js";
      import { leafCts, Size } from "./named.cjs";
      import assigned from "./assigned.cjs";
      export const all: string = [leafJs(), leafCts(), Size.Large, assigned()].join();`,
        "leaf.js": 'export function leafJs() { return "js"; }',
        "named.cts":
          'export * from "./cart.cjs"; export function leafCts(): string { return "cts"; }',
        "cart.cts": CART,
        "assigned.cts":
          'import path = require("node:path"); function leafAssigned(): string { return path.extname("a.b"); } export = leafAssigned;',
        "old.cjs":
          'module.exports = require("./named.cts").leafCts() + require("./plain.ts").leafTs();',
        "plain.ts": 'export function leafTs(): string { return "ts"; }',
      },
      ["js!,cts!,10,.b! cts!ts!"],
    ));

  it("runs the kind of decorator that tsconfig.json asks for", () => {
    const decorated =
      "const seen = (...args: any[]) => console.log(typeof args[1]); export class A { @seen m() {} }";
    return expectOutput(
      {
        "old/tsconfig.json": { compilerOptions: { experimentalDecorators: true } },
        "old/a.ts": decorated,
        "new/a.ts": decorated,
        "app.ts": 'import "./old/a.js"; import "./new/a.js";',
      },
      ["string", "object"],
      "app.ts",
    );
  });

  for (const [type, load] of [
    ["module", 'import { Aspect, Before } from "weft-aop"; export'],
    ["commonjs", 'const { Aspect, Before } = require("weft-aop"); module.exports ='],
  ]) {
    it(`runs decorators in plain JavaScript, in ${type}`, () =>
      expectOutput(
        {
          ...typed(type),
          "aspect.js": `${load} @Aspect class Log {\n @Before("@execution(Loud)") log(call) { console.log(String(call)); } }`,
          "app.js":
            'const Loud = (method) => () => method().toUpperCase();\nclass A {\n@Loud m() { return "a"; } }\nconsole.log(new A().m());',
        },
        ["execution(A->m)", "A"],
      ));

    it(`compiles using, in ${type}`, () =>
      expectOutput(
        {
          ...typed(type),
          "aspect.mjs":
            'import { advise } from "weft-aop"; advise("execution(work(*)) || execution(Job->run(*))", { after: (call) => console.log("after", call.getMethod().name) });',
          "app.ts": `
        const resource = (name: string) => ({ [Symbol.dispose]: () => console.log("closed", name) });
        using top = resource("top");
        export function work(): void { using inner = resource("inner"); }
        export class Job { async run() { await using late = resource("late"); } }
        work();
        void new Job().run();`,
        },
        ["closed inner", "after work", "closed late", "closed top", "after run"],
        "app.ts",
      ));
  }

  it("refuses a syntax error, and a broken tsconfig.json", async () => {
    await expectRefusal(project({ "app.ts": "\nconst a: = 1;" }).app("app.ts"), "app.ts:2:10");
    await expectRefusal(
      project({ "app.ts": "", "tsconfig.json": "{ nonsense" }).app("app.ts"),
      "tsconfig.json",
      "invalid JSON",
    );
  });
});
