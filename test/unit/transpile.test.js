import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "@babel/parser";
import t from "@babel/types";
import { expect } from "chai";
import * as lexer from "cjs-module-lexer";
import ts from "typescript";
import { transpile } from "../../dist/typescript/index.js";
import { defaultTypeScriptOptions } from "../../dist/typescript/options.js";

const experimental = { experimentalDecorators: true };
const metadata = { experimentalDecorators: true, emitDecoratorMetadata: true };
const assigning = { useDefineForClassFields: false };

function nodesOf(root, test = () => true) {
  const nodes = [];
  t.traverseFast(root, (node) => void (test(node) && nodes.push(node)));
  return nodes;
}

/** Transpiles, and checks on the way what the weaver relies on for every file. */
function compile(source, options = {}, { toCommonJs = false, sourceType = "module" } = {}) {
  const decorators = options?.experimentalDecorators ? "decorators-legacy" : "decorators";
  const plugins = [...(options ? ["typescript"] : []), decorators, "decoratorAutoAccessors"];
  const ast = parse(source, { sourceType, attachComment: false, plugins });
  const before = JSON.stringify(ast);
  const typescript = options ? { ...defaultTypeScriptOptions, ...options } : undefined;
  const result = transpile(ast, source, {
    filename: join(tmpdir(), "main.ts"),
    typescript,
    toCommonJs,
  });
  expect(JSON.stringify(ast) === before, "the input is unchanged").to.equal(true);

  const shape = (root) => nodesOf(root).map(({ type }) => type);
  expect(shape(result.ast)).to.deep.equal(
    shape(parse(result.code, { sourceType: toCommonJs ? "commonjs" : sourceType })),
  );
  const isJoinPoint = (node) =>
    t.isFunction(node) ||
    (t.isClass(node) && !node.declare) ||
    t.isCallExpression(node) ||
    t.isNewExpression(node);
  const places = (root) =>
    nodesOf(root, (node) => node.loc && isJoinPoint(node)).map(
      ({ loc }) => `${loc.start.index}-${loc.end.index}`,
    );
  expect(places(result.ast).sort()).to.deep.equal(places(ast).sort());
  return result;
}

