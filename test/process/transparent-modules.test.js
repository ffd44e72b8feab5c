import { transparent } from "../support/transparency.js";

describe("a woven module", () => {
  it(
    "keeps barrel cycles, live bindings and the order of evaluation",
    transparent({
      "index.js":
        'export * from "./base.js"; export * from "./child.js"; export { default } from "./counter.js"; export * as counter from "./counter.js";',
      "base.js":
        'import { Child } from "./index.js"; console.log("base"); export class Base { child() { return new Child(); } }',
      "child.js":
        'import { Base } from "./index.js"; console.log("child"); export class Child extends Base {}',
      "counter.js":
        "export let count = 0; export default function () { count++; } export function swap() { swap = () => 2; return 1; }",
      "app.js": `import bump, { Base, counter } from "./index.js";
      bump();
      console.log(new Base().child(), counter.count, bump.name, counter.swap(), counter.swap(), Object.keys(counter));`,
    }),
  );

  it(
    "does not collide with the user's names",
    transparent({
      "names.js": `
      const Reflect = 1, Symbol = 2, Object = 3, Array = 4, Promise = 5, require = 6, undefined = 7, Proxy = 8, value = 9, key = 10, specifier = "node:os", Function = 11;
      const $body = "b", $rest = "r", $argument0 = "a", $arguments = "s", $callee = "c", $weft = "w", $weftRuntime = "t";
      class Base { *each() { yield key; } }
      class Child extends Base { #value = value; constructor() { super(...arguments); this.got = $arguments; } *each() { yield* super.each(); yield this.#value; } }
      const arrow = ({ a }, b = undefined) => [$body, $rest, $argument0, $weft, $weftRuntime, b];
      async function later() { return [Reflect, Symbol, Object, Array, Promise, require, Proxy, typeof (await import(specifier)).EOL]; }
      console.log(arrow({}), [...new Child().each()], new Child().got, await later());`,
      "global.cjs":
        "var globalThis = 1, global = 2, module = 3; function f() { return [globalThis, global, module]; } console.log(f());",
      "app.js":
        'import "./names.js"; import "./global.cjs"; console.log(Object.keys(globalThis).filter((key) => /weft/i.test(key)));',
    }),
  );

  it(
    "keeps sloppy mode, directives and a top-level return",
    transparent({
      "sloppy.cjs":
        "leaked = 010; function f() { return this === globalThis; } console.log(leaked, f(), this === exports, new.target); return; console.log(1);",
      "strict.cjs": "'use strict'\nfunction f() { return this; } console.log(f())",
      "app.js": 'import "./sloppy.cjs"; import "./strict.cjs";',
    }),
  );

  it(
    "keeps its URL, query and file name, and is a module apart for each query",
    transparent({
      "state.js": "let n = 0; export const next = () => [++n, import.meta.url.split('/').pop()];",
      "place.cjs":
        'module.exports = function place() { return [require("path").basename(__filename), require.main === module, module.id === __filename]; };',
      "data.json": "[1]",
      "app.js": `import place from "./place.cjs";
      for (const query of ["?v=1", "?v=1", "?v=2#top", ""]) console.log((await import("./state.js" + query)).next());
      console.log(place());`,
    }),
  );

  it(
    "keeps the named exports that Node finds in CommonJS",
    transparent({
      "literal.cjs": "function a() {} module.exports = { a, b: x => x, c: new Map() };",
      "method.cjs": "module.exports = { m() { return 1; } };",
      "defined.cjs":
        'exports.d = function () {}; Object.defineProperty(exports, "e", { enumerable: true, value: 1 }); Object.defineProperty(exports, "__esModule", { value: true });',
      "passed.cjs": 'module.exports = require("./defined.cjs");',
      "spread.cjs":
        'module.exports = { ...require("./literal.cjs"), ...require("./defined.cjs") };',
      "app.js":
        'for (const name of ["literal", "method", "defined", "passed", "spread"]) console.log(Object.keys(await import(`./${name}.cjs`)));',
    }),
  );
});
