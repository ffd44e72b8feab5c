// Runs many small checks in one woven process, and reports each as a test of its own.
import { expect } from "chai";
import { linesOf, project } from "./project.js";

const PRELUDE = `
  import assert from "node:assert/strict";
  const same = assert.deepEqual;
  function fails(work, ...texts) {
    assert.throws(work, (error) => texts.every((text) => assert.ok(String(error).includes(text), String(error)) ?? true));
  }
`;

/**
 * `checks` maps titles to the bodies of async functions, which can use `assert`,
 * `same(actual, expected)`, `fails(work, ...textsInTheError)` and whatever `imports` declares.
 * `afterEach` is code too.
 */
export function checksInOneProcess({ files, imports, afterEach = "", flags = [] }, checks) {
  let failures;
  before(async () => {
    const steps = Object.entries(checks).map(
      ([title, body]) =>
        `await (async () => { ${body}\n})().then(() => null, (error) => error.stack).then((failure) => { ${afterEach}; outcomes[${JSON.stringify(title)}] = failure; });`,
    );
    const app = [
      PRELUDE,
      imports,
      "const outcomes = {};",
      ...steps,
      "console.log(JSON.stringify(outcomes));",
    ].join("\n");
    failures = JSON.parse(
      (await linesOf(project({ ...files, "app.js": app }).app([...flags, "app.js"]))).join(""),
    );
  });
  for (const title of Object.keys(checks))
    it(title, () => expect(failures[title], failures[title]).to.equal(null));
}
