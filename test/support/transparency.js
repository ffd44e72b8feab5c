// Checks that weaving changes nothing that a program prints, for many programs in three processes.
import { expect } from "chai";
import { fileURLToPath } from "node:url";
import { batch } from "./batch.js";
import { EVERYTHING, project } from "./project.js";

const RUNNER = fileURLToPath(
  new URL("../programs/support/one-program-at-a-time.js", import.meta.url),
);

const COUNTING_ASPECT = `
  import { advise } from "weft-aop";
  let fired = 0;
  globalThis[Symbol.for("test.fired")] = () => fired;
  advise(${JSON.stringify(EVERYTHING)}, { around(point) { fired++; return point.proceed(); } });
`;

/** Splits what the runner printed into what each program did. */
async function outcomesOf(running) {
  const { status, stdout, stderr } = await running;
  expect(status, stderr).to.equal(0);
  const [printed, complaints] = [stdout.split("\f"), stderr.split("\f")];
  expect(complaints.at(-1), "stderr at exit").to.equal("");
  const counts = JSON.parse(printed.at(-1));
  return counts.map((fired, i) => ({ fired, stdout: printed[i], stderr: complaints[i] }));
}

const addProgram = batch(async (programs) => {
  const files = Object.fromEntries(
    programs.flatMap((program, i) =>
      Object.entries(program).map(([file, text]) => [`${i}/${file}`, text]),
    ),
  );
  const advised = project({ ...files, "aspect.mjs": COUNTING_ASPECT });
  const opened = project({ ...files, "aop.config.json": { open: [EVERYTHING] } });
  const args = ["--expose-gc", RUNNER];
  const runs = [advised.node(args), advised.app(args), opened.app(args)];
  const outcomes = await Promise.all(runs.map(outcomesOf));
  return programs.map((_, i) => outcomes.map((run) => run[i]));
});

/**
 * Makes a test that `files`, which start at `app.js`, print the same plain, under advice that
 * proceeds at every join point, and opened with no advice. A program that changes what others see,
 * or has to be the entry script, needs `expectTransparent` instead.
 */
export function transparent(files) {
  const outcomes = addProgram(files);
  return async () => {
    const [plain, advised, opened] = await outcomes();
    for (const { stderr } of [plain, advised, opened]) expect(stderr).to.equal("");
    expect(plain.stdout, "the program prints something").to.not.be.empty;
    expect(advised.stdout, "advised").to.equal(plain.stdout);
    expect(opened.stdout, "opened").to.equal(plain.stdout);
    expect(advised.fired, "advice fired").to.be.above(0);
  };
}
