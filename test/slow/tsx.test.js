import { expect } from "chai";
import { linesOf, project } from "../support/project.js";

const ORDERS = { "tsx first": ["tsx", "weft-aop/loader"], "tsx last": ["weft-aop/loader", "tsx"] };

const FILES = {
  "aspect.ts": `
    import { Aspect, Around, type MethodInvocation } from "weft-aop";
    /** @Aspect */
    export class Docblocks {
      /** @Before("@execution(Audited) || execution(private Cart->*(*))") */
      log(call: MethodInvocation): void { console.log(String(call), call.getMethod().line); }
    }
    @Aspect
    export class Decorators {
      @Around("execution(Cart+->total(*): number)")
      double(call: MethodInvocation): number { return call.proceed() * 2; }
    }`,
  "cart.ts": `enum Price { Apple = 3 }
    export class Cart {
      /** @Audited */
      total(): number { return this.sum(); }
      private sum(): number { return Price.Apple; }
      fail(): number { this.sum(); throw new Error(import.meta.url.split("/").pop()); }
    }`,
  "script.js": `import { sep } from "node:path";
    /** @Audited */
    export function plain() { return sep.length; }`,
  "old.cjs": '/** @Audited */\nfunction old() { return import("node:os"); }\nexports.old = old;',
  "app.ts": `
    import { Cart } from "./cart";
    import { plain } from "./script.js";
    import { old } from "./old.cjs";
    console.log(new Cart().total(), plain(), typeof require);
    void old();
    try { new Cart().fail(); } catch (error) { console.log(error.message, error.stack.match(/cart\\.ts:\\d+/)[0]); }`,
};

const VIEW = {
  "aspect.mjs":
    'import { advise } from "weft-aop"; advise("execution(View(*))", { before: () => console.log("named") }); advise("@execution(Audited)", { before: () => console.log("tagged") });',
  "tsconfig.json": { compilerOptions: { jsx: "react", jsxFactory: "h" } },
  "h.ts": "export const h = (tag: string) => tag;",
  "view.tsx":
    'import { h } from "./h";\n/** @Audited */\nexport function View(): string { return <b />; }',
  "app.ts": 'import { View } from "./view"; console.log(View());',
};

describe("beside tsx", () => {
  for (const [order, imports] of Object.entries(ORDERS)) {
    for (const type of ["module", "commonjs", undefined]) {
      const run = (files, entry = "app.ts") =>
        project({ "package.json": { type }, ...files }, { packages: ["tsx"] }).node([
          ...imports.flatMap((name) => ["--import", name]),
          entry,
        ]);

      it(`matches docblocks, visibility and types: ${order}, type ${type ?? "none"}`, async () => {
        expect(await linesOf(run(FILES))).to.deep.equal([
          "execution(Cart->total) 4",
          "execution(Cart->sum) 5",
          "execution(plain) 3",
          `6 1 ${type === "module" ? "undefined" : "function"}`,
          "execution(old) 2",
          "execution(Cart->sum) 5",
          "cart.ts cart.ts:6",
        ]);
      });

      it(`advises a .cts, imported or run: ${order}, type ${type ?? "none"}`, async () => {
        const files = {
          "aspect.mjs": VIEW["aspect.mjs"],
          "lib.cts": "/** @Audited */ export function work(): void {} work();",
          "app.ts": 'import { work } from "./lib.cjs"; work();',
        };
        expect(await linesOf(run(files))).to.deep.equal(["tagged", "tagged"]);
        if (type === "module")
          expect(await linesOf(run(files, "lib.cts"))).to.deep.equal(["tagged"]);
      });

      it(`advises JSX, or says what it cannot match: ${order}, type ${type ?? "none"}`, async () => {
        const { status, stdout, stderr } = await run(VIEW);
        expect(status, stderr).to.equal(0);
        if (stderr === "") return expect(stdout).to.equal("named\ntagged\nb\n");
        expect(stdout).to.equal("named\nb\n");
        expect(stderr).to.match(/^weft: warning: view\.tsx:3: .*@execution\(Audited\).*\n$/);
      });
    }
  }
});
