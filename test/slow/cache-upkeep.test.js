import { expect } from "chai";
import fs from "node:fs";
import {
  ADVISED,
  aspectOf,
  cachedFiles,
  CONFIG,
  ENTRY,
  entriesOf,
  installWithLoggedBabel,
  sample,
} from "../support/deployment.js";
import { linesOf } from "../support/project.js";

/** Runs the sample, and returns the modules that it had to weave. */
async function missesOf(app, lines = ADVISED) {
  const { stdout, stderr } = await app.app(ENTRY, { env: { WEFT_DEBUG: "1" } });
  expect(stdout, stderr).to.equal(`${lines}\n`);
  expect(stderr).to.match(/cache (?:hit|miss)/);
  return [...stderr.matchAll(/^weft: (\S+): cache miss/gm)].map(([, file]) => file).sort();
}

describe("the upkeep of the cache", () => {
  it("loads no compiler in any thread on a warm start, and weaves again after an upgrade", async () => {
    const app = installWithLoggedBabel(sample());
    const all = await missesOf(app);
    expect(all).to.include.members(["src/a.js", "src/b.cjs", "src/c.ts"]);
    expect(app.read("babel.log")).to.include("@babel/parser").and.include("typescript");
    app.write({ "babel.log": "" });
    expect(await missesOf(app)).to.deep.equal([]);
    expect(app.read("babel.log")).to.equal("");

    const count = entriesOf(app).length;
    for (const [manifest, key] of [
      ["weft-aop", "version"],
      ["weft-aop/dist", "build"],
      ["@babel/parser", "version"],
    ]) {
      const file = `node_modules/${manifest}/package.json`;
      app.write({ [file]: { ...JSON.parse(app.read(file)), [key]: "99.0.0" } });
      expect(await missesOf(app), manifest).to.deep.equal(all);
    }
    app.write({ "node_modules/typescript/package.json": { version: "6.99.0" } });
    expect(await missesOf(app)).to.deep.equal(["src/c.ts"]);
    expect(entriesOf(app)).to.have.length(count);
  });

  it("weaves nothing for a new advice body, one file for its edit, and all for a new pointcut, in the same entries", async () => {
    const app = sample();
    const all = await missesOf(app);
    const entries = entriesOf(app);
    expect(
      await missesOf(app.write({ "aspect.js": `\n\n${aspectOf(100)}` }), ["100 200 300 4"]),
    ).to.deep.equal([]);

    const { mtime } = fs.statSync(app.path("src/a.js"));
    app.write({ "src/a.js": app.read("src/a.js").replace("1", "7") });
    fs.utimesSync(app.path("src/a.js"), mtime, mtime);
    expect(await missesOf(app, ["700 200 300 4"])).to.deep.equal(["src/a.js"]);

    expect(
      await missesOf(app.write({ "aspect.js": aspectOf(2, "execution(value?(*))") }), ["14 4 6 4"]),
    ).to.deep.equal(all);
    expect(entriesOf(app)).to.deep.equal(entries);
  });

  it("drops the entries of a renamed file and of a renamed configuration", async () => {
    const app = sample();
    await missesOf(app);
    fs.renameSync(app.path("src/a.js"), app.path("src/moved.js"));
    await missesOf(app.write({ [ENTRY]: app.read(ENTRY).replace("./a.js", "./moved.js") }));
    const files = cachedFiles(app);
    expect(files).to.include("src/moved.js").and.not.include("src/a.js");

    fs.renameSync(app.path("aop.config.json"), app.path("other.json"));
    await linesOf(app.app(ENTRY, { env: { WEFT_CONFIG: "other.json" } }));
    expect(cachedFiles(app)).to.deep.equal(files);
  });

  it("prunes and clears only its own files when cacheDir is the project's root", async () => {
    const hex = (digit) => digit.repeat(32);
    const app = sample({
      "aop.config.json": { ...CONFIG, cacheDir: "." },
      "src/gone.js": "function value() {}",
    });
    const listing = () => fs.readdirSync(app.dir).sort();
    const original = listing();
    await linesOf(app.weft("build"));
    const orphan = listing().find(
      (name) => name.endsWith(".weft") && app.read(name).includes("src/gone.js"),
    );
    const bytes = app.read(orphan);
    const lookAlikes = {
      [`${hex("a")}.weft`]: "my notes",
      [`${hex("b")}.weft.0123456789ab.tmp`]: "my draft",
      [`${hex("c")}.weft/${orphan}`]: bytes,
      [`${orphan}.bak`]: bytes,
      "copy.weft": bytes,
      "notes.tmp": "",
    };
    app.write(lookAlikes).link(`${hex("d")}.weft`, app.path("copy.weft"));
    for (const name of Object.keys(lookAlikes)) fs.utimesSync(app.path(name), 0, 0);
    fs.rmSync(app.path("src/gone.js"));

    await missesOf(app.write({ "src/a.js": `${app.read("src/a.js")}\n` }));
    expect(listing()).to.not.include(orphan);
    await linesOf(app.weft("build"));
    expect(await linesOf(app.weft("clear"))).to.deep.equal([`Removed 6 entries from ${app.dir}.`]);
    expect(listing()).to.have.members([
      ...original,
      `${hex("d")}.weft`,
      ...Object.keys(lookAlikes).map((name) => name.split("/")[0]),
    ]);
    for (const [name, text] of Object.entries(lookAlikes)) expect(app.read(name)).to.equal(text);
  });

  it("clears a cache that is missing or off, even when the aspects are broken", async () => {
    const app = sample({ "aspect.js": "not JavaScript", "off.json": { cacheDir: false } });
    expect(await linesOf(app.weft("clear"))).to.deep.equal(["Removed 0 entries from cache."]);
    expect(await linesOf(app.weft(["clear", "--config", "off.json"]))).to.deep.equal([
      'There is nothing to clear: "cacheDir" is false.',
    ]);
  });

  it("keeps nothing on disk when cacheDir is false", async () => {
    const app = sample({ "aop.config.json": { ...CONFIG, cacheDir: false } });
    const listing = () =>
      [app.dir, app.path("node_modules")].flatMap((folder) => fs.readdirSync(folder));
    const before = listing();
    expect(await linesOf(app.app(ENTRY))).to.deep.equal(ADVISED);
    expect(listing()).to.deep.equal(before);
  });
});
