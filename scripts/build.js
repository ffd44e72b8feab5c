// Compiles src/ into dist/, and stamps the result so that a new build never reads an old build's
// cache entries. Types are checked by `npm run typecheck`.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { writePack } from "./pack.js";
import { root } from "./run.js";

const dist = join(root, "dist");

/** Gives the compiler's exit status. */
function compile() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  return spawnSync(process.execPath, [tsc, "--noCheck"], { cwd: root, stdio: "inherit" }).status;
}

function stamp() {
  const hash = createHash("sha256");
  const scripts = readdirSync(dist, { recursive: true }).filter((name) => name.endsWith(".js"));
  for (const file of scripts.sort()) hash.update(readFileSync(join(dist, file)));
  const manifest = { type: "commonjs", build: hash.digest("hex").slice(0, 16) };
  writeFileSync(join(dist, "package.json"), `${JSON.stringify(manifest)}\n`);
}

rmSync(dist, { recursive: true, force: true });
process.exitCode = compile();
writePack(dist, "loader.pack.js", ["loader/index", "index"]);
writePack(dist, "hooks.pack.js", ["loader/asynchronous-hooks"]);
stamp();
