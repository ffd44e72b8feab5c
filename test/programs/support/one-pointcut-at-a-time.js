// For each pointcut of each table, weaves a copy of the table's project with that pointcut alone
// and runs the copy. One process is far quicker than one each.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { readConfig } from "../../../dist/config/read.js";
import { advise } from "../../../dist/index.js";
import { parsePointcut } from "../../../dist/pointcut/parse.js";
import { Transformer } from "../../../dist/project/transformer.js";
import { session } from "../../../dist/runtime/session.js";

function writeWovenCopy(files, pointcut, folder) {
  const config = { ...readConfig("aop.config.json"), cacheDir: false };
  const plan = { pointcuts: [parsePointcut(pointcut)], introductions: [], rules: [] };
  const transformer = new Transformer(
    { config, plan, aspectPaths: [] },
    { warn: console.error, unwritable: console.error },
  );
  for (const file of files) {
    // The comment gives each copy an identity of its own in the runtime.
    const text = `${fs.readFileSync(file, "utf8")}\n// ${folder}\n`;
    const code = transformer.transform(path.resolve(file), text)?.code ?? text;
    // Not every Node loads a .ts file by itself.
    const copy = path.join(folder, file.replace(/\.ts$/, ".js"));
    fs.mkdirSync(path.dirname(copy), { recursive: true });
    fs.writeFileSync(copy, code.replaceAll('.ts")', '.js")').replaceAll('.ts";', '.js";'));
  }
}

async function pointsReached(pointcut, folder) {
  const points = [];
  const handle = advise(pointcut, { before: (point) => void points.push(String(point)) });
  await import(pathToFileURL(path.join(folder, "app.js")));
  await globalThis.done;
  handle.remove();
  return points;
}

session.started = true;
const tables = [];
for (const { dir, files, pointcuts } of JSON.parse(fs.readFileSync("tables.json", "utf8"))) {
  process.chdir(dir);
  const rows = [];
  for (const [i, pointcut] of pointcuts.entries()) {
    const folder = path.resolve(`copy-${i}`);
    writeWovenCopy(files, pointcut, folder);
    rows.push(await pointsReached(pointcut, folder));
  }
  tables.push(rows);
}
console.log(JSON.stringify(tables));
