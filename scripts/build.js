// Compiles src/ into dist/, and stamps the result so that a new build never reads an old build's
// cache entries. Types are checked by `npm run typecheck`.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writePack } from "./pack.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");

rmSync(dist, { recursive: true, force: true });
const { status } = spawnSync(
  process.execPath,
  [createRequire(import.meta.url).resolve("typescript/bin/tsc"), "--noCheck"],
  { cwd: root, stdio: "inherit" },
);

writePack(dist, "loader.pack.js", ["loader/index", "index"]);
writePack(dist, "hooks.pack.js", ["loader/asynchronous-hooks"]);

const build = createHash("sha256");
for (const file of readdirSync(dist, { recursive: true })
  .filter((name) => name.endsWith(".js"))
  .sort())
  build.update(readFileSync(join(dist, file)));
writeFileSync(
  join(dist, "package.json"),
  `${JSON.stringify({ type: "commonjs", build: build.digest("hex").slice(0, 16) })}\n`,
);
process.exitCode = status;
