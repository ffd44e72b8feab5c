// Runs many cases inside one woven process, and reports each as a test of its own.
import { expect } from "chai";
import { EVERY_EXECUTION, linesOf, project } from "./project.js";

const RUNNER = JSON.stringify(new URL("../programs/support/cases.js", import.meta.url));

/** For `imports`: `assert`, `same(actual, expected)` and `fails(work, ...textsInTheError)`. */
export const ASSERTIONS = `import { assert, fails, same } from ${RUNNER};`;

const sourceOf = (body) => (typeof body === "string" ? `async () => {${body}\n}` : String(body));

/**
 * Declares one test for each of `cases`, which maps titles to functions, or to the bodies of async
 * functions. They are sent as text, so they see only what `imports` declares and, for a function,
 * its argument: `assert`, `tick`, `sleep`, the ready advice, and an `advise` whose advice is
 * removed afterwards or by `unadvise`. A case that prints anything fails them all.
 *
 * `imports` and `afterEach` are code. `open` is the configuration, unless `files` has one.
 */
export function itWoven(cases, options = {}) {
  const { open = [EVERY_EXECUTION], files, packages, make = project } = options;
  const { imports = "", afterEach = "", flags = [] } = options;
  let outcomes;

  before(async () => {
    const program = `
      import { runCases } from ${RUNNER};
      ${imports}
      await runCases([${Object.values(cases).map(sourceOf).join(",\n")}], () => { ${afterEach} });
    `;
    const app = make({ "aop.config.json": { open }, ...files, "app.js": program }, { packages });
    const lines = await linesOf(app.app([...flags, "app.js"]));
    expect(lines.slice(0, -1), "what the cases printed").to.deep.equal([]);
    outcomes = JSON.parse(lines.at(-1));
  });

  Object.keys(cases).forEach((title, i) => {
    it(title, () => expect(outcomes[i], outcomes[i]).to.equal("passed"));
  });
}
