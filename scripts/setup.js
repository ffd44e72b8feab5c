// Lets `npm start` and `npm test` work on a fresh clone: installs what is missing, and builds if
// the source has changed.
import { existsSync, readdirSync, statSync } from "node:fs";
import { root, run } from "./run.js";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function isBuilt() {
  const builtAt = changedAt("dist/package.json");
  const sources = readdirSync("src", { recursive: true });
  return sources.every((name) => changedAt(`src/${name}`) <= builtAt);
}

process.chdir(root);
if (!existsSync("node_modules/typescript")) run("npm ci --include=dev --ignore-scripts");
if (!isBuilt()) run("node scripts/build.js");
