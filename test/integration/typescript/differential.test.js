// Runs the same programs after tsc and under the loader, with advice on all that they do.
import { expect } from "chai";
import { EVERY_CALL, exec, linesOf, passThrough } from "../../support/project.js";
import { NODES, programFiles, typeScriptProject } from "../../support/typescript.js";

const METADATA = { experimentalDecorators: true, emitDecoratorMetadata: true };

/** The package's type, and the options. */
const MATRIX = {
  "nodenext-esm": ["module", { module: "nodenext", target: "es2022" }],
  "nodenext-commonjs": [undefined, { module: "nodenext", target: "es2021", ...METADATA }],
  "bundler-metadata": [
    "module",
    { module: "esnext", moduleResolution: "bundler", target: "es2022", strict: true, ...METADATA },
  ],
  "commonjs-defaults": [undefined, { module: "commonjs", target: "es2017" }],
  "commonjs-loose": [
    "commonjs",
    { module: "commonjs", target: "es2020", strict: false, esModuleInterop: true, ...METADATA },
  ],
};

/** Each variation is a project of its own, whose main.ts imports all the programs that suit it. */
function filesOf(name, compiler) {
  const [type, options] = MATRIX[name];
  const groups = [
    "any",
    options.experimentalDecorators ? "experimental" : "standard",
    ...(type === "module" ? [] : ["commonjs"]),
  ];
  const sources = Object.assign({}, ...groups.map((group) => programFiles(group, `${name}/src/`)));
  // `using` came in 5.2. Weft takes only the defaults from a version as old as this.
  if (compiler === "5.0") delete sources[`${name}/src/calls/main.ts`];
  const imports = Object.keys(sources)
    .filter((file) => file.endsWith("/main.ts"))
    .map((file) => `import "./${file.split("/").at(-2)}/main.js";`);
  const compilerOptions = {
    ...options,
    composite: true,
    allowJs: true,
    rootDir: "src",
    outDir: "dist",
    lib: ["es2022"],
    jsx: "react",
    jsxFactory: "h",
  };
  return {
    ...sources,
    [`${name}/src/main.ts`]: imports.join("\n"),
    [`${name}/package.json`]: { type, imports: { "#*": "./dist/*" } },
    [`${name}/tsconfig.json`]: { files: [], references: [{ path: "./tsconfig.app.json" }] },
    [`${name}/tsconfig.app.json`]: { compilerOptions, include: ["src"] },
  };
}

const VARIATIONS = {
  "5.0": ["commonjs-loose"],
  5.9: Object.keys(MATRIX),
  "6.0": Object.keys(MATRIX),
};

for (const [compiler, names] of Object.entries(VARIATIONS)) {
  describe(`the loader against TypeScript ${compiler}`, () => {
    let app;
    const expected = {};

    before(async () => {
      const files = Object.assign({}, ...names.map((name) => filesOf(name, compiler)));
      const aspect = passThrough(`${EVERY_CALL} || (staticinitialization(*) && !within(Ambient))`);
      app = typeScriptProject({ ...files, "aspect.mjs": aspect }, compiler);
      // The programs have errors of type, past which `tsc -b` goes on only since 5.6.
      const mode = compiler === "5.0" ? "-p" : "-b";
      await app.tsc(mode, ...names.map((name) => `${name}/tsconfig.app.json`));
      for (const name of names) expected[name] = await linesOf(app.node(`${name}/dist/main.js`));
    });

    for (const name of names) {
      it(`prints the same under ${name}, cold and then warm on each Node`, async () => {
        const args = ["--import", "weft-aop/loader", `${name}/src/main.ts`];
        expect(await linesOf(app.node(args))).to.deep.equal(expected[name]);
        expect(JSON.parse(app.read("fired.json"))).to.include.keys("execution", "call");

        const options = { cwd: app.dir, env: { WEFT_PREBUILT: "1" } };
        for (const node of NODES) {
          // Versions of Node differ in how they print an object.
          const plain = await linesOf(exec(node, [`${name}/dist/main.js`], options));
          expect(await linesOf(exec(node, args, options)), node).to.deep.equal(plain);
        }
      });
    }
  });
}

describe("libraries that read decorator metadata", () => {
  const LIBRARIES = [
    "@nestjs/common",
    "@nestjs/core",
    "class-transformer",
    "class-validator",
    "reflect-metadata",
    "typeorm",
  ];

  for (const compiler of ["5.9", "6.0"]) {
    it(`get what TypeScript ${compiler} would give them`, async () => {
      const files = {
        ...programFiles("metadata-libraries"),
        "tsconfig.json": { compilerOptions: { module: "nodenext", target: "es2021", ...METADATA } },
        "aspect.mjs": passThrough(),
      };
      const app = typeScriptProject(files, compiler, LIBRARIES);
      expect(await linesOf(app.app("main.ts"))).to.deep.equal([
        "faults 0",
        '[{"id":1,"status":"open","total":250,"channel":"web"}]',
        "found 4",
      ]);
    });
  }
});
