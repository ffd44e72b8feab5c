// An entry that the type checker had a part in is never stale, and never needs it again.
import fs from "node:fs";
import { expect } from "chai";
import { expectRefusal, linesOf, project } from "../support/project.js";

const FILES = {
  "aop.config.json": { cacheDir: ".weft" },
  "tsconfig.json": {
    compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true, lib: ["es5"] },
  },
  "types/index.d.ts": 'export * from "./money.js"; export * from "./other.js";',
  "types/money.d.ts": 'import { Row } from "../row.js"; export type Cents = Row["total"];',
  "types/other.d.ts": "export type Other = 1;",
  "row.ts": "export interface Row { total: number }",
  "app.ts": `import { Cents } from "./types";
    (Reflect as any).metadata = (_: string, type: Function) => () => console.log(type.name);
    const Column: any = () => {};
    class Order { @Column total!: Cents; @Column note!: Note; }`,
};

/** Prints the tools that either thread has loaded. */
const WATCHER = `const { writeSync } = require("node:fs");
  const { prototype } = require("node:module");
  const { load } = prototype;
  prototype.load = function (file) {
    if (/node_modules.(typescript|@babel)./.test(file)) writeSync(1, "loaded a compiler\\n");
    return load.call(this, file);
  };`;

describe("the cache of TypeScript", () => {
  it("follows each change that bears on a file, and no other", async () => {
    const app = project({ ...FILES, "watcher.cjs": WATCHER });
    const after = async (change) => {
      const run = app
        .write(change)
        .node(["-r", "./watcher.cjs", "--import", "weft-aop/loader", "app.ts"]);
      return [...new Set(await linesOf(run))].join();
    };

    expect(await after({})).to.equal("loaded a compiler,Number,Object");
    expect(await after({ "types/other.d.ts": "export type Other = 2;" })).to.equal("Number,Object");
    expect(await after({ "row.ts": "export interface Row { total: string }" })).to.include(
      "String",
    );
    expect(await after({ "types.ts": "export type Cents = boolean;" })).to.include("Boolean");
    expect(await after({ "note.d.ts": "type Note = symbol;" })).to.include("Symbol");
  });

  it("serves a deployment that has no declarations and no tsconfig.json", async () => {
    const app = project({ ...FILES, "watcher.cjs": WATCHER });
    await linesOf(app.weft("build"));
    for (const gone of ["types", "tsconfig.json"]) fs.rmSync(app.path(gone), { recursive: true });
    const args = ["-r", "./watcher.cjs", "--import", "weft-aop/loader", "app.ts"];
    const run = () => app.node(args, { env: { WEFT_PREBUILT: "1" } });
    expect(await linesOf(run())).to.deep.equal(["Number", "Object"]);

    app.write({ "row.ts": "export interface Row { total: string }" });
    await expectRefusal(run(), "app.ts: the prebuilt cache", 'Run "weft build"');
  });

  it("sees an edit between two builds in one process", async () => {
    const app = project({
      ...FILES,
      "watch.js": `import { writeFileSync } from "node:fs";
        import { build } from "weft-aop/compiler";
        await build({ threads: 1 });
        writeFileSync("row.ts", "export interface Row { total: string }");
        await build({ threads: 1 });`,
    });
    await linesOf(app.node("watch.js"));
    const run = app.app("app.ts", { env: { WEFT_PREBUILT: "1" } });
    expect(await linesOf(run)).to.deep.equal(["String", "Object"]);
  });
});
