// Weaving with an empty cache, and how its cost grows.
import fs from "node:fs";
import path from "node:path";
import { advising, LODASH_APP } from "./start-up.js";
import {
  compare,
  EVERY_FUNCTION,
  LOADER,
  node,
  PRINT_PEAK_MEMORY,
  printTable,
  times,
  workspace,
} from "./support.js";

const BUILD = `import { build } from "weft-aop/compiler"; await build({ threads: Number(process.argv[2]) || undefined }); ${PRINT_PEAK_MEMORY}`;

const BABEL = `import { transformSync } from "@babel/core";
  import fs from "node:fs";
  for (const name of fs.readdirSync("node_modules/lodash-es").filter((file) => file.endsWith(".js"))) {
    transformSync(fs.readFileSync("node_modules/lodash-es/" + name, "utf8"), { filename: name, sourceMaps: true, babelrc: false, configFile: false });
  }
  ${PRINT_PEAK_MEMORY}`;

function cold(dir, args) {
  return () => {
    fs.rmSync(path.join(dir, "node_modules/.cache"), { recursive: true, force: true });
    return node(dir, args);
  };
}

async function againstBabel(rounds) {
  const tools = ["babel.js", "build.js"];
  const dir = workspace(
    {
      ...advising(EVERY_FUNCTION, { excludePaths: tools }),
      "app.js": LODASH_APP,
      "babel.js": BABEL,
      "build.js": BUILD,
    },
    ["lodash-es", "@babel/core"],
  );
  const results = await compare(
    {
      "@babel/core, no plugins": () => node(dir, ["babel.js"]),
      "Weft, cold start": cold(dir, [...LOADER, "app.js"]),
      "weft build": cold(dir, ["build.js"]),
      "weft build, nothing changed": () => node(dir, ["build.js"]),
    },
    rounds,
  );
  const base = Object.values(results)[0];
  printTable("Cold, every function of lodash-es", [
    ["", "ms", "Ratio"],
    ...Object.entries(results).map(([name, { ms }]) => [name, ms.toFixed(0), times(ms / base.ms)]),
  ]);
}

function tree(files, functions, ...args) {
  const text = Array.from(
    { length: functions },
    (_, i) => `export function f${i}(a, b) {\n  return a > b ? a + ${i} : b;\n}\n`,
  ).join("");
  const sources = Array.from({ length: files }, (_, i) => [`src/m${i}.js`, text]);
  return cold(
    workspace({
      ...advising(EVERY_FUNCTION, { appDir: "src", includePaths: [] }),
      ...Object.fromEntries(sources),
      "build.js": BUILD,
    }),
    ["build.js", ...args],
  );
}

async function growth(rounds) {
  const rows = [["", "ms", "Ratio", "Peak MB", "Ratio"]];
  for (const [title, small, large] of [
    ["500 to 5,000 files", tree(500, 10), tree(5000, 10)],
    ["5,000 to 50,000 functions in a file", tree(1, 5000), tree(1, 50_000)],
  ]) {
    const { small: a, large: b } = await compare({ small, large }, rounds);
    rows.push([
      title,
      `${a.ms.toFixed(0)} to ${b.ms.toFixed(0)}`,
      times(b.ms / a.ms),
      `${a.mb.toFixed(0)} to ${b.mb.toFixed(0)}`,
      times(b.mb / a.mb),
    ]);
  }
  printTable("weft build, ten times the input", rows);
}

async function threads(rounds) {
  const { one, automatic } = await compare(
    { one: tree(5000, 30, "1"), automatic: tree(5000, 30) },
    rounds,
  );
  printTable("weft build, 5,000 files of 30 functions", [
    ["Threads", "ms"],
    ["One", one.ms.toFixed(0)],
    ["Automatic", automatic.ms.toFixed(0)],
  ]);
}

export async function coldStart({ rounds = 5 }) {
  await againstBabel(rounds);
  await growth(rounds);
  await threads(rounds);
}
