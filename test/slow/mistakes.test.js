import { expect } from "chai";
import { expectRefusal, project } from "../support/project.js";

const config = (content) => ({ "aop.config.json": content });
/** The member is on line 3. */
const member = (text) => ({
  "aspect.js": `/** @Aspect */\nexport default class Guard {\n${text}\n}`,
});
const decorated = (text) => ({
  "aspect.ts": `import { Aspect, Before } from "weft-aop";\n@Aspect export class Guard {\n${text}\n}`,
});
const advising = (text) => ({ "aspect.js": `import { advise } from "weft-aop";\n${text}` });

/**
 * Files, then what the message must hold: the place, the cause and the remedy. Mistakes within the
 * configuration's text are unit tests.
 */
const MISTAKES = {
  "no configuration": [config(null), "no aop.config.json", "weft init"],
  "an unknown key": [config({ aspect: [] }), "aop.config.json", 'Did you mean "aspects"'],
  "a missing aspect": [
    config({ aspects: ["./gone.js"] }),
    "aop.config.json",
    "gone.js",
    "Correct the path",
  ],
  "a missing aspect package": [config({ aspects: ["gone"] }), "install the package"],
  "a glob with no aspects": [
    config({ aspects: ["aspects/*.js"] }),
    '"aspects/*.js"',
    "no source file",
  ],
  "a bad pointcut under open": [
    config({ open: ["exec(a(*))"] }),
    'aop.config.json: in "open"',
    "exec(a(*))\n  ^",
  ],
  "a bad pointcut": [
    member('/** @Before("execution(Broker->buy(*)") */ log() {}'),
    "aspect.js:3",
    'expected ")"',
    `  execution(Broker->buy(*)\n${" ".repeat(26)}^`,
  ],
  "a bad pointcut in advise": [
    advising('advise("within(", { before() {} });'),
    "aspect.js:2",
    "expected a class name",
  ],
  "an unknown named pointcut": [
    member('/** @Before("trade()") */ log() {}\n/** @Pointcut("within(A)") */ trades() {}'),
    "aspect.js:3",
    'Did you mean "trades()"',
  ],
  "a cycle of named pointcuts": [
    member('/** @Pointcut("b()") */ a() {}\n/** @Pointcut("!a()") */ b() {}'),
    "aspect.js:3",
    "cycle",
  ],
  "a computed pointcut in a decorator": [
    decorated("@Before(`within(${process.title})`) log() {}"),
    "aspect.ts:3",
    "constant string",
  ],
  "a computed pointcut in advise": [
    advising('let name = "within(A)";\nadvise(name, { before() {} });'),
    "aspect.js:3",
    "constant string",
  ],
  "a parameter that hides a constant": [
    advising(
      'const name = "within(A)";\n["within(B)"].forEach((name) => advise(name, { before() {} }));',
    ),
    "aspect.js:3",
    "constant string",
  ],
  "a pointcut without quotes": [
    member("/** @Before(execution(a(*))) */ log() {}"),
    "aspect.js:3",
    "in quotes",
  ],
  "a pointcut without parentheses": [
    member('/** @Before "within(A)" */ log() {}'),
    "aspect.js:3",
    "needs a pointcut",
  ],
  "a docblock that its pointcut ends": [
    member('/** @Before("within(**/lib)") */ log() {}'),
    "aspect.js:3",
    "*\\/",
  ],
  "a misspelt tag": [
    member('/** @before("within(A)") */ log() {}'),
    "aspect.js:3",
    'Did you mean "Before"',
  ],
  "a misspelt option": [
    member('/** @Before("within(A)", ordr=1) */ log() {}'),
    "aspect.js:3",
    'Did you mean "order"',
  ],
  "an order that is no number": [
    member('/** @Before("within(A)", order="1") */ log() {}'),
    "aspect.js:3",
    "must be a number",
  ],
  "advice on a field": [
    member('/** @Before("within(A)") */ log = 1;'),
    "aspect.js:3",
    "belongs on a method",
  ],
  "advice on a private method": [
    member('/** @Before("within(A)") */ #log() {}'),
    "aspect.js:3",
    "plain name",
  ],
  "a tag above nothing": [
    member('log() {} /** @Before("within(A)") */'),
    "aspect.js:3",
    "directly above",
  ],
  "a tag in the middle of a sentence": [
    member('/** Logs. @Before("within(A)")\n */ log() {}'),
    "aspect.js:3",
    "start of a line",
  ],
  "a tag above a function": [
    { "aspect.js": '// @Before("within(A)")\nexport function log() {}' },
    "aspect.js:1",
    "advise()",
  ],
  "a class without @Aspect": [
    { "aspect.js": 'export class Guard { /** @Before("within(A)") */ log() {} }' },
    "aspect.js:1",
    "/** @Aspect */",
  ],
  "an aspect that is not exported": [
    { "aspect.js": '/** @Aspect */ class Guard { /** @Before("within(A)") */ log() {} }' },
    "aspect.js:1",
    "Export the class",
  ],
  "an aspect that does not parse": [
    { "aspect.js": "export class {" },
    "aspect.js:1",
    "cannot parse",
    /^(?![^]*excludePaths)/,
  ],
  "an aspect that throws": [
    { "aspect.js": 'throw new Error("no database");' },
    "aspect.js",
    "no database",
  ],
  "an aspect whose constructor throws": [
    member('constructor() { throw new Error("no logger"); }'),
    "aspect.js:3",
    "no logger",
  ],
  "an aspect with a missing import": [
    { "aspect.js": 'import "./gone.js";' },
    "aspect.js",
    "gone.js",
  ],
  "an ES aspect that Node takes for CommonJS": [
    { ...config({ aspects: ["aspect.js"] }), ...member(""), "package.json": { type: "commonjs" } },
    "aspect.js",
    "rename it to .mjs",
  ],
  "parents chosen by a method": [
    member('/** @DeclareParents("execution(A->b(*))") */ json = class {};'),
    "aspect.js:3",
    "within(",
  ],
  "parents that are no class": [
    member('/** @DeclareParents("within(A)") */ json = "Json";'),
    "aspect.js:3",
    "Give it a class",
  ],
  "a declared error under cflow": [
    member('/** @DeclareError("cflow(within(A))") */ no = "No";'),
    "aspect.js:3",
    "cflow",
  ],
  "a declared error without a message": [
    member('/** @DeclareError("within(A)") */ no;'),
    "aspect.js:3",
    "message",
  ],
  "code that breaks a declared error": [
    member('/** @DeclareError("call(console.log(*))") */ no = "Use the logger";'),
    "app.js:1: Use the logger",
    "Guard.no",
  ],
  "a file in scope that does not parse": [
    { ...config({ open: ["within(**)"] }), "app.js": 'console.log("started");\nlet = = 1;' },
    "app.js:2",
    "excludePaths",
  ],
};

describe("a mistake stops the program before it starts", () => {
  for (const [title, [files, ...texts]] of Object.entries(MISTAKES)) {
    it(title, async () => {
      const { stdout, stderr } = await expectRefusal(
        project({ "app.js": 'console.log("started");', ...files }).app(),
        ...texts,
      );
      expect(stdout).to.equal("");
      expect(stderr).to.not.include("node:internal");
    });
  }

  it("the loader given to --loader", async () => {
    const { stdout } = await expectRefusal(
      project({ "app.js": 'console.log("started");' }).node([
        "--loader",
        "weft-aop/loader",
        "app.js",
      ]),
      "--import weft-aop/loader",
    );
    expect(stdout).to.equal("");
  });
});
