// For each pointcut, weaves a copy of the project with it alone and runs the copy. One process is
// far quicker than one each.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { readConfig } from "../../dist/config/read.js";
import { advise } from "../../dist/index.js";
import { parsePointcut } from "../../dist/pointcut/parse.js";
import { Transformer } from "../../dist/project/transformer.js";
import { session } from "../../dist/runtime/session.js";

const { files, pointcuts } = JSON.parse(process.argv[2]);
const config = { ...readConfig("aop.config.json"), cacheDir: false };
const seen = [];
session.started = true;

for (const [i, pointcut] of pointcuts.entries()) {
  const plan = { pointcuts: [parsePointcut(pointcut)], introductions: [], rules: [] };
  const transformer = new Transformer(
    { config, plan, aspectPaths: [] },
    { warn: console.error, unwritable: console.error },
  );
  const copyOf = (file) => path.resolve(`copy-${i}`, file);
  for (const file of files) {
    // The comment gives each copy an identity of its own in the runtime.
    const text = `${fs.readFileSync(file, "utf8")}\n// ${pointcut}\n`;
    const code = transformer.transform(path.resolve(file), text)?.code ?? text;
    fs.mkdirSync(path.dirname(copyOf(file)), { recursive: true });
    // Not every Node loads a .ts file by itself.
    fs.writeFileSync(
      copyOf(file.replace(/\.ts$/, ".js")),
      code.replaceAll('.ts")', '.js")').replaceAll('.ts";', '.js";'),
    );
  }
  const points = (seen[i] = []);
  const handle = advise(pointcut, { before: (point) => void points.push(String(point)) });
  await import(pathToFileURL(copyOf("app.js")));
  await globalThis.done;
  handle.remove();
}
console.log(JSON.stringify(seen));
