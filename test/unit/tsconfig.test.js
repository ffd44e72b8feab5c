import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "chai";
import ts from "typescript";
import { typeScriptOptionsFor } from "../../dist/typescript/tsconfig.js";
import { WeftError } from "../../dist/errors.js";

describe("typeScriptOptionsFor", () => {
  let root;
  beforeEach(() => void (root = mkdtempSync(join(tmpdir(), "weft-tsconfig-"))));
  afterEach(() => rmSync(root, { recursive: true, force: true }));

  function write(name, content) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(
      join(root, name),
      typeof content === "string" ? content : JSON.stringify(content),
    );
  }
  const optionsFor = (name) => typeScriptOptionsFor(join(root, name));

  it("gives nothing without a tsconfig.json", () => {
    expect(optionsFor("src/a.ts")).to.equal(undefined);
  });

  it("reads the nearest one and what it extends", () => {
    write("tsconfig.json", { compilerOptions: { verbatimModuleSyntax: true } });
    write("node_modules/base/tsconfig.json", {
      compilerOptions: { experimentalDecorators: true, target: "ES2021" },
    });
    write(
      "app/tsconfig.json",
      '\uFEFF{ // a comment\n"extends": "base/tsconfig.json", "compilerOptions": { "emitDecoratorMetadata": true, }, }',
    );
    expect(optionsFor("app/src/a.ts")).to.deep.equal({
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      useDefineForClassFields: false,
      verbatimModuleSyntax: false,
      strictNullChecks: true,
      alwaysStrict: true,
    });
    expect(optionsFor("a.ts")).to.include({
      verbatimModuleSyntax: true,
      experimentalDecorators: false,
    });
  });

  it("derives defaults as tsc does", () => {
    const cases = [
      {},
      { target: "es6" },
      { target: "ES2021" },
      { target: "es2022" },
      { target: "esnext" },
      { module: "node16" },
      { target: "es2017", useDefineForClassFields: true },
      { strict: false },
      { strict: true, strictNullChecks: false },
    ];
    cases.forEach((compilerOptions, index) => {
      write(`${index}/tsconfig.json`, { compilerOptions });
      const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, root);
      expect(optionsFor(`${index}/a.ts`), JSON.stringify(compilerOptions)).to.include({
        useDefineForClassFields: ts.getUseDefineForClassFields(options),
        strictNullChecks: ts.getStrictOptionValue(options, "strictNullChecks"),
      });
    });
  });

  it("reads a folder's options once", () => {
    write("tsconfig.json", {});
    const first = optionsFor("src/a.ts");
    write("tsconfig.json", "broken");
    expect(optionsFor("lib/b.ts")).to.equal(first);
  });

  it("names the file and line of a syntax error", () => {
    write("tsconfig.json", '{\n"compilerOptions": { "strict" true } }');
    expect(() => optionsFor("a.ts")).to.throw(
      WeftError,
      /tsconfig\.json: invalid JSON on line 2[^]*tsc --showConfig/,
    );
  });

  it("names a base that is missing", () => {
    write("tsconfig.json", { extends: "./absent.json" });
    expect(() => optionsFor("a.ts")).to.throw(WeftError, /absent\.json/);
  });

  it("loads no package when there is nothing to read", () => {
    const script = `require(process.argv[1]).typeScriptOptionsFor(process.argv[2]);
      console.log(Object.keys(require.cache).filter((file) => /babel|get-tsconfig|jsonc/.test(file)).length)`;
    const entry = fileURLToPath(new URL("../../dist/typescript/tsconfig.js", import.meta.url));
    expect(
      execFileSync(process.execPath, ["-e", script, entry, join(root, "a.ts")], {
        encoding: "utf8",
      }),
    ).to.equal("0\n");
  });
});
