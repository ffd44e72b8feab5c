import { expect } from "chai";
import fs from "node:fs";
import {
  ADVISED,
  cachedFiles,
  CONFIG,
  contentsOf,
  ENTRY,
  entriesOf,
  install,
  runUnprivileged,
  sample,
  whileReadOnly,
} from "../support/deployment.js";
import { exec, expectRefusal, linesOf } from "../support/project.js";

const expectAdvised = async (running) => expect(await linesOf(running)).to.deep.equal(ADVISED);

async function expectOneWarning(running, text) {
  const { status, stdout, stderr } = await running;
  expect({ status, stdout }, stderr).to.deep.equal({ status: 0, stdout: `${ADVISED}\n` });
  expect(stderr)
    .to.match(/^weft: warning: cannot write to the cache in .*Weaving in memory instead\.\n$/)
    .and.include(text);
}

/**
 * Options that make every write of an entry that holds `text` stop half way, and then run `fault`.
 */
function interrupting(app, text, fault) {
  app.write({
    "fault.cjs": `
      const fs = require("node:fs"), { writeFileSync } = fs;
      fs.writeFileSync = (path, bytes, options) => {
        if (!String(path).endsWith(".tmp") || !bytes.includes(${JSON.stringify(text)})) return writeFileSync(path, bytes, options);
        writeFileSync(path, bytes.slice(0, bytes.length / 2), options);
        ${fault}
      };
    `,
  });
  return { env: { NODE_OPTIONS: "--require ./fault.cjs" } };
}

const DISK_FULL =
  'throw Object.assign(new Error("ENOSPC: no space left on device, write"), { code: "ENOSPC", syscall: "write" });';
const KILL = 'process.kill(process.pid, "SIGKILL");';

