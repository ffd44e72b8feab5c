import { expect } from "chai";
import ts from "typescript";
import { linesOf, project } from "../support/project.js";

const SOURCES = {
  aspect: `
    import { advise, AfterReturning, Around, Aspect, Before, DeclareParents, Pointcut, type MethodInvocation } from "weft-aop";
    import * as weft from "weft-aop";
    const CACHED = "@execution(Cached)";
    export const TOTAL = "execution(Cart->total(*))";
    class Named { describe() { return "a cart"; } }
    @Aspect
    export default class Shop {
      @DeclareParents("@within(Service)") named = Named;
      @Pointcut(CACHED) cached() {}
      @Before("cached()", { order: 1 })
      note(call: MethodInvocation) { console.log(String(call), JSON.stringify(call.getMethod().annotations)); }
      @Around(TOTAL) double(call: MethodInvocation) { return call.proceed() * 2; }
      @AfterReturning("@access(Audited)") audit(point: unknown) { console.log(String(point)); }
    }
    @weft.Aspect()
    export class Second {
      @weft.Before("execution(Cart::make(*))") static made() { console.log("making"); }
    }
    /** @Aspect */
    export class Docblocks {
      /** @Before("call(node:path#basename(*)) || initialization(Cart)") */
      log(point: MethodInvocation) { console.log(point.kind); }
    }
    advise("@execution(Tagged)", { before: (call) => console.log("tagged", call.getMethod().name) });`,
  marks: `
    export const Cached = (options: object) => (...args: any[]): any => {};
    export const Service = (...args: any[]): any => {};
    export const Audited = Service;`,
  app: `
    import { basename } from "node:path";
    import { Audited, Cached, Service } from "./marks.js";
    @Service
    export class Cart {
      @Audited size = 4;
      static make() { return new Cart(); }
      @Cached({ ttl: 5 }) total(): number { return this.size; }
    }
    /** @Tagged */
    export function name() { return basename("a/b"); }
    const cart = Cart.make();
    console.log("made");
    console.log(cart.total(), (cart as any).describe(), name());`,
};

describe("projects that tsc has compiled", () => {
  for (const target of ["es2020", "es2022"]) {
    it(`keep advice on the functions that standard decorators wrap, for ${target}`, async () => {
      const hasPrivate = target === "es2022";
      const source = `
        const Admin = (...args: any[]): any => {};
        class Users {
          @Admin remove = () => {};
          rename = () => {};
          ${hasPrivate ? "@Admin #purge() {} @Admin static #reset() {} static all() { new Users().#purge(); Users.#reset(); }" : "static all() {}"}
        }
        new Users().remove(); new Users().rename(); Users.all();`;
      const app = project({
        "aspect.js":
          'import { advise } from "weft-aop"; advise("@execution(Admin) || execution(Users->rename(*))", { before: (call) => console.log(String(call)) });',
        "app.js": ts.transpileModule(source, { compilerOptions: { target } }).outputText,
      });
      expect(await linesOf(app.app())).to.deep.equal(
        ["->remove", "->rename", ...(hasPrivate ? ["->#purge", "::#reset"] : [])].map(
          (name) => `execution(Users${name})`,
        ),
      );
    });
  }

  for (const [type, module] of [
    ["module", "esnext"],
    ["commonjs", "commonjs"],
  ]) {
    for (const [experimentalDecorators, target] of [
      [false, "es2022"],
      [true, "es2022"],
      [true, "es2021"],
      [false, "es2021"],
    ]) {
      it(`${type}, ${experimentalDecorators ? "experimental" : "standard"} decorators, ${target}`, async () => {
        const compilerOptions = {
          module,
          target,
          experimentalDecorators,
          emitDecoratorMetadata: experimentalDecorators,
        };
        const compiled = Object.entries(SOURCES).map(([name, source]) => [
          `dist/${name}.js`,
          ts.transpileModule(source, { compilerOptions }).outputText,
        ]);
        const app = project({
          "package.json": { type },
          "aop.config.json": { appDir: "dist", aspects: ["dist/aspect.js"] },
          ...Object.fromEntries(compiled),
        });
        expect(await linesOf(app.app("dist/app.js"))).to.deep.equal([
          // For this target tsc makes the initialiser an assignment, which nothing tells from a
          // write.
          "making",
          "initialization",
          ...(target === "es2021" ? ["set(Cart->size)"] : []),
          "made",
          'execution(Cart->total) [{"name":"Cached","args":[{"ttl":5}]}]',
          "get(Cart->size)",
          "tagged name",
          "call",
          "8 a cart b",
        ]);
      });
    }
  }
});
