import { expect } from "chai";
import { aspectOf, CONFIG, ENTRY } from "../support/deployment.js";
import { expectRefusal, linesOf, project } from "../support/project.js";

const PROGRAM = "function value() { return 1; }\nconsole.log(String(value()));\n";
const POINTCUT = "execution(value(*))";

const programWith = (files) =>
  project({ "aop.config.json": CONFIG, "aspect.js": aspectOf(10), [ENTRY]: PROGRAM, ...files });
const expectAccepted = async (files) =>
  expect(await linesOf(programWith(files).app(ENTRY))).to.deep.equal(["10"]);

async function expectRefused(files, ...texts) {
  const app = programWith(files);
  for (const { stdout, stderr } of await Promise.all(
    [app.app(ENTRY), app.weft("build")].map((running) => expectRefusal(running, ...texts)),
  )) {
    expect(stdout).to.equal("");
    expect(stderr)
      .to.have.length.below(1000)
      .and.not.match(/^\s+at |RangeError/m);
  }
}

describe("the limits", () => {
  const sized = (bytes) => ({ [ENTRY]: `${PROGRAM}//`.padEnd(bytes, "x") });
  it("weaves a file of 32 MB", () => expectAccepted(sized(32 * 2 ** 20)));
  it("refuses one byte more", () =>
    expectRefused(sized(32 * 2 ** 20 + 1), ENTRY, "32 MB", "excludePaths"));

  const long = (length) => ({
    "aspect.js": aspectOf(10, `${`${POINTCUT} || execution(`.padEnd(length - 4, "x")}(*))`),
  });
  it("takes a pointcut of 10,000 characters", () => expectAccepted(long(10_000)));
  it("refuses one character more", () => expectRefused(long(10_001), "aspect.js:3", /10,?000/));

  const nested = (levels) => ({
    "aspect.js": aspectOf(10, "(".repeat(levels) + POINTCUT + ")".repeat(levels)),
  });
  it("takes a pointcut of 100 levels", () => expectAccepted(nested(100)));
  it("refuses one level more", () => expectRefused(nested(101), "aspect.js:3", "100"));

  const deep = {
    brackets: [ENTRY, `${PROGRAM}${"[".repeat(100_000)}${"]".repeat(100_000)};`],
    "a chain of calls": [ENTRY, `${PROGRAM}value${"()".repeat(50_000)};`],
    TypeScript: [
      "src/deep.ts",
      `export const sum: number = Math${".abs".repeat(50_000)};`,
      { [ENTRY]: 'import "./deep.ts";' },
    ],
    "an aspect": ["aspect.js", `${aspectOf(10)}${"(".repeat(100_000)}1${")".repeat(100_000)};`],
  };
  for (const [title, [file, text, more]] of Object.entries(deep)) {
    it(`explains source that is nested too deeply: ${title}`, () =>
      expectRefused({ [file]: text, ...more }, `${file}: `, "too deeply"));
  }
});
