// Runs test bodies inside one woven process, for checks that are too many to start a process each.
import { expect } from "chai";
import { linesOf, project } from "./project.js";

const PRELUDE = `
  import assert from "node:assert/strict";
  import { setImmediate as tick, setTimeout as sleep } from "node:timers/promises";
  import * as weft from "weft-aop";
  import * as ready from "weft-aop/aspects";
  const handles = [];
  const advise = (pointcut, advice) => (handles.push(weft.advise(pointcut, advice)), advice);
  const unadvise = () => handles.splice(0).forEach((handle) => handle.remove());
  const failures = {};
`;

/**
 * Declares one test for each function in `cases`. The functions are sent to the process as text, so
 * they see only their argument: `assert`, `tick`, `sleep`, the ready advice, and an `advise` whose
 * advice is removed afterwards or by `unadvise`.
 */
export function itWoven(
  cases,
  { open = ["execution(*(*)) || execution(*.*(*))"], files, packages, make = project } = {},
) {
  let failures;

  before(async () => {
    const steps = Object.entries(cases).map(
      ([title, body]) => `
      try {
        await (${body})({ ...ready, assert, tick, sleep, advise, unadvise });
      } catch (error) {
        failures[${JSON.stringify(title)}] = error?.stack ?? String(error);
      }
      unadvise();
    `,
    );
    const program = {
      ...files,
      "aop.config.json": { open },
      "app.js": `${PRELUDE}${steps.join("")}console.log(JSON.stringify(failures));`,
    };
    failures = JSON.parse((await linesOf(make(program, { packages }).app())).at(-1));
  });

  for (const title of Object.keys(cases))
    it(title, () => expect(failures[title] ?? "passed", failures[title]).to.equal("passed"));
}
