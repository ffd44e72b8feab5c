import { expect } from "chai";
import fs from "node:fs";
import ts from "typescript";
import { formatOf } from "../../dist/source/module-format.js";
import { parentOf } from "../../dist/source/parents.js";
import { readModule } from "../../dist/source/read-module.js";
import { project } from "../support/project.js";

const read = (path) =>
  readModule({
    text: fs.readFileSync(path, "utf8"),
    file: path,
    module: path,
    format: formatOf(path),
  });

/** The names of the ancestors of `Child`, which the first file declares. */
function ancestors(files) {
  const path = project(files).path(Object.keys(files)[0]);
  const module = read(path);
  const names = [];
  let found = { type: module.types.find(({ name }) => name === "Child"), module, path };
  while ((found = parentOf(found.type, found.module, found.path, read)))
    names.push(found.type.name);
  return names.join(" ");
}

const BASE = { "base.js": "export class Base {}" };
const viaRequire = (base, taken = '{ Base } = require("./base.cjs")') => ({
  "a.cjs": `const ${taken}; class Child extends Base {}`,
  "base.cjs": base,
});
const whole = (base) => viaRequire(base, 'Base = require("./base.cjs")');

describe("parentOf", () => {
  const cases = {
    "the same file": { "a.js": "class Base {} const Alias = Base; class Child extends Alias {}" },
    "the nearest scope": {
      "a.js": "class P {} function f() { const P = class Base {}; class Child extends P {} }",
    },
    "a renamed import": {
      "a.js": 'import { Base as P } from "./base.js"; class Child extends P {}',
      ...BASE,
    },
    "a namespace import": {
      "a.js": 'import * as all from "./base.js"; class Child extends all.Base {}',
      ...BASE,
    },
    "a dynamic import": {
      "a.js": 'const { Base } = await import("./base.js"); class Child extends Base {}',
      ...BASE,
    },
    "a default export": {
      "a.js": 'import P from "./b.js"; class Child extends P {}',
      "b.js": "class Base {} export default Base;",
    },
    "re-exports in a cycle": {
      "a.js": 'import { ns } from "./b.js"; class Child extends ns.P {}',
      "b.js": 'export * from "./a.js"; export * from "./c.js";',
      "c.js": 'export * from "./b.js"; export * as ns from "./d.js";',
      "d.js": 'export { Base as P } from "./base.js";',
      ...BASE,
    },
    "a package's exports": {
      "a.js": 'import { Base } from "lib"; class Child extends Base {}',
      "node_modules/lib/package.json": { type: "module", exports: { import: "./main.js" } },
      "node_modules/lib/main.js": BASE["base.js"],
    },
    "CommonJS from ESM": {
      "a.js": 'import lib from "./b.cjs"; class Child extends lib.Base {}',
      "b.cjs": "exports.Base = class Base {};",
    },
    "a list of exports": viaRequire("class Base {} module.exports = { Base };"),
    "a spread of exports": {
      ...viaRequire('module.exports = { ...require("./c.cjs") };'),
      "c.cjs": "module.exports.Base = class Base {};",
    },
    "Object.assign": viaRequire("class Base {} Object.assign(exports, { Base });"),
    "a property of an exported function": viaRequire(
      "exports = module.exports = make; function make() {} make.Base = class Base {};",
    ),
    "module.exports": whole("module.exports = class Base {};"),
    "a module that passes another on": {
      ...whole('module.exports = require("./c.cjs");'),
      "c.cjs": "module.exports = Base; function Base() {}",
    },
    "esbuild's output": viaRequire(
      "var e = {}; __export(e, { Base: () => Base }); module.exports = __toCommonJS(e); class Base {} 0 && (module.exports = { Base });",
    ),
    "TypeScript's namespaces": {
      "a.ts": 'import { N } from "./b.js"; class Child extends N.M.Base<string> {}',
      "b.ts": "export namespace N.M { export class Base<T> {} }",
    },
    "TypeScript's require": {
      "a.cts": 'import P = require("./b.cjs"); class Child extends P {}',
      "b.cts": "class Base {} export = Base;",
    },
    "util.inherits": {
      "a.cjs": 'function Base() {} function Child() {} require("util").inherits(Child, Base);',
    },
    "Object.create": {
      "a.cjs":
        "function Base() {} function Child() {} Child.prototype = Object.create(Base.prototype);",
    },
    "Object.setPrototypeOf": {
      "a.cjs":
        "function Base() {} function Child() {} Object.setPrototypeOf(Child.prototype, Base.prototype);",
    },
    "a mixin that cannot be read": {
      "a.js":
        'import mix from "absent"; class Base {} const Mixed = mix(Base); class Child extends Mixed {}',
    },
  };
  for (const [title, files] of Object.entries(cases))
    it(`follows ${title}`, () => expect(ancestors(files)).to.equal("Base"));

  for (const [target, experimentalDecorators] of [
    ["es2022", true],
    ["es2022", false],
    ["es5", true],
  ]) {
    it(`follows tsc's CommonJS for ${target}, with ${experimentalDecorators ? "experimental" : "standard"} decorators`, () => {
      const compilerOptions = {
        module: "commonjs",
        esModuleInterop: true,
        ignoreDeprecations: "6.0",
        target,
        experimentalDecorators,
      };
      const compile = (text) => ts.transpileModule(text, { compilerOptions }).outputText;
      expect(
        ancestors({
          "a.cjs": compile(
            'import { Middle } from "./index.cjs"; @tag export class Child extends Middle {}',
          ),
          "index.cjs": compile('export * from "./named.cjs";'),
          "named.cjs": compile('export { Middle } from "./middle.cjs";'),
          "middle.cjs": compile(
            'import Base from "./base.cjs"; @tag export class Middle extends Base { static self = Middle; }',
          ),
          "base.cjs": compile("export default class Base {}"),
        }),
      ).to.equal("Middle Base");
    });
  }

  it("goes through each mixin to the class that it is applied to", () => {
    expect(
      ancestors({
        "a.js":
          'import { loud, quiet } from "./mixins.js"; import { Base } from "./base.js"; class Child extends loud(quiet(loud(Base))) {}',
        "mixins.js":
          "export const loud = (P) => class Loud extends P {}; export function quiet(P) { class Quiet extends P {} return Quiet; }",
        ...BASE,
      }),
    ).to.equal("Loud Quiet Loud Base");
  });

  const unknown = {
    "a built-in": 'import { EventEmitter } from "node:events"; class Child extends EventEmitter {}',
    "a parameter": "class Base {} function make(Base) { class Child extends Base {} }",
    "a variable with two values":
      "class A {} class B {} let P = A; if (flag) P = B; class Child extends P {}",
    "a missing export":
      'import { Absent } from "./a.js"; export * from "./a.js"; class Child extends Absent {}',
    "a cycle": "class Child extends Other {} class Other extends Child {}",
  };
  for (const [title, text] of Object.entries(unknown))
    it(`finds none for ${title}`, () => expect(ancestors({ "a.js": text })).to.equal(""));
});
