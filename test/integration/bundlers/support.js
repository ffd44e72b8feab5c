// Projects with a bundler installed, and their bundles.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { emptyFolder, exec, project } from "../../support/project.js";

const here = fileURLToPath(new URL(".", import.meta.url));
const NODE_22 = process.env.WEFT_TEST_NODES?.split(path.delimiter)[0];

const ROLLUP_PLUGINS = ["commonjs", "node-resolve", "terser"].map(
  (name) => `@rollup/plugin-${name}`,
);
const VITEST = ["vitest", "@vitest/coverage-v8", "@vitest/coverage-istanbul"];

const from = (folder, names) =>
  Object.fromEntries(names.map((name) => [name, path.join(here, folder, "node_modules", name)]));

/** `node` is missing for a version that needs Node 22, when there is none to be had. */
const version = (title, tool, packages, node) => ({ title, tool, packages, node });
const current = process.execPath;

export const BUNDLERS = [
  version("esbuild", "esbuild", from(".", ["esbuild"]), current),
  version("Rollup 4", "rollup", from(".", ["rollup", ...ROLLUP_PLUGINS]), current),
  version("Vite 8", "vite", from(".", ["vite"]), current),
  version("webpack", "webpack", from(".", ["webpack"]), current),
];

export const OTHER_VERSIONS = [
  version(
    "Rollup 5",
    "rollup",
    { ...from(".", ROLLUP_PLUGINS), ...from("node-22", ["rollup"]) },
    NODE_22,
  ),
  version("Vite 7", "vite", { vite: path.join(here, "node_modules/vite7") }, current),
];

/** The compilers that are put behind a bundler, and a package that ready advice looks for. */
export const COMPANIONS = {
  ...from(".", ["ts-loader", "@rollup/plugin-typescript", "tslib", "typescript"]),
  ...from(".", ["@opentelemetry/api"]),
};

export const VITESTS = [
  version("Vitest 4", "vitest", from(".", VITEST), current),
  version("Vitest 5", "vitest", from("node-22", VITEST), NODE_22),
];

/** Says that a suite is pending where its Node is missing. */
export function describeFor({ title, node }, suite) {
  (node ? describe : describe.skip)(title, suite);
}

/** A project with the tool in it. `files` are as for `project`, or the name of a folder in programs/. */
export function projectFor({ tool, packages, node }, files) {
  const isFolder = typeof files === "string";
  const made = project(isFolder ? {} : files);
  for (const folder of isFolder ? [files, "tools"] : ["tools"])
    fs.cpSync(path.join(here, "programs", folder), made.dir, { recursive: true });
  for (const [name, target] of Object.entries(packages)) made.link(`node_modules/${name}`, target);

  const withDefaults = (settings) =>
    JSON.stringify({ entries: ["app.js"], out: "out", format: "esm", ...settings });
  return {
    ...made,
    exec: (args, env) => exec(node, args, { cwd: made.dir, env }),
    start: (args) => running(node, args, made.dir),
    build: (...builds) =>
      exec(node, ["build.js", tool, ...builds.map(withDefaults)], { cwd: made.dir }),
    watch: () => running(node, ["watch.js", tool, withDefaults({})], made.dir),
    /** Runs a file of the output, from a copy that has nothing else near it. */
    runAlone(file = "out/app.mjs") {
      const folder = emptyFolder("deployed");
      fs.cpSync(path.dirname(made.path(file)), folder, { recursive: true });
      return exec(node, ["--enable-source-maps", path.basename(file)], { cwd: folder });
    },
  };
}

const PATIENCE_MS = 45_000;

/** A process that goes on until `stop`. */
function running(node, args, cwd) {
  const child = spawn(node, args, { cwd, env: { ...process.env, NO_COLOR: "1", CI: "" } });
  let unread = "";
  let all = "";
  let onOutput = () => {};
  child.stderr.on("data", (data) => (all += data));
  child.stdout.on("data", (data) => {
    unread += data;
    all += data;
    onOutput();
  });
  return {
    send: (line) => child.stdin.write(`${line}\n`),
    stop: () => child.kill(),
    /** Gives the next text on stdout that matches. */
    next: (pattern) =>
      new Promise((resolve, reject) => {
        const giveUp = () => reject(new Error(`No ${pattern} after:\n${all}`));
        const timer = setTimeout(giveUp, PATIENCE_MS);
        onOutput = () => {
          const found = pattern.exec(unread);
          if (!found) return;
          unread = unread.slice(found.index + found[0].length);
          onOutput = () => {};
          clearTimeout(timer);
          resolve(found[0]);
        };
        onOutput();
      }),
  };
}
