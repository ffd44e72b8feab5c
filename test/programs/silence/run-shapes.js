// Runs each module in shapes/, and prints those whose guarded function ran.
import fs from "node:fs";
import { pathToFileURL } from "node:url";

const unguarded = [];
let current;
Object.assign(globalThis, {
  ran: () => void unguarded.push(current),
  wrap: (fn) => fn,
  check: () => {},
  router: { get: (...steps) => steps.at(-1)() },
});

for (const name of fs.readdirSync("shapes")) {
  current = `shapes/${name}`;
  try {
    await import(pathToFileURL(current));
    if (!unguarded.includes(current)) throw new Error(`${current} neither ran nor was refused`);
  } catch (error) {
    if (error.message !== "denied") throw error;
  }
}
console.log(JSON.stringify(unguarded));
