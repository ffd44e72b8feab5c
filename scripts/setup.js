// Lets `npm start` and `npm test` work on a fresh clone: installs what is missing, and builds if
// the source has changed. With --native it also builds better-sqlite3, which only the tests and the
// benchmark need.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function run(command) {
  // Its output goes to stderr, so that stdout is the example's alone.
  const { status } = spawnSync(command, { shell: true, stdio: ["inherit", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (!existsSync("node_modules/typescript")) run("npm ci --include=dev --ignore-scripts");

const opensDatabase = () =>
  spawnSync(process.execPath, ["-e", "new (require('better-sqlite3'))(':memory:')"]).status === 0;
if (process.argv.includes("--native") && !opensDatabase()) run("npm rebuild better-sqlite3");

const builtAt = changedAt("dist/package.json");
if (readdirSync("src", { recursive: true }).some((name) => changedAt(`src/${name}`) > builtAt))
  run("node scripts/build.js");
