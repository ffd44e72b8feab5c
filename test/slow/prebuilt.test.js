import { expect } from "chai";
import fs from "node:fs";
import {
  ADVISED,
  aspectOf,
  CONFIG,
  contentsOf,
  ENTRY,
  entriesOf,
  installWithoutBabel,
  NODES,
  runUnprivileged,
  sample,
  stampsOf,
  whileReadOnly,
} from "../support/deployment.js";
import { exec, expectRefusal, linesOf, project, repository } from "../support/project.js";

const PREBUILT = { env: { WEFT_PREBUILT: "1" } };
const WITH_LOADER = ["--import", "weft-aop/loader", ENTRY];

/** Moves the application to a new folder that has Weft without Babel, and deletes the old one. */
function deploy(app, leftOut = []) {
  const image = installWithoutBabel(project({}, { name: "image (née build) [2]" }));
  for (const name of fs
    .readdirSync(app.dir)
    .filter((name) => !["node_modules", ...leftOut].includes(name)))
    fs.renameSync(app.path(name), image.path(name));
  fs.rmSync(app.dir, { recursive: true });
  return image;
}

describe("a prebuilt cache", () => {
  it("is the same from every Node and folder, and runs on every Node: moved, read-only, without root and without Babel", async () => {
    const builds = [];
    for (const node of [process.execPath, ...NODES]) {
      const app = sample({}, { name: `built ${builds.length}` });
      await linesOf(exec(node, [`${repository}/bin/weft.js`, "build"], { cwd: app.dir }));
      builds.push(app);
      expect(contentsOf(app), node).to.deep.equal(contentsOf(builds[0]));
      expect(JSON.stringify(contentsOf(app)))
        .to.not.include("weft-test-")
        .and.not.include(repository);
    }

    const image = deploy(builds.at(-1));
    expect(
      (await image.node(["-e", 'require("@babel/parser")', "--input-type=commonjs"])).stderr,
    ).to.include("Cannot find module");
    await whileReadOnly(image, async () => {
      const before = stampsOf(image.dir);
      const write = await runUnprivileged(image, ["-e", 'fs.writeFileSync("cache/probe", "")']);
      expect(write.stderr).to.include("EACCES");
      for (const node of NODES) {
        expect(
          await linesOf(runUnprivileged(image, WITH_LOADER, { node, ...PREBUILT })),
          node,
        ).to.deep.equal(ADVISED);
      }
      expect(stampsOf(image.dir)).to.deep.equal(before);
    });
  });

  it("serves compiled aspects, TypeScript outside the scope and scripts with no Babel and no tsconfig.json", async () => {
    const app = project({
      "package.json": {
        type: "module",
        scripts: { start: "node --import weft-aop/loader main.ts" },
      },
      "tsconfig.json": { compilerOptions: { experimentalDecorators: true } },
      "aop.config.json": {
        ...CONFIG,
        aspects: ["aspects/*"],
        includePaths: ["vendor/tool"],
        excludePaths: ["src/generated"],
        prebuilt: true,
      },
      "aspects/typed.ts": `
        import { Aspect, Around } from "weft-aop";
        import { factor } from "../common/factor";
        @Aspect export class Typed { @Around("execution(value*(*))") scale(call: any) { return factor * call.proceed(); } }
      `,
      "aspects/decorated.js": `
        import { Aspect, Around } from "weft-aop";
        @Aspect export class Decorated { @Around("execution(valueA(*))") add(call) { return 1 + call.proceed(); } }
      `,
      "common/factor.ts": 'import { Ten } from "./ten.js"; export const factor: number = Ten.Ten;',
      "common/ten.ts": "export enum Ten { Ten = 10 }",
      "common/bridge.js": 'export { far } from "./far.ts";',
      "common/far.ts": "export const far: string = 'far';",
      "src/generated/late.cts": "export const late: string = 'late';",
      "vendor/package.json": {},
      "vendor/tool": "#!/usr/bin/env node\nexports.valueT = function () { return 5; };",
      "main.ts": 'const entry: string = "./src/app.js"; await import(entry);',
      "src/empty.js": "",
      "src/types.ts": "export interface Unused {}",
      "src/app.js": `\ufeff
        import { createRequire } from "node:module";
        import { far } from "../common/bridge.js";
        import "./empty.js";
        import "./types.ts";
        function valueA() { return 1; }
        const { late } = await import("./generated/late.cts");
        console.log(String(valueA()), far, late, String(createRequire(import.meta.url)("../vendor/tool").valueT()));
      `,
    });
    await linesOf(app.weft("build"));
    expect(await linesOf(deploy(app, ["tsconfig.json"]).app("main.ts"))).to.deep.equal([
      "11 far late 50",
    ]);
  });

  it("runs without the development package that tsconfig.json extends", async () => {
    const app = sample({
      "tsconfig.json": { extends: "base/tsconfig.json" },
      "node_modules/base/tsconfig.json": { compilerOptions: { strict: false } },
    });
    await linesOf(app.weft("build"));
    expect(await linesOf(deploy(app).app(ENTRY, PREBUILT))).to.deep.equal(ADVISED);
  });

  it("serves an included package", async () => {
    const app = sample({
      "aop.config.json": { ...CONFIG, includePaths: ["node_modules/priced"] },
      "node_modules/priced/package.json": { main: "index.js" },
      "node_modules/priced/index.js": "exports.value = function () { return 7; };",
      "src/app.js": 'import priced from "priced"; console.log(String(priced.value()));',
    });
    await linesOf(app.weft("build"));
    expect(await linesOf(app.app(ENTRY, PREBUILT))).to.deep.equal(["70"]);
  });

  const faults = {
    "an edited file": [
      (app) => app.write({ "src/a.js": "export function valueA() { return 9; }" }),
      "src/a.js",
      "another version",
    ],
    "an edited file that had no match": [
      (app) => app.write({ "src/plain.js": "export const plain = 9;" }),
      "src/plain.js",
      "another version",
    ],
    "a new file": [
      (app) => app.write({ "src/new.js": "console.log(1);" }),
      "src/new.js",
      "no entry",
      "src/new.js",
    ],
    "an edited aspect": [
      (app) => app.write({ "aspect.js": aspectOf(10, "execution(valueA(*))") }),
      "aspect.js",
      "another version",
    ],
    "a new pointcut in the configuration": [
      (app) => app.write({ "aop.config.json": { ...CONFIG, open: ["execution(other(*))"] } }),
      "src/app.js",
      "another version",
    ],
    "a damaged entry": [
      (app) =>
        fs.appendFileSync(
          entriesOf(app).find((entry) => fs.readFileSync(entry).includes('"src/b.cjs"')),
          " ",
        ),
      "src/b.cjs",
      "damaged",
    ],
    "an empty cache": [
      (app) => entriesOf(app).forEach((entry) => fs.rmSync(entry)),
      "aspect.js",
      "no entry",
    ],
  };
  for (const [title, [cause, file, reason, entry = ENTRY]] of Object.entries(faults)) {
    it(`refuses ${title}, and writes nothing`, async () => {
      const app = sample();
      await linesOf(app.weft("build"));
      cause(app);
      const before = stampsOf(app.path("cache"));
      const { stdout } = await expectRefusal(
        app.app(entry, PREBUILT),
        `${file}: `,
        reason,
        "weft build",
      );
      expect(stdout).to.equal("");
      expect(stampsOf(app.path("cache"))).to.deep.equal(before);
    });
  }

  it("explains that an application without Babel has to be run prebuilt", async () => {
    const app = sample();
    await linesOf(app.weft("build"));
    const { stderr } = await expectRefusal(
      deploy(app).app(ENTRY),
      "Babel is not installed",
      "WEFT_PREBUILT=1",
    );
    expect(stderr.trim().split("\n")).to.have.length(1);
  });

  it("names cacheFileMode when the user who runs cannot read the entries", async () => {
    const app = installWithoutBabel(sample());
    await linesOf(app.weft("build"));
    await whileReadOnly(app, async () => {
      for (const entry of entriesOf(app)) fs.chmodSync(entry, 0o000);
      await expectRefusal(
        runUnprivileged(app, WITH_LOADER, PREBUILT),
        "cannot read",
        "cacheFileMode",
      );
    });
  });
});
