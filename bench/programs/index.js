// Real packages in steady state with every named function selected, as a ratio to plain Node.
import fs from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { stringify } from "yaml";
import {
  compare,
  EVERY_FUNCTION,
  installed,
  LOADER,
  node,
  printTable,
  times,
  workspace,
} from "../support.js";
import { editFunctions, EDITS } from "./by-hand.js";

/** The files of each package that run. */
const PACKAGES = {
  acorn: "dist/acorn.mjs",
  marked: "lib/marked.esm.js",
  yaml: "dist/**/*.js",
  semver: "**/*.js",
  "typescript-5": "lib/typescript.js",
};

const read = (name, file) => fs.readFileSync(path.join(installed(name), file), "utf8");

/** The packages' own files, which the lockfile holds still. */
function inputs() {
  const names = Object.keys(PACKAGES);
  const manifests = names.map((name) => JSON.parse(read(name, "package.json")));
  return {
    "inputs/acorn.js": read("acorn", "dist/acorn.js"),
    "inputs/readmes.md": names.map((name) => read(name, "README.md")).join("\n"),
    "inputs/manifests.yaml": stringify(manifests),
    "inputs/Observable.ts": read("rxjs", "src/internal/Observable.ts"),
  };
}

/** A project with a copy of the package, in which `editFor` has changed each function. */
export function projectFor(name, editFor) {
  const files = {
    ...inputs(),
    "aop.config.json": {
      appDir: "inputs",
      includePaths: [`node_modules/${name}`],
      open: [EVERY_FUNCTION],
    },
    [`node_modules/${name}/package.json`]: read(name, "package.json"),
  };
  for (const file of globSync(PACKAGES[name], { cwd: installed(name) })) {
    const text = read(name, file);
    files[`node_modules/${name}/${file}`] = editFor ? editFunctions(text, file, editFor) : text;
  }
  const folder = workspace(files);
  fs.cpSync(new URL("app", import.meta.url), folder, { recursive: true });
  return folder;
}

function contendersFor(name, withPeers) {
  const original = projectFor(name);
  const plain = (folder) => () => node(folder, ["main.js", name]);
  const woven =
    (...advice) =>
    () =>
      node(original, [...LOADER, "main.js", name, ...advice]);
  // Weaving leaves garbage and compiled code behind, so the measured runs start from the cache.
  node(original, [
    ...LOADER,
    "--input-type=module",
    "-e",
    `await import("${name}"); console.log("{}")`,
  ]);
  return {
    Plain: plain(original),
    Counter: plain(projectFor(name, EDITS.counter)),
    Open: woven(),
    Before: woven("before"),
    Around: woven("around"),
    ...(withPeers && { tracingChannel: plain(projectFor(name, EDITS.tracingChannel)) }),
  };
}

/** Every contender has to give the same output, and those that count the same count. */
function check(name, results) {
  for (const [contender, { digest, calls }] of Object.entries(results)) {
    const expected = ["Plain", "Open"].includes(contender) ? 0 : results.Counter.calls;
    if (digest !== results.Plain.digest)
      throw new Error(`${name}: ${contender} gave another output`);
    if (Math.abs(calls - expected) > expected / 100)
      throw new Error(`${name}: ${contender} counted ${calls} calls, not ${expected}`);
  }
}

const geometricMean = (values) => values.reduce((a, b) => a * b) ** (1 / values.length);

export async function programs({ rounds = 3, only = "", peers = true }) {
  const measured = [];
  for (const name of Object.keys(PACKAGES).filter((each) => each.includes(only))) {
    const results = await compare(contendersFor(name, peers), rounds);
    check(name, results);
    const { Plain, ...others } = results;
    const ratios = Object.values(others).map(({ least }) => least / Plain.least);
    measured.push({
      name,
      ms: Plain.least,
      calls: others.Counter.calls,
      contenders: Object.keys(others),
      ratios,
    });
  }

  const { contenders } = measured[0];
  const means = contenders.map((_, i) => geometricMean(measured.map(({ ratios }) => ratios[i])));
  printTable("Whole programs, with every named function selected", [
    ["", "Plain, ms", "Calls", ...contenders],
    ...measured.map(({ name, ms, calls, ratios }) => [
      name,
      ms.toFixed(1),
      calls,
      ...ratios.map(times),
    ]),
    ["Geometric mean", "", "", ...means.map(times)],
  ]);
}
