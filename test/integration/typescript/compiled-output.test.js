// Pointcuts over what tsc, SWC and esbuild emit select what they select in the source.
import fs from "node:fs";
import swc from "@swc/core";
import { expect } from "chai";
import esbuild from "esbuild";
import ts from "typescript";
import { linesOf, project } from "../../support/project.js";
import { programFiles } from "../../support/typescript.js";

/** Each gives the CommonJS and the map of a file, with no comments. */
const COMPILERS = {
  tsc(text, fileName, experimentalDecorators) {
    const options = { module: "commonjs", target: "es2022", removeComments: true, sourceMap: true };
    const compilerOptions = { ...options, experimentalDecorators };
    const { outputText, sourceMapText } = ts.transpileModule(text, { fileName, compilerOptions });
    return { code: outputText.replace(/\/\/# source.*/, ""), map: sourceMapText };
  },
  SWC: (text, filename, legacyDecorator) =>
    swc.transformSync(text, {
      filename,
      sourceMaps: true,
      module: { type: "commonjs" },
      jsc: {
        target: "es2022",
        parser: { syntax: "typescript", decorators: true },
        transform: legacyDecorator ? { legacyDecorator } : { decoratorVersion: "2022-03" },
        minify: { compress: false, mangle: false, format: { comments: false } },
      },
    }),
  esbuild: (text, sourcefile, experimentalDecorators) =>
    esbuild.transformSync(text, {
      sourcefile,
      loader: "ts",
      format: "cjs",
      target: "es2022",
      sourcemap: true,
      tsconfigRaw: { compilerOptions: { experimentalDecorators } },
    }),
};

const SOURCES = programFiles("compiled");

const printing = (pointcuts) => `
  import { advise } from "weft-aop";
  ${pointcuts.map((text) => `advise('${text}', { before: (call) => console.log('${text}', String(call)) });`).join("\n")}`;

function compiledProject(pointcuts, compile, { hasMaps, hasSources = true }) {
  const app = project({
    "package.json": { type: "commonjs" },
    "aop.config.json": { appDir: "dist", aspects: ["aspect.mjs"] },
    "aspect.mjs": printing(pointcuts),
  });
  for (const [name, text] of Object.entries(SOURCES)) {
    const output = name.replace(".ts", ".js");
    const { code, map } = compile(text, name);
    app.write({
      [`src/${name}`]: hasSources ? text : null,
      [`dist/${output}`]: hasMaps ? `${code}\n//# sourceMappingURL=${output}.map` : code,
      [`dist/${output}.map`]: hasMaps ? { ...JSON.parse(map), sources: [`../src/${name}`] } : null,
    });
  }
  return app;
}

const DROPPED = {
  "execution(Priced+->price(*): number)": ["Shop->price"],
  "execution(private *->*(*))": ["Shop->hidden"],
  "@execution(AdminOnly)": ["Shop->remove", "purge"],
};
const linesFor = (selected) =>
  Object.entries(selected).flatMap(([pointcut, names]) =>
    names.map((name) => `${pointcut} execution(${name})`),
  );

describe("compiled output", () => {
  for (const [tool, compileWith] of Object.entries(COMPILERS)) {
    for (const kind of ["experimental", "standard"]) {
      const compile = (text, name) => compileWith(text, name, kind === "experimental");

      it(`of ${tool} keeps its ${kind} decorators, and hides its helpers`, async () => {
        const decorated = "@within(Service) && @execution(Cached)";
        const app = compiledProject([decorated, "execution(shop#*(*))"], compile, {
          hasMaps: false,
        });
        expect(await linesOf(app.app("dist/shop.js"))).to.deep.equal([
          "execution(shop#*(*)) execution(wrap)",
          ...linesFor({ [decorated]: ["Shop::make", "Shop->price"] }),
        ]);
      });

      it(`of ${tool}, with ${kind} decorators, gets tags and types through its map`, async () => {
        const app = compiledProject(Object.keys(DROPPED), compile, { hasMaps: true });
        expect(await linesOf(app.app("dist/shop.js"))).to.deep.equal(linesFor(DROPPED));
      });
    }
  }

  const byTsc = (text, name) => COMPILERS.tsc(text, name, true);

  it("is woven again when a tag changes in the source, and runs prebuilt without it", async () => {
    const app = compiledProject(["@execution(AdminOnly)"], byTsc, { hasMaps: true });
    expect(await linesOf(app.app("dist/shop.js"))).to.have.length(2);
    app.write({ "src/shop.ts": SOURCES["shop.ts"].replace("@AdminOnly", "@Anybody") });
    expect(await linesOf(app.app("dist/shop.js"))).to.have.length(1);

    await linesOf(app.weft("build"));
    for (const gone of ["src", "dist/shop.js.map"]) fs.rmSync(app.path(gone), { recursive: true });
    const prebuilt = app.app("dist/shop.js", { env: { WEFT_PREBUILT: "1" } });
    expect(await linesOf(prebuilt)).to.deep.equal(["@execution(AdminOnly) execution(purge)"]);
  });

  it("with no map names each join point that it has lost", async () => {
    const app = compiledProject(Object.keys(DROPPED), byTsc, { hasMaps: false });
    const { stderr } = await app.app("dist/shop.js");
    for (const name of Object.values(DROPPED).flat()) {
      expect(stderr).to.include(`selects execution(${name}) in shop.ts, but not here`);
    }
    expect(stderr).to.match(/^weft: warning: dist\/shop\.js:\d+: .*"sourceMap"/m);
    expect((await app.weft("check")).stdout).to.include("but not here");
  });

  it("with no source says that it cannot tell what was private", async () => {
    const pointcuts = ["execution(private *->*(*))"];
    const app = compiledProject(pointcuts, byTsc, { hasMaps: true, hasSources: false });
    const { stderr } = await app.app("dist/shop.js");
    expect(stderr).to.match(/dist\/shop\.js:1: .* cannot tell which members were private/);
  });
});
