// The half of `itWoven` that runs inside the woven process.
import assert from "node:assert/strict";
import { setImmediate as tick, setTimeout as sleep } from "node:timers/promises";
import * as weft from "weft-aop";
import * as ready from "weft-aop/aspects";

const handles = [];

function advise(pointcut, advice) {
  handles.push(weft.advise(pointcut, advice));
  return advice;
}

function unadvise() {
  for (const handle of handles.splice(0)) handle.remove();
}

export { assert };
export const same = assert.deepEqual;

/** Checks that `work` throws an error that has each of `texts` in it. */
export function fails(work, ...texts) {
  assert.throws(work, (error) => {
    for (const text of texts) assert.ok(String(error).includes(text), String(error));
    return true;
  });
}

/** Prints one line: for each case, "passed" or its error. */
export async function runCases(cases, afterEach) {
  const outcomes = [];
  for (const run of cases) {
    try {
      await run({ ...ready, assert, tick, sleep, advise, unadvise });
      outcomes.push("passed");
    } catch (error) {
      outcomes.push(error?.stack ?? String(error));
    }
    unadvise();
    afterEach();
  }
  console.log(JSON.stringify(outcomes));
}