describe("a cache under faults", () => {
  let clean;
  before(async () => {
    const app = sample();
    await expectAdvised(app.app(ENTRY));
    clean = contentsOf(app);
  });

  it("serves 16 processes that start cold at once", async () => {
    const app = sample();
    await Promise.all(Array.from({ length: 16 }, () => expectAdvised(app.app(ENTRY))));
    expect(contentsOf(app)).to.deep.equal(clean);
  });

  it("shows no half of an entry after a kill, and later removes what the kill left", async () => {
    const app = sample();
    expect((await app.app(ENTRY, interrupting(app, "src/b.cjs", KILL))).status).to.equal("SIGKILL");
    const [left, ...more] = entriesOf(app).filter((entry) => entry.endsWith(".tmp"));
    expect(more).to.be.empty;
    await expectAdvised(app.app(ENTRY));
    expect(fs.existsSync(left), "a recent temporary file may belong to a live process").to.equal(
      true,
    );

    fs.utimesSync(left, 0, 0);
    fs.rmSync(entriesOf(app).find((entry) => entry.endsWith(".weft")));
    await expectAdvised(app.app(ENTRY));
    expect(contentsOf(app)).to.deep.equal(clean);
  });

  it("lets a killed build be finished by the next", async () => {
    const app = sample();
    const whole = sample();
    expect((await app.weft("build", interrupting(app, "src/b.cjs", KILL))).status).to.equal(
      "SIGKILL",
    );
    await Promise.all([linesOf(app.weft("build")), linesOf(whole.weft("build"))]);
    expect(contentsOf(app)).to.deep.equal(contentsOf(whole));
  });

  const damage = {
    "cut in half": (bytes) => bytes.slice(0, bytes.length / 2),
    empty: () => "",
    "changed in one byte": (bytes) =>
      bytes.map((byte, i) => (i === bytes.indexOf("value") ? byte ^ 1 : byte)),
  };
  for (const [title, harm] of Object.entries(damage)) {
    it(`replaces entries that are ${title}`, async () => {
      const app = sample(
        Object.fromEntries(
          Object.entries(clean).map(([name, text]) => [
            `cache/${name}`,
            harm(Buffer.from(text, "latin1")),
          ]),
        ),
      );
      expect(contentsOf(app)).to.not.deep.equal(clean);
      await expectAdvised(app.app(ENTRY));
      expect(contentsOf(app)).to.deep.equal(clean);
    });
  }

  it("warns once when the folder cannot be made, and fails a build", async () => {
    const app = sample({ cache: "a file in the way" });
    await expectOneWarning(app.app(ENTRY), "Make it writable");
    await expectRefusal(app.weft("build"), "cannot write to the cache");
    expect(app.read("cache")).to.equal("a file in the way");
  });

  it("warns once when permissions forbid writing, and fails a build and a clear", async () => {
    const app = install(sample({ [`cache/${Object.keys(clean)[0]}`]: "" }));
    await whileReadOnly(app, async () => {
      await expectOneWarning(
        runUnprivileged(app, ["--import", "weft-aop/loader", ENTRY]),
        "EACCES",
      );
      await expectRefusal(
        runUnprivileged(app, ["node_modules/weft-aop/bin/weft.js", "build"]),
        "cannot write to the cache",
        "EACCES",
      );
      await expectRefusal(
        runUnprivileged(app, ["node_modules/weft-aop/bin/weft.js", "clear"]),
        "Cannot clear the cache",
        "EACCES",
      );
    });
  });

  it("warns once when the disk is full, leaves no part of a file, and fails a build", async () => {
    const app = sample();
    const full = interrupting(app, "src/", DISK_FULL);
    await expectOneWarning(app.app(ENTRY, full), "Free some space");
    expect(cachedFiles(app)).to.deep.equal(["aspect.js"]);
    const { stderr } = await expectRefusal(app.weft("build", full), "ENOSPC");
    expect(stderr.trim().split("\n")).to.have.length(1);
  });

  it("goes on when the folder is deleted during a run", async () => {
    const app = sample({
      "src/main.js": `
        import fs from "node:fs";
        import { valueA } from "./a.js";
        fs.rmSync("cache", { recursive: true });
        await import("./app.js");
      `,
    });
    await expectAdvised(app.app("src/main.js"));
    expect(cachedFiles(app))
      .to.include.members(["src/b.cjs", "src/c.ts"])
      .and.not.include("src/a.js");
  });

  it("goes on when the folder is deleted in the middle of a write, but a build says that it lost entries", async () => {
    const app = sample();
    const deleting = interrupting(
      app,
      "src/b.cjs",
      'fs.writeFileSync = writeFileSync; fs.rmSync("cache", { recursive: true });',
    );
    await expectAdvised(app.app(ENTRY, deleting));
    expect(cachedFiles(app)).to.include("src/b.cjs");
    fs.rmSync(app.path("cache"), { recursive: true });
    await expectRefusal(app.weft("build", deleting), "deleted", "weft build");
  });

  describe("file modes", () => {
    const modeOf = (path) => (fs.statSync(path).mode & 0o777).toString(8);
    const withUmask = (app, umask, ...args) =>
      linesOf(
        exec("sh", ["-c", `umask ${umask}; exec "$@"`, "sh", process.execPath, ...args], {
          cwd: app.dir,
        }),
      );
    const cases = [
      [undefined, "002", "644", "775"],
      [undefined, "077", "600", "700"],
      ["0644", "077", "644", "755"],
      ["0660", "077", "660", "770"],
      ["0400", "022", "400", "755"],
    ];

    for (const [cacheFileMode, umask, file, folder] of cases) {
      it(`${cacheFileMode ?? "the default"} under umask ${umask} gives ${file}, in a folder of ${folder}`, async () => {
        const app = sample({
          "aop.config.json": { ...CONFIG, cacheDir: "var/cache", cacheFileMode },
        });
        await withUmask(app, umask, "--import", "weft-aop/loader", "src/a.js");
        expect([...new Set(entriesOf(app, "var/cache").map(modeOf))]).to.deep.equal([file]);
        expect(modeOf(app.path("var/cache"))).to.equal(folder);
        expect(fs.statSync(app.path("var")).mode & 0o111).to.equal(parseInt(folder, 8) & 0o111);
      });
    }

    it("a build applies a new mode to unchanged entries", async () => {
      const app = sample();
      await linesOf(app.weft("build"));
      await linesOf(
        app.write({ "aop.config.json": { ...CONFIG, cacheFileMode: "0440" } }).weft("build"),
      );
      expect([...new Set(entriesOf(app).map(modeOf))]).to.deep.equal(["440"]);
    });
  });
});
