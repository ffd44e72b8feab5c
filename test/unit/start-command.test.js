// The command that `weft init` prints.
import { expect } from "chai";
import { startCommand } from "../../dist/cli/start-command.js";
import { project } from "../support/project.js";

const start = (script) => ({ scripts: { start: script } });

/** Each has a package.json, the source files, the command, and perhaps a tsconfig.json. */
const PROJECTS = [
  [{}, [], "node --import ./loader app.js"],
  [{}, [], "node --import ./loader app.ts", {}],
  [{ main: "index.js" }, ["main.js"], "node --import ./loader main.js"],
  [{ main: "index.js" }, ["index.ts"], "node --import ./loader index.ts"],
  [{ main: "lib/a.js" }, ["lib/a.js", "a.js"], "node --import ./loader lib/a.js"],
  [{ bin: { a: "cli.js" } }, ["cli.js"], "node --import ./loader cli.js"],
  [{ main: "dist/run.mjs" }, ["src/run.mts"], "node --import ./loader src/run.mts"],
  [{ main: "dist/a.js" }, ["src/a.ts"], "node --import ./loader src/a.ts", "{ broken"],
  [
    { main: "target/cli.js" },
    ["source/cli.ts", "target/cli.js"],
    "node --import ./loader source/cli.ts",
    { compilerOptions: { outDir: "target", rootDir: "source" } },
  ],
  [start("tsc && node dist/run"), ["src/run.ts"], "node --import ./loader src/run.ts"],
  [start("node ./bin/www"), ["bin/www", "app.js"], "node --import ./loader bin/www"],
  [start('node "my app.js" -p 1'), ["my app.js"], 'node --import ./loader "my app.js" -p 1'],
  [start("tsx watch src/a.ts"), ["src/a.ts"], "node --import ./loader src/a.ts"],
  [start("node -r ts-node/register a.ts"), ["a.ts"], "node --import ./loader a.ts"],
  [start("node --import ./loader a.js"), ["a.js"], "node --import ./loader a.js"],
  [start("node --env-file .env a.js"), ["a.js"], "node --env-file .env --import ./loader a.js"],
  [start("node --env-file=.env a.js"), ["a.js"], "node --env-file=.env --import ./loader a.js"],
  [
    start("cross-env MODE=live node -r dotenv/config --import ./otel.js a.js"),
    ["a.js", "otel.js"],
    "MODE=live node --import ./loader -r dotenv/config --import ./otel.js a.js",
  ],
];

describe("the start command", () => {
  for (const [manifest, sources, expected, tsconfig = null] of PROJECTS) {
    it(`is ${expected} for ${JSON.stringify(manifest)}`, () => {
      const files = Object.fromEntries(sources.map((file) => [file, ""]));
      const { dir } = project({ "package.json": manifest, "tsconfig.json": tsconfig, ...files });
      const previous = process.cwd();
      process.chdir(dir);
      try {
        expect(startCommand(dir, "./loader")).to.equal(expected);
      } finally {
        process.chdir(previous);
      }
    });
  }
});
