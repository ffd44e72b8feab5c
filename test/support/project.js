// Writes a small project with Weft installed in it, and runs real Node processes there.
import { expect } from "chai";
import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const repository = fileURLToPath(new URL("../..", import.meta.url)).replace(/[\\/]$/, "");

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "weft-test-")));
fs.chmodSync(scratch, 0o755);
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

/** Runs a program to its end. It gets this Node on its PATH, and no colours. */
export function exec(file, args, { env, ...options } = {}) {
  const base = {
    ...process.env,
    NO_COLOR: "1",
    PATH: path.dirname(process.execPath) + path.delimiter + process.env.PATH,
  };
  delete base.FORCE_COLOR;
  return new Promise((resolve) => {
    execFile(
      file,
      args,
      { maxBuffer: 1 << 28, ...options, env: { ...base, ...env } },
      (error, stdout, stderr) =>
        resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

/** An empty folder that is deleted when the tests end. */
export function emptyFolder(name = "project") {
  const parent = fs.mkdtempSync(scratch + path.sep);
  fs.chmodSync(parent, 0o755);
  fs.mkdirSync(path.join(parent, name));
  return path.join(parent, name);
}

function bytesOf(content) {
  const isRaw = typeof content === "string" || content instanceof Uint8Array;
  return isRaw ? content : JSON.stringify(content);
}

/**
 * `files` maps paths to text, bytes or JSON. Unless it says otherwise the project is ESM, and its
 * configuration names the `aspect.*` file, if there is one. Null leaves a default file out.
 * `packages` are linked from this repository's.
 */
export function project(files, { name, packages = [] } = {}) {
  const dir = emptyFolder(name);
  const self = {
    dir,
    path: (file) => path.join(dir, file),
    read: (file) => fs.readFileSync(self.path(file), "utf8"),
    write(more) {
      for (const [file, content] of Object.entries(more)) {
        if (content === null) continue;
        fs.mkdirSync(path.dirname(self.path(file)), { recursive: true });
        fs.writeFileSync(self.path(file), bytesOf(content));
      }
      return self;
    },
    link(file, target) {
      fs.mkdirSync(path.dirname(self.path(file)), { recursive: true });
      fs.symlinkSync(target, self.path(file), "junction");
      return self;
    },
    /** Plain Node. */
    node: (args = ["app.js"], options) =>
      exec(process.execPath, [args].flat(), { cwd: dir, ...options }),
    /** Node with the loader. */
    app: (args = ["app.js"], options) =>
      self.node(["--import", "weft-aop/loader", ...[args].flat()], options),
    /** The command. */
    weft: (args, options) =>
      self.node([path.join(repository, "bin/weft.js"), ...[args].flat()], options),
  };
  const aspects = Object.keys(files).filter((file) => /^aspect\.[cm]?[jt]s$/.test(file));
  self
    .write({ "package.json": { type: "module" }, "aop.config.json": { aspects }, ...files })
    .link("node_modules/weft-aop", repository);
  for (const name of packages)
    self.link(`node_modules/${name}`, path.join(repository, "node_modules", name));
  return self;
}

/**
 * Checks that a process succeeded and said nothing on stderr, and returns the lines of its stdout.
 */
export async function linesOf(running) {
  const { status, stdout, stderr } = await running;
  expect(stderr).to.equal("");
  expect(status).to.equal(0);
  return stdout === "" ? [] : stdout.replace(/\n$/, "").split("\n");
}

/** Runs the files with the loader, and checks the lines that they print. */
export async function expectOutput(files, lines, entry) {
  expect(await linesOf(project(files).app(entry))).to.deep.equal(lines);
}

/**
 * Checks that a process failed with each of `texts` on stderr and no frame of Weft's own, and
 * returns the result.
 */
export async function expectRefusal(running, ...texts) {
  const result = await running;
  expect(result.status, result.stdout + result.stderr).to.not.equal(0);
  for (const text of texts)
    expect(result.stderr)[text instanceof RegExp ? "match" : "include"](text);
  expect(result.stderr).to.not.include(path.join(repository, "dist"));
  return result;
}

export const EVERY_EXECUTION = "execution(*(*)) || execution(*.*(*))";
export const EVERY_CALL = `${EVERY_EXECUTION} || call(*(*)) || call(*.*(*)) || initialization(*)`;
export const EVERYTHING = `${EVERY_CALL} || access(*.*) || staticinitialization(*)`;

/**
 * An aspect that only proceeds, and leaves its count of each kind of join point in `fired.json`.
 */
export function passThrough(pointcut = EVERY_EXECUTION) {
  return `
    import fs from "node:fs";
    import { advise } from "weft-aop";
    const fired = Object.create(null);
    const file = new URL("./fired.json", import.meta.url);
    const { stringify } = JSON;
    advise(${JSON.stringify(pointcut)}, {
      around(point) {
        fired[point.kind] = (fired[point.kind] ?? 0) + 1;
        return point.proceed();
      },
    });
    process.on("exit", () => fs.writeFileSync(file, stringify(fired)));
  `;
}

/**
 * Checks that the files print the same plain, under advice that proceeds, and opened with no
 * advice.
 */
export async function expectTransparent(
  files,
  { entry = "app.js", pointcut = EVERY_EXECUTION } = {},
) {
  const advised = project({ "aspect.mjs": passThrough(pointcut), ...files });
  const opened = project({ "aop.config.json": { open: [pointcut] }, ...files });
  const [plain, ...woven] = await Promise.all(
    [advised.node(entry), advised.app(entry), opened.app(entry)].map(linesOf),
  );
  expect(plain, "the program prints something").to.not.be.empty;
  for (const lines of woven) expect(lines).to.deep.equal(plain);
  expect(JSON.parse(advised.read("fired.json")), "advice fired").to.not.be.empty;
}