describe("transpile", () => {
  let root;
  let runs = 0;
  const parsed = new Map();
  before(() => void (root = mkdtempSync(join(tmpdir(), "weft-transpile-"))));
  after(() => rmSync(root, { recursive: true, force: true }));

  function run(files, type) {
    const folder = join(root, String(runs++));
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), JSON.stringify({ type }));
    for (const [name, code] of Object.entries(files)) writeFileSync(join(folder, name), code);
    return execFileSync(process.execPath, ["main.js"], { cwd: folder, encoding: "utf8" });
  }

  /** A whole program rather than `transpileModule`, so that tsc knows what each import is. */
  function emitWithTsc(files, options, type) {
    const module = type === "module" ? "esnext" : "commonjs";
    const json = {
      target: "es2022",
      lib: ["es2015"],
      types: [],
      module,
      moduleResolution: "bundler",
      ...options,
    };
    const compilerOptions = ts.convertCompilerOptionsFromJson(json, "/").options;
    const host = ts.createCompilerHost(compilerOptions);
    const { getSourceFile } = host;
    const output = {};
    host.fileExists = (name) => name.slice(1) in files;
    host.writeFile = (name, text) => void (output[name.slice(1)] = text);
    host.getSourceFile = (name, version) => {
      if (host.fileExists(name)) return ts.createSourceFile(name, files[name.slice(1)], version);
      if (!parsed.has(name)) parsed.set(name, getSourceFile(name, version));
      return parsed.get(name);
    };
    ts.createProgram(
      Object.keys(files).map((name) => `/${name}`),
      compilerOptions,
      host,
    ).emit();
    return output;
  }

  function behavesAsTsc(title, program, options = {}, types = ["module"]) {
    const files = typeof program === "string" ? { "main.ts": program } : program;
    for (const type of types) {
      it(`${title} (${type})`, () => {
        const sources = Object.entries(files).filter(([name]) => !name.endsWith(".d.ts"));
        const ours = sources.map(([name, source]) => [
          name.replace(/ts$/, "js"),
          compile(source, options, { toCommonJs: type === "commonjs" }).code,
        ]);
        const expected = run(emitWithTsc(files, options, type), type);
        expect(expected).not.to.equal("");
        expect(run(Object.fromEntries(ours), type)).to.equal(expected);
      });
    }
  }
  const both = ["module", "commonjs"];

  behavesAsTsc(
    "erases types and compiles enums",
    `
    enum A { X, Y = 5, Z, W = Y << 1, L = "abc".length }
    enum A { More = 20 }
    export const enum B { S = "s", T = S + "t" }
    declare const enum C { One = 1 }
    declare class Ambient {}
    abstract class Shape<T> { abstract area(): number; abstract side: T; declare kind: string; size?: number; [key: string]: unknown }
    class Square extends Shape<number> { side = 2; area(): number; area(by?: number) { return <number>this.side! * (by ?? 2) } }
    function first(this: void, a: string): string;
    function first(this: void, a: any) { return a satisfies unknown as string }
    const box = { a: { b: 1 } } as any;
    (box.a.b as number)++, (box.c = 1, box.d = 2) as any;
    switch (box.c) { case 1: enum InCase { X } console.log(InCase) }
    class WithBlock { static { enum InBlock { X } console.log(InBlock) } }
    console.log(A, B.T, C.One, new Square(), new Square().area(), first("x"), first.length, box?.a!.b);`,
  );

  behavesAsTsc(
    "compiles namespaces",
    `
    export { Late, Types };
    namespace Types { export interface I {} }
    namespace Late { export const x = 1 }
    export namespace N.Inner { export let count = 0; export function bump() { count++; return { count } } }
    export namespace N {
      export const { a, b: [c = 3] } = { a: 1, b: [] as number[] };
      export enum E { P }
      export class K { static e = E.P }
      export import Bump = Inner.bump;
      export interface I {}
      namespace Hidden { export const h = 1 }
      export let unset: number, shadowed = ((a: number) => a + Hidden.h)(10);
    }
    export namespace N { export enum E { Q = 4 } export const sum: typeof a = a + c + K.e + Inner.count }
    function f() { return f.extra } namespace f { export const extra = 7 }
    class C {} namespace C { export const extra = 8 }
    enum E { A } namespace E { export const extra = 9 }
    namespace Early { export const extra = 9 } enum Early { A }
    import Alias = N.Inner;
    Alias.count = 4;
    console.log(N.Bump(), JSON.stringify(N), f(), C.extra, E, Early, Late);`,
    {},
    both,
  );

  const fields = `
    const log = (x: any) => (console.log(x), x);
    class Base { constructor(...args: any[]) { log(args) } set seen(v: any) { log("setter " + v) } static set total(v: any) { log("static setter") } }
    class A extends Base {
      seen = log(1); #hidden = log(2); empty?: string; "quoted key" = 3; [log("computed")] = 4; accessor auto = log(5);
      static total = this.name; static none: number;
      constructor(public p: number, private readonly q = 9) { log("before"); super(); log(this.#hidden) }
      early = this.p;
    }
    class B extends Base { x = 1; m() {} y = this.x + 1 }
    console.log(new A(1), new A(2).auto, new B(7, 8), Object.keys(A), B.length);`;
  behavesAsTsc("defines fields", fields);
  behavesAsTsc("assigns fields", fields, assigning);

  const standard = `
    const log = (x: any) => (console.log(x), x);
    const d = (label: string) => (log("evaluate " + label), (value: any, context: any): any => {
      log(["apply", label, context.kind, context.name, context.static].join());
      context.addInitializer(function (this: any) { log("initialise " + label + Object.keys(this)) });
      if (context.kind === "field") return (initial: any) => log(label + initial);
    });
    @d("class") export class A {
      constructor(public p = 1) { log("body") }
      @d("m") m() { return this.#p() }
      @d("private") #p() { return log(A.s) }
      @d("accessor") accessor a = log(2);
      static s = log("static");
      plain = log(3);
      @d("empty") empty: string;
      @d("last") last = 4;
    }
    export default class { @d("anonymous") m() {} }
    console.log(A.name, { ...new A() }, new A().m());`;
  behavesAsTsc("applies standard decorators", standard, {}, both);
  behavesAsTsc("applies standard decorators to assigned fields", standard, assigning);

  const legacy = `
    const d = (label: string): any => (console.log("evaluate", label), (...args: any[]) => {
      console.log(label, args.length, typeof args[0], args[1], typeof args[2] === "object" ? Object.keys(args[2]) : args[2]);
    });
    const replace = (target: any): any => class Replaced extends target {};
    const double = (_t: any, _k: any, { value }: any): any => ({ value() { return 2 * value.call(this) } });
    const constant = (): any => ({ get: () => "constant", set() {}, configurable: true });
    let keys = 0;
    @d("outer") @replace @d("inner")
    export class A {
      @d("static") static s = A.name;
      static make() { return { self: A, made: new A(1), other: ((A) => A)(0) } }
      constructor(@d("p0") public p: number, @d("p1") @d("p1b") q = 2, @d("p2") private r = 3) {}
      @d("m") @double m(this: A, @d("arg") x?: number) { return 21 }
      @constant field: string;
      @d("declared") declare declared: string;
      @d("get") get g() { return 1 } set g(@d("value") v) {}
      @d("computed") public ["key" + keys++]() {}
      @d("computed field") public ["key" + keys++]: number;
      @d("accessor") accessor z = 1;
    }
    class Secret { static #s = "secret"; @d(Secret.#s) m() {} }
    namespace N { @replace export abstract class Inner { @d("abstract") abstract x: number } }
    @replace export default class { @d("default") m() {} }
    console.log(A.name, A.s, A.make(), new A(1).m(), new A(1).field, keys, N.Inner.name);`;
  behavesAsTsc("applies experimental decorators", legacy, experimental, both);
  behavesAsTsc("applies experimental decorators to assigned fields", legacy, {
    ...experimental,
    ...assigning,
  });

  const typed = {
    "reflect.ts": `
      const show = (type: any): any => (Array.isArray(type) ? type.map(show) : type?.name);
      (Reflect as any).metadata = (key: string, value: any) => (_: any, member: any) => { console.log(member, key, show(value)) };
      export const d: any = () => {};`,
    "lib.ts": `
      export class Service {} export default class Fallback {} export interface Shape {}
      export enum Text { A = "a", B = "b" } export enum Count { A, B } export enum Mixed { A, B = "b" }`,
    "main.ts": `
      import { d } from "./reflect.js";
      import Fallback, { Service, Service as Renamed, Shape, Text, Count, Mixed } from "./lib.js";
      import * as lib from "./lib.js";
      import type { Shape as Erased } from "./lib.js";
      enum Flags { A = 1 << 0 }
      interface Local {} interface Callable { (): void } type Name = "a" | "b"; type Same = Near; type Id = string & { brand: 1 };
      @d class Near {} namespace N { export class Deep {} export interface I {} }
      @d class A<T, U extends string> {
        constructor(a: Service, b: Shape, c: Fallback, e: lib.Service, f: lib.Shape, g: Erased, private h: Renamed, i: Near = new Near()) {}
        @d enums(a: Text, b: Count, c: Mixed, e: Text.A, f: Text.A | Text.B, g: Later, h: Flags): void {}
        @d locals(a: Local, b: Callable, c: Name, e: Same, f: Id, g: T, h: U, i: N.Deep, j: N.I, k: A<T, U>): this { return this }
        @d globals(a: Date, b: Map<T, T>, c: Record<string, T>, e: ReadonlyArray<T>, f: Array<T>, g: Function): Promise<T> { return null! }
        @d async syntax(a: 1 | -2, b: \`x\${string}\`, c: readonly T[], e: [T], f: () => void, g: bigint, h: symbol, i: any, j, ...k: boolean[]) {}
        @d unions(a: string | null, b: Service | undefined, c: string | number, e: (true | false), f: null, g: string | never, h: Near & Local): a is string { return true }
        @d field: number; @d untyped = 1; @d static other?: Service; @d accessor auto: string;
        @d get pair(): string { return "" } set pair(value: string) {}
        @d get alone(): number { return 1 }
        onlyParameter(@d a: string) {}
      }
      enum Later { A = "a" }`,
  };
  behavesAsTsc("emits metadata", typed, metadata, both);
  behavesAsTsc("emits metadata without strictNullChecks", typed, {
    ...metadata,
    strictNullChecks: false,
  });
  behavesAsTsc(
    "emits metadata for a module that exists only as types",
    {
      "reflect.ts": typed["reflect.ts"],
      "shapes.d.ts": "export interface Shape {}",
      "main.ts": `import { d } from "./reflect.js"; import { Shape } from "./shapes.js"; class A { @d shape: Shape }`,
    },
    metadata,
    ["commonjs"],
  );

  const imports = {
    "a.ts": `console.log("a"); export class A {} export interface I {}`,
    "b.ts": `console.log("b"); export class B {}`,
    "main.ts": `import { A, type I } from "./a.js"; import type { B } from "./b.js"; let x: A | B | I; console.log("main");`,
  };
  behavesAsTsc("lets a variable share its name with an imported type", {
    "a.ts": imports["a.ts"],
    "main.ts": `import { I } from "./a.js"; "not a directive"; const I: I = 1; console.log(I);`,
  });
  behavesAsTsc("drops imports that are used only as types", imports, {}, both);
  behavesAsTsc("keeps them under verbatimModuleSyntax", imports, { verbatimModuleSyntax: true });

  behavesAsTsc(
    "loads CommonJS modules where they are imported",
    {
      "a.ts": `console.log("a"); export let n = 1; export function bump() { n++ } export default "default"`,
      "b.ts": `console.log("b"); export * from "./a.js"; export { n as renamed } from "./a.js"; export * as all from "./a.js";`,
      "c.ts": `console.log("c"); export = run; const run = () => 1;`,
      "main.ts": `
      console.log("first");
      import text, { n, bump } from "./a.js";
      console.log("between");
      import * as b from "./b.js";
      import c = require("./c.js");
      import unused = require("./missing.js");
      import viaDefault from "./c.js";
      bump();
      console.log(text, n, b.n, b.renamed, b.all.n, c(), viaDefault === c);`,
    },
    {},
    ["commonjs"],
  );

  it("gives `import = require` a require in an ES module", () => {
    const { code } = compile(
      `import path = require("node:path"); console.log(path.posix.join("a", "b"), typeof require);`,
    );
    expect(run({ "main.js": code }, "module")).to.equal("a/b undefined\n");
  });

  it("keeps import() native and named exports detectable", async () => {
    const source = `export const a = import("x"); export function b() {} export enum C {} @a export class D {} export * from "y";`;
    const { code } = compile(source, experimental, { toCommonJs: true });
    await lexer.init();
    expect(code).to.include('import("x")');
    expect(lexer.parse(code).exports).to.include.members(["a", "b", "C", "D"]);
    expect(lexer.parse(code).reexports).to.deep.equal(["y"]);
  });

  it("makes a script strict only under alwaysStrict", () => {
    const source =
      "console.log((function (this: unknown) { return this === undefined })()); return;";
    const output = (alwaysStrict) =>
      run(
        { "main.js": compile(source, { alwaysStrict }, { sourceType: "commonjs" }).code },
        "commonjs",
      );
    expect([output(true), output(false)]).to.deep.equal(["true\n", "false\n"]);
  });

  it("compiles the decorators of a JavaScript file", () => {
    const { code } = compile(
      "const twice = (m) => () => 2 * m(); class A { @twice m() { return 2 } } console.log(new A().m());",
      null,
    );
    expect(run({ "main.js": code }, "module")).to.equal("4\n");
  });

  for (const [title, options] of Object.entries({
    standard: {},
    experimental: { ...metadata, ...assigning },
  })) {
    it(`keeps lines and maps columns with ${title} decorators`, () => {
      const source = [
        'import { d } from "d";',
        "@d",
        "export class A {",
        "  x = 1;",
        "  @d(1)",
        "  m(a: string): void { first() }",
        "  @d(2)",
        "  n() { second() }",
        "}",
        'import "late";',
      ].join("\n");
      const { code, map } = compile(source, options, { toCommonJs: true });
      const lines = code.split("\n");
      expect(lines[5]).to.include("first()");
      expect(lines[7]).to.include("second()");
      expect(map.sources).to.deep.equal(["main.ts"]);
      expect(new SourceMap(map).findEntry(5, lines[5].indexOf("first"))).to.include({
        originalLine: 5,
        originalColumn: 23,
      });
    });
  }

  it("prints nothing about a default export that is a global", () => {
    const { warn } = console;
    const warnings = [];
    console.warn = (message) => warnings.push(message);
    try {
      expect(compile("export default fetch;").code).to.equal("export default fetch;");
      expect(compile("interface I {} export default I;").code).to.equal("export {};");
    } finally {
      console.warn = warn;
    }
    expect(warnings).to.deep.equal([]);
  });

  it("rejects an experimental decorator that tsc would not apply", () => {
    expect(() => compile("const A = class {\n@d m() {} };", experimental)).to.throw(
      SyntaxError,
      /class declarations.*\(2:0\)/,
    );
  });
});
