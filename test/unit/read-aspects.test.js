import { expect } from "chai";
import { readDocblock } from "../../dist/source/docblock.js";
import { readAspectFile } from "../../dist/source/read-aspects.js";
import { readModule } from "../../dist/source/read-module.js";

const read = (text) =>
  readAspectFile(readModule({ text, file: "aspect.js", module: "aspect", format: "module" }));

describe("docblock tags", () => {
  const TAGS = [
    ["* @A @B(1, -2.5, 1e3, true, null)", { A: [], B: [1, -2.5, 1000, true, null] }],
    [String.raw`* @A("x\y", 'say "hi"', "**\/z")`, { A: ["x\\y", 'say "hi"', "**/z"] }],
    [
      '* @A(["x"], { y: 1 }, ttl=60, tags={"a", "b"})',
      { A: [["x"], { y: 1 }, { ttl: 60, tags: ["a", "b"] }] },
    ],
    [
      "*\r\n * Mail me@example.com about @B.\r\n * @scope/package\r\n * @A(\r\n *   1,\r\n * )\r\n",
      { A: [1] },
    ],
  ];
  for (const [comment, tags] of TAGS) {
    it(JSON.stringify(comment), () =>
      expect(
        Object.fromEntries(readDocblock(comment, 1).tags.map(({ name, args }) => [name, args])),
      ).to.deep.equal(tags),
    );
  }
});

describe("reading an aspect file", () => {
  it("reads a tag that goes on over several line comments, and not one that prose quotes", () => {
    const [{ members }] = read(`/** @Aspect */ export class A {
      /** Unlike \`@Before("within(B)")\`,
       * this runs afterwards. */
      // @After("within(A)
      //   || within(C)", order=2)
      // @Around("within(D)")
      log() {}
    }`).aspects;
    expect(
      members.map(({ kind, expression, order, line }) => [
        kind,
        expression.replace(/ +/g, " "),
        order,
        line,
      ]),
    ).to.deep.equal([
      ["after", "within(A) || within(C)", 2, 4],
      ["around", "within(D)", 0, 6],
    ]);
  });

  it("reads the kinds and order of each call of advise", () => {
    const { adviseCalls } = read(`import * as weft from "weft-aop";
      import { authorize } from "weft-aop/aspects"; const { advise: add } = weft, LATE = 5;
      add("within(A)", { before() {}, order: LATE });
      weft.advise("within(B)", authorize({ order: -1 }));`);
    expect(adviseCalls).to.deep.equal([
      { expression: "within(A)", line: 3, kinds: ["before"], order: 5 },
      { expression: "within(B)", line: 4, kinds: ["before"], order: -1, factory: "authorize" },
    ]);
  });

  it("lists the files that it exports from or only loads, and not those that it merely uses", () => {
    const { reexports } = read(`import "./loaded.js"; require("./required.js"); import "polyfill";
      import Audit from "./audit.js"; import logger from "./logger.js";
      export * from "./more.js"; export default new Audit(logger);`);
    expect(reexports).to.deep.equal(["./loaded.js", "./required.js", "./more.js", "./audit.js"]);
  });
});
