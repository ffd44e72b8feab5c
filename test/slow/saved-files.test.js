import { expect } from "chai";
import { ADVISED, CONFIG, ENTRY, sample } from "../support/deployment.js";
import { linesOf } from "../support/project.js";

const ASPECT = `/**
 * @Aspect
 */
export default class Scale {
  /**
   * @Pointcut("execution(value*(*))
   *   && within(**)")
   */
  values() {}

  // @Around("values()")
  scale(call) { return 10 * call.proceed(); }
}
`;

const configText = (more) => JSON.stringify({ ...CONFIG, ...more }, null, 2);
const asOnWindows = (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`;

/** With the loader alone, and then from a build. */
async function expectAdvised(app) {
  expect(await linesOf(app.app(ENTRY))).to.deep.equal(ADVISED);
  await linesOf(app.weft("build"));
  expect(await linesOf(app.app(ENTRY, { env: { WEFT_PREBUILT: "1" } }))).to.deep.equal(ADVISED);
}

describe("files as editors save them", () => {
  it("reads a BOM and CRLF in the configuration, an aspect and sources", async () => {
    const app = sample({ "aop.config.json": `// Weft\n${configText()}`, "aspect.js": ASPECT });
    for (const file of [
      "aop.config.json",
      "aspect.js",
      ENTRY,
      "src/a.js",
      "src/b.cjs",
      "src/c.ts",
      "src/plain.js",
    ])
      app.write({ [file]: asOnWindows(app.read(file)) });
    await expectAdvised(app);
  });

  const encodings = {
    "UTF-16 LE": (text) => Buffer.from(asOnWindows(text), "utf16le"),
    "UTF-16 BE": (text) => Buffer.from(asOnWindows(text), "utf16le").swap16(),
  };
  for (const [title, encode] of Object.entries(encodings)) {
    it(`reads a configuration in ${title}`, () =>
      expectAdvised(
        sample({
          "aop.config.json": encode(configText({ aspects: ["échelle.js"] })),
          "échelle.js": ASPECT,
        }),
      ));
  }

  it("reads Windows paths", async () => {
    const app = sample({
      "aop.config.json": {
        appDir: ".\\src\\",
        aspects: [".\\aop\\all\\*.js"],
        includePaths: ["lib\\more"],
        excludePaths: ["src\\old\\**"],
        cacheDir: "var\\weft",
      },
      "aop/all/scale.js": ASPECT,
      "lib/more/a.js": "export function valueA() { return 1; }",
      "src/a.js": 'export * from "../lib/more/a.js";',
      "src/old/four.js": "export function valueD() { return 4; }",
      "src/plain.js": 'import { valueD } from "./old/four.js"; export const plain = valueD();',
    });
    await expectAdvised(app);
    expect((await linesOf(app.weft("clear")))[0]).to.match(
      /^Removed [1-9]\d* entries from var.weft/,
    );
  });

  for (const name of ["My déjà vu 日本", "app [old]", "app (1)", "50% {a,b} #1 +!"]) {
    it(`works in and with folders called "${name}"`, () =>
      expectAdvised(
        sample(
          {
            "aop.config.json": {
              appDir: "src",
              aspects: [`${name}/aspects/*.js`],
              includePaths: [`${name}/lib/*.js`],
              excludePaths: [`src/${name}`],
              cacheDir: `${name}/cache`,
            },
            [`${name}/aspects/scale.js`]: ASPECT,
            [`${name}/lib/a.js`]: "export function valueA() { return 1; }",
            [`src/${name}/four.ts`]: "export function valueD(): number { return 4; }",
            "src/a.js": `export * from "../${encodeURIComponent(name)}/lib/a.js";`,
            "src/plain.js": `import { valueD } from "./${encodeURIComponent(name)}/four.ts"; export const plain = valueD();`,
          },
          { name },
        ),
      ));
  }
});
