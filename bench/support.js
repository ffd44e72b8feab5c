import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const repository = fileURLToPath(new URL("..", import.meta.url));
export const LOADER = ["--import", "weft-aop/loader"];
export const EVERY_FUNCTION = "execution(*(*)) || execution(*.*(*))";

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "weft-bench-")));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

/** The folder of a package: the benchmark's own copy, or else the repository's. */
export function installed(name) {
  if (name === "weft-aop") return repository;
  const folders = ["bench", "."].map((from) => path.join(repository, from, "node_modules", name));
  return folders.find(fs.existsSync);
}

/** Writes an ESM project with Weft and `packages` installed, and returns its folder. */
export function workspace(files, packages = []) {
  const dir = fs.mkdtempSync(scratch + path.sep);
  for (const [name, content] of Object.entries({ "package.json": { type: "module" }, ...files })) {
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    fs.writeFileSync(
      path.join(dir, name),
      typeof content === "string" ? content : JSON.stringify(content),
    );
  }
  for (const name of ["weft-aop", ...packages]) {
    fs.mkdirSync(path.dirname(path.join(dir, "node_modules", name)), { recursive: true });
    fs.symlinkSync(installed(name), path.join(dir, "node_modules", name), "junction");
  }
  return dir;
}

/**
 * Variables such as NODE_EXTRA_CA_CERTS add the same time to every start, which would flatter each
 * ratio.
 */
export const environment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(?:NODE|WEFT)_/.test(name)),
);

/** Runs Node to its end, and gives the time that took and the JSON that it printed last. */
export function node(cwd, args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    encoding: "utf8",
    env: environment,
  });
  const ms = performance.now() - start;
  if (status !== 0) throw new Error(`node ${args.join(" ")} failed:\n${stderr}`);
  return { ms, ...JSON.parse(stdout.trim().split("\n").at(-1)) };
}

export const PRINT_PEAK_MEMORY =
  "console.log(JSON.stringify({ mb: process.resourceUsage().maxRSS / 1024 }));";

export function median(values) {
  return [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)];
}

/**
 * Runs the contenders in turn, so that a slow spell of the machine hits them all, and gives the
 * least of each figure: noise only adds.
 */
export async function compare(contenders, rounds) {
  const samples = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) samples[name].push(await run());
  }
  const summary = (list) =>
    Object.fromEntries(
      Object.keys(list[0]).map((key) => [key, Math.min(...list.map((sample) => sample[key]))]),
    );
  return Object.fromEntries(Object.entries(samples).map(([name, list]) => [name, summary(list)]));
}

export const times = (ratio) => `${ratio < 10 ? ratio.toFixed(2) : ratio.toFixed(0)}x`;

export function printTable(title, rows) {
  const widths = rows[0].map((_, column) =>
    Math.max(...rows.map((row) => String(row[column]).length)),
  );
  const line = (cells) =>
    `| ${cells.map((cell, column) => String(cell).padEnd(widths[column])).join(" | ")} |`;
  console.log(
    [
      "",
      title,
      "",
      line(rows[0]),
      line(widths.map((width) => "-".repeat(width))),
      ...rows.slice(1).map(line),
    ].join("\n"),
  );
}
