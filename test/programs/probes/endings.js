// Makes calls, and then ends in the way that its first argument names.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { isMainThread, Worker } from "node:worker_threads";

const [, script, how, calls = 1] = process.argv;

function work(label) {
  return label;
}

function rejects() {
  return Promise.reject(new Error("nobody listens"));
}

async function main() {
  work("under main");
  process.exit(3);
}

for (let i = 0; i < Number(calls); i++) work(isMainThread ? how : "worker");

if (how === "exit") await main();
if (how === "crash") throw new Error("crashed");
if (how === "kill") process.kill(process.pid, "SIGKILL");
if (how === "rejection") rejects();
if (how === "family") {
  execFileSync(process.execPath, [script, "child"]);
  await once(new Worker(script), "exit");
}
