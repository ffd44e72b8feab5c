// node main.js <package> [before | around]
// Repeats one package's work until it has settled, and prints the least time that it takes.
import { createHash } from "node:crypto";
import { tracingChannel } from "node:diagnostics_channel";
import { WORKLOADS } from "./workloads.js";

const SPELL_MS = 1000;
/** The work has settled when this many spells in a row have gained less than 2%. */
const STEADY_SPELLS = 2;
const EVERY_FUNCTION = "execution(*(*)) || execution(*.*(*))";

const [name, advice] = process.argv.slice(2);
const tally = { calls: 0 };

// For the copies of a package that were edited by hand.
const channel = tracingChannel("bench");
channel.subscribe({ start: () => void tally.calls++ });
Object.defineProperties(globalThis, { $tally: { value: tally }, $channel: { value: channel } });

const ADVICE = {
  before() {
    tally.calls++;
  },
  around(call) {
    tally.calls++;
    return call.proceed();
  },
};
if (advice) (await import("weft-aop")).advise(EVERY_FUNCTION, { [advice]: ADVICE[advice] });

const exports = await import(name);
const work = WORKLOADS[name](exports.default ?? exports);

function leastTime(duration) {
  let least = Infinity;
  for (const end = performance.now() + duration; performance.now() < end;) {
    tally.calls = 0;
    const start = performance.now();
    work();
    least = Math.min(least, performance.now() - start);
  }
  return least;
}

let least = Infinity;
for (let steady = 0; steady < STEADY_SPELLS;) {
  const time = leastTime(SPELL_MS);
  steady = time < least * 0.98 ? 0 : steady + 1;
  least = Math.min(least, time);
}
const { calls } = tally;
const digest = createHash("sha256").update(String(work())).digest().readUInt32LE();
console.log(JSON.stringify({ least, calls, digest }));
