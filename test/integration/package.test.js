// Installs the package as users get it, outside the checkout.
import { expect } from "chai";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { emptyFolder, exec, linesOf, repository } from "../support/project.js";

const ENTRY_POINTS = ["", "/mock", "/aspects", "/reflection", "/compiler", "/babel"].map(
  (name) => `weft-aop${name}`,
);
const tool = (name) => path.join(repository, "test/integration/node_modules/.bin", name);

async function succeed(file, args, cwd) {
  const { status, stdout, stderr } = await exec(file, args, { cwd });
  expect(status, `${file} ${args.join(" ")}\n${stdout}${stderr}`).to.equal(0);
  return stdout;
}

function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(
      path.join(folder, name),
      typeof content === "string" ? content : JSON.stringify(content),
    );
  }
}

async function install(specifier) {
  const folder = emptyFolder();
  write(folder, { "package.json": { name: "user", private: true } });
  await succeed(
    "npm",
    ["install", "--prefer-offline", "--no-audit", "--no-fund", specifier],
    folder,
  );
  return folder;
}

/** A repository of the tracked files, as they are in the working tree. */
async function gitUrl() {
  const folder = emptyFolder("weft");
  const tracked = (await succeed("git", ["ls-files", "-z"], repository))
    .split("\0")
    .filter((file) => file && fs.existsSync(path.join(repository, file)));
  for (const file of tracked) fs.cpSync(path.join(repository, file), path.join(folder, file));
  for (const args of [
    ["init"],
    ["add", "."],
    [
      "-c",
      "user.name=test",
      "-c",
      "user.email=test@example.invalid",
      "commit",
      "--no-gpg-sign",
      "-m",
      "Copy",
    ],
  ])
    await succeed("git", args, folder);
  return `git+${pathToFileURL(folder)}`;
}

function itWeaves(installed) {
  for (const [type, app, lib] of [
    ["module", 'import { add } from "./lib.js";', "export function add(a, b) { return a + b; }"],
    [
      "commonjs",
      'const { add } = require("./lib.js");',
      "exports.add = function (a, b) { return a + b; };",
    ],
  ]) {
    it(`weaves an application of type ${type} after weft init`, async () => {
      const cwd = path.join(installed(), type);
      write(cwd, {
        "package.json": { type },
        "app.js": `${app} console.log(add(1, 2));`,
        "lib.js": lib,
      });
      await succeed("npx", ["--no-install", "weft", "init"], cwd);
      for (const loader of ["./loader", "weft-aop/loader"]) {
        expect(
          await linesOf(exec(process.execPath, ["--import", loader, "app.js"], { cwd })),
        ).to.deep.equal(["trace: execution(add) at lib.js:1", "3"]);
      }
    });
  }

  it("gives import and require the same entry points and one runtime, and compiles TypeScript", async () => {
    const cwd = path.join(installed(), "shared");
    write(cwd, {
      "aop.config.json": { open: ["execution(one(*))"] },
      "app.mts": `
        import { createRequire } from "node:module";
        import { advise } from "weft-aop";
        const require = createRequire(import.meta.url);
        const keep = (value: unknown, context: unknown): void => {};
        @keep class Decorated {}
        using resource = null;
        function one(): number { return 1; }
        advise("execution(one(*))", { around: (call) => call.proceed() + 10 });
        require("weft-aop").advise("execution(one(*))", { around: (call) => call.proceed() * 2 });
        console.log(one());
        for (const name of ${JSON.stringify(ENTRY_POINTS)}) {
          const imported = await import(name), required = require(name);
          if (imported.default !== required || Object.keys(required).some((key) => imported[key] !== required[key])) console.log(name, "differs");
        }`,
    });
    expect(
      await linesOf(exec(process.execPath, ["--import", "weft-aop/loader", "app.mts"], { cwd })),
    ).to.deep.equal(["12"]);
  });
}

describe("the package", function () {
  this.timeout(900_000);

  describe("from npm pack", () => {
    let tarball;
    let folder;
    before(async () => {
      const destination = emptyFolder("packed");
      await succeed(
        "npm",
        ["pack", "--ignore-scripts", "--pack-destination", destination],
        repository,
      );
      tarball = path.join(destination, fs.readdirSync(destination)[0]);
      folder = await install(tarball);
    });

    it("satisfies publint", () => succeed(tool("publint"), ["run", tarball, "--strict"]));

    // The loader is only ever preloaded: it has no exports to type, and cannot be required.
    it("satisfies arethetypeswrong", () =>
      succeed(tool("attw"), [tarball, "--no-definitely-typed", "--exclude-entrypoints", "loader"]));

    for (const [module, moduleResolution] of [
      ["node16", "node16"],
      ["preserve", "bundler"],
    ]) {
      it(`has types that check with no other typings, under ${moduleResolution} resolution`, async () => {
        const use = ENTRY_POINTS.map(
          (name, i) =>
            `import ${name.endsWith("babel") ? "" : "* as "}entry${i} from "${name}"; void entry${i};`,
        ).join("\n");
        const cwd = path.join(folder, moduleResolution);
        // The DOM library stands in for @types/node as the source of URL.
        const compilerOptions = {
          module,
          moduleResolution,
          target: "es2022",
          lib: ["es2022", "dom"],
          types: [],
          strict: true,
          noEmit: true,
          skipLibCheck: false,
        };
        write(cwd, { "use.mts": use, "use.cts": use, "tsconfig.json": { compilerOptions } });
        await succeed(
          process.execPath,
          [path.join(repository, "node_modules/typescript/bin/tsc")],
          cwd,
        );
      });
    }

    itWeaves(() => folder);
  });

  describe("from a git URL", () => {
    let folder;
    before(async () => void (folder = await install(await gitUrl())));
    itWeaves(() => folder);
  });
});
