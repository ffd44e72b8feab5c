// What Weft adds to a minified bundle, in size and in the time of a whole process.
import { statSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import weft from "../dist/bundlers/esbuild.js";
import { advising, LODASH_APP } from "./start-up.js";
import { compare, EVERY_FUNCTION, node, printTable, times, workspace } from "./support.js";

const ONE_FUNCTION = advising("execution(chunk(*))");
const WITH_RETRY = `${ONE_FUNCTION["aspect.js"]}
  import { retry } from "weft-aop/aspects";
  advise("execution(chunk(*))", retry());`;

const PROJECTS = {
  Unwoven: undefined,
  "One function advised": ONE_FUNCTION,
  "The same, with retry()": { ...ONE_FUNCTION, "aspect.js": WITH_RETRY },
  "Every function advised": advising(EVERY_FUNCTION),
};

/** Gives the project's folder. */
async function bundled(files) {
  const dir = workspace({ ...files, "app.js": LODASH_APP }, ["lodash-es"]);
  await build({
    absWorkingDir: dir,
    entryPoints: ["app.js"],
    outfile: "out.mjs",
    bundle: true,
    minify: true,
    platform: "node",
    format: "esm",
    plugins: files ? [weft()] : [],
  });
  return dir;
}

export async function bundle({ rounds = 31 }) {
  const contenders = {};
  for (const [name, files] of Object.entries(PROJECTS)) {
    const dir = await bundled(files);
    const kb = statSync(join(dir, "out.mjs")).size / 1000;
    contenders[name] = () => ({ ...node(dir, ["out.mjs"]), kb });
  }
  const results = await compare(contenders, rounds);
  printTable("A minified bundle of one call to lodash-es", [
    ["", "KB", "ms", "Ratio"],
    ...Object.entries(results).map(([name, { kb, ms }]) => [
      name,
      kb.toFixed(0),
      ms.toFixed(0),
      times(ms / results.Unwoven.ms),
    ]),
  ]);
}
