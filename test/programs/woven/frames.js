// Prints the depth of the stack in each shape of function, and the order in which promises settle.
// With the argument "before", every function has Before advice that reads its arguments.
import { advise } from "weft-aop";
import { SHAPES } from "./shapes.js";

Error.stackTraceLimit = 100;
let advised = 0;
if (process.argv[2] === "before") {
  advise("execution(*(*)) || execution(*.*(*))", {
    before(call) {
      advised += 1 + call.getArguments().length;
    },
  });
}

for (const [name, run] of SHAPES) console.log(name, run());

async function later(value = 1) {
  await null;
  return value;
}
async function* stream() {
  yield 1;
}
for (const start of [later, () => stream().next()]) {
  let ticks = 0;
  let isSettled = false;
  start().then(() => (isSettled = true));
  while (!isSettled) ticks += await 1;
  console.log("microtasks", ticks);
}

if (process.argv[2] === "before" && advised === 0) throw new Error("no advice ran");
