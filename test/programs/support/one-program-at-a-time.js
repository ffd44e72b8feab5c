// Runs the programs in the folders 0, 1, 2... of the working directory, each to its end. After each
// it writes a form feed to stdout and to stderr.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

/** How many join points have fired so far, where an aspect counts them. */
const firedSoFar = () => globalThis[Symbol.for("test.fired")]?.() ?? 0;

const fired = [];

async function run(folder) {
  const before = firedSoFar();
  // The event loop empties when the program's timers and threads have ended too.
  process.once("beforeExit", () => {
    fired.push(firedSoFar() - before);
    process.stdout.write("\f");
    process.stderr.write("\f");
    if (fs.existsSync(String(folder + 1))) setImmediate(run, folder + 1);
    else process.stdout.write(JSON.stringify(fired));
  });
  await import(pathToFileURL(path.resolve(String(folder), "app.js"))).catch(console.error);
}

run(0);
