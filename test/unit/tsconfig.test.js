import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "chai";
import ts from "typescript";
import { typeScriptOptionsFor } from "../../dist/typescript/tsconfig.js";
import { withDefaults } from "../../dist/typescript/options.js";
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
    const { project, ...options } = optionsFor("app/src/a.ts");
    expect(options).to.deep.equal({
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      target: "es2021",
    });
    expect(project.files).to.deep.equal(
      ["app/tsconfig.json", "node_modules/base/tsconfig.json"].map((name) => join(root, name)),
    );
    expect(optionsFor("a.ts")).to.include({ verbatimModuleSyntax: true });
  });

  it("goes on without values of the wrong type", () => {
    write("tsconfig.json", { compilerOptions: null, references: [{}, null], include: [null] });
    write("b/tsconfig.json", { compilerOptions: { module: 7, paths: { "@/*": "src/*" } } });
    expect(optionsFor("a.ts")).to.have.keys("project");
    expect(optionsFor("b/a.ts")).to.have.keys("project");
  });

  it("minds a reference that cannot be read only for a file that no other project lists", () => {
    write("tsconfig.test.json", { extends: "@tsconfig/not-installed" });
    write("tsconfig.json", {
      compilerOptions: { target: "es2020" },
      include: ["src"],
      references: [{ path: "./tsconfig.test.json" }],
    });
    expect(optionsFor("src/a.ts")).to.include({ target: "es2020" });
    expect(() => optionsFor("test/a.ts")).to.throw(WeftError, "@tsconfig/not-installed");
  });

  it("lets later bases win, and null take an option back", () => {
    write("node_modules/@org/base/package.json", { tsconfig: "./strict.json" });
    write("node_modules/@org/base/strict.json", {
      compilerOptions: { target: "es5", jsx: "react" },
    });
    write("second.json", { compilerOptions: { target: "es2020" } });
    write("tsconfig.json", { extends: ["@org/base", "./second"], compilerOptions: { jsx: null } });
    expect(optionsFor("a.ts")).to.include({ target: "es2020" }).and.not.have.property("jsx");
  });

  it("reads UTF-16 in both byte orders", () => {
    const bytes = () => Buffer.from('\uFEFF{ "compilerOptions": { "strict": false } }', "utf16le");
    for (const [folder, content] of Object.entries({ little: bytes(), big: bytes().swap16() })) {
      mkdirSync(join(root, folder));
      writeFileSync(join(root, folder, "tsconfig.json"), content);
      expect(optionsFor(`${folder}/a.ts`)).to.include({ strict: false });
    }
  });

  it("gives a file to the referenced project that lists it", () => {
    const references = ["./app.json", "./gone.json", "./spec.json", "./tools", "./boot.json"];
    write("tsconfig.json", { files: [], references: references.map((path) => ({ path })) });
    write("base/shared.json", { include: ["${configDir}/src"], exclude: ["../**/*.spec.ts"] });
    write("app.json", { extends: "./base/shared.json" });
    write("spec.json", { include: ["src/**/*.spec.ts", "jest.config.?s"] });
    write("tools/tsconfig.json", { references: [{ path: ".." }] });
    write("boot.json", { files: ["boot/main.ts"] });
    const expected = {
      "src/deep/a.ts": "app.json",
      "src/a.spec.ts": "spec.json",
      "jest.config.ts": "spec.json",
      "tools/a.ts": "tools/tsconfig.json",
      "boot/imported.ts": "boot.json",
      "srcs/a.ts": "tsconfig.json",
    };
    for (const [file, tsconfig] of Object.entries(expected)) {
      expect(optionsFor(file).project.files[0], file).to.equal(join(root, tsconfig));
    }
  });

  it("takes the file that the configuration names", () => {
    write("tsconfig.json", { compilerOptions: { strict: true } });
    write("config/build.json", { compilerOptions: { strict: false } });
    const named = join(root, "config/build.json");
    expect(typeScriptOptionsFor(join(root, "a.ts"), named)).to.include({ strict: false });
    const absent = () => typeScriptOptionsFor(join(root, "a.ts"), join(root, "absent.json"));
    expect(absent).to.throw(WeftError, /Cannot read .*absent\.json/);
  });

  it("takes the defaults of the project's version", () => {
    for (const version of ["4.9.5", "5.9.3", "6.0.3", "7.0.0"]) {
      write(`${version}/tsconfig.json`, {});
      write(`${version}/node_modules/typescript/package.json`, { version });
      const isModern = version >= "6";
      expect(withDefaults(optionsFor(`${version}/a.ts`)), version).to.include({
        module: isModern ? "esnext" : "commonjs",
        useDefineForClassFields: isModern,
        esModuleInterop: isModern,
        strictNullChecks: isModern,
        alwaysStrict: isModern,
      });
    }
  });

  it("refuses a file that extends itself", () => {
    write("tsconfig.json", { extends: "./base.json" });
    write("base.json", { extends: "./tsconfig.json" });
    expect(() => optionsFor("a.ts")).to.throw(WeftError, /extends itself/);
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
      expect(withDefaults(optionsFor(`${index}/a.ts`)), JSON.stringify(compilerOptions)).to.include(
        {
          useDefineForClassFields: ts.getUseDefineForClassFields(options),
          strictNullChecks: ts.getStrictOptionValue(options, "strictNullChecks"),
        },
      );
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
      console.log(Object.keys(require.cache).filter((file) => /node_modules/.test(file)).length)`;
    const entry = fileURLToPath(new URL("../../dist/typescript/tsconfig.js", import.meta.url));
    expect(
      execFileSync(process.execPath, ["-e", script, entry, join(root, "a.ts")], {
        encoding: "utf8",
      }),
    ).to.equal("0\n");
  });
});
