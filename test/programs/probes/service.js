// Runs until its input ends. Each line of it is a number of calls to make, and is answered.
import { createInterface } from "node:readline";
import { createRequire } from "node:module";

class Service {
  handle(n, password) {
    if (n % 10 === 9) throw new Error(`no ${n}`);
    return password.length;
  }
}

function closed() {}

const probeFiles = Object.keys(createRequire(import.meta.url).cache).filter((path) =>
  /dist.probes/.test(path),
);
console.log(`ready, with ${probeFiles.length} files of probes`);
for await (const line of createInterface(process.stdin)) {
  for (let n = 0; n < Number(line); n++) {
    try {
      new Service().handle(n, "hunter2");
    } catch {
      closed();
    }
  }
  console.log(`did ${line}`);
}
