// A sample application, and ways to install Weft beside it as a deploy would.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { exec, project, repository } from "./project.js";

export const aspectOf = (factor, pointcut = "execution(value*(*))") => `
  import { advise } from "weft-aop";
  advise(${JSON.stringify(pointcut)}, { around: (call) => ${factor} * call.proceed() });
`;

export const CONFIG = { appDir: "src", aspects: ["aspect.js"], cacheDir: "cache" };

/** What `sample` prints. Unadvised, it would print "1 2 3 4". */
export const ADVISED = ["10 20 30 4"];
export const ENTRY = "src/app.js";

/**
 * ESM, CommonJS, TypeScript and a file with no match, so both of Node 20's threads use the cache.
 */
export function sample(files = {}, options = undefined) {
  return project(
    {
      "aop.config.json": CONFIG,
      "aspect.js": aspectOf(10),
      "src/app.js": `
      import { valueA } from "./a.js";
      import b from "./b.cjs";
      import { valueC } from "./c.ts";
      import { plain } from "./plain.js";
      console.log([valueA(), b.valueB(), valueC(), plain].join(" "));
    `,
      "src/a.js": "export function valueA() { return 1; }",
      "src/b.cjs": "exports.valueB = function () { return 2; };",
      "src/c.ts": "enum N { Three = 3 }\nexport function valueC(): number { return N.Three; }",
      "src/plain.js": "export const plain = 4;",
      ...files,
    },
    options,
  );
}

export const entriesOf = (app, folder = "cache") =>
  fs
    .readdirSync(app.path(folder))
    .sort()
    .map((name) => app.path(`${folder}/${name}`));

/** The cache's bytes, by file name. */
export const contentsOf = (app, folder) =>
  Object.fromEntries(
    entriesOf(app, folder).map((entry) => [path.basename(entry), fs.readFileSync(entry, "latin1")]),
  );

/**
 * The sources that have an entry. An aspect with an entry for its pointcuts and one for its code
 * appears twice.
 */
export const cachedFiles = (app, folder) =>
  Object.values(contentsOf(app, folder))
    .map((text) => JSON.parse(text.split("\n")[1]).file)
    .sort();

/** Changes if anything in the folder is written, even with the same bytes. */
export function stampsOf(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .sort()
    .map((name) => {
      const { ino, mtimeMs } = fs.lstatSync(path.join(folder, name));
      return `${name} ${ino} ${mtimeMs}`;
    });
}

const manifestOf = (folder) =>
  JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
/** What a prebuilt application can do without. */
const isCompiler = (name) => name.startsWith("@babel/") || name === "typescript";

/** The folders, from the repository's root, of the packages that the one in `folder` depends on. */
function dependenciesOf(folder, isLeftOut) {
  const absolute = path.join(repository, folder);
  const places = createRequire(path.join(absolute, "package.json")).resolve.paths("any");
  const locate = (name) => places.map((place) => path.join(place, name)).find(fs.existsSync);
  return Object.keys(manifestOf(absolute).dependencies ?? {})
    .filter((name) => !isLeftOut(name))
    .map((name) => path.relative(repository, locate(name)));
}

/**
 * Replaces the link to this repository with copies of Weft and its dependencies, which any user can
 * read.
 */
export function install(app, isLeftOut = () => false) {
  const copy = (from, to) =>
    fs.cpSync(path.join(repository, from), app.path(to), { recursive: true, dereference: true });
  fs.rmSync(app.path("node_modules/weft-aop"));
  for (const name of ["package.json", "bin", "dist"]) copy(name, `node_modules/weft-aop/${name}`);
  const packages = new Set(["."]);
  for (const folder of packages) {
    if (folder !== ".") copy(folder, folder);
    for (const dependency of dependenciesOf(folder, isLeftOut)) packages.add(dependency);
  }
  return app;
}

export const installWithoutBabel = (app) => install(app, isCompiler);

/**
 * Installs a copy of Weft whose Babel and TypeScript packages add their names to `babel.log` when
 * any thread loads them.
 */
export function installWithLoggedBabel(app) {
  installWithoutBabel(app);
  for (const name of Object.keys(manifestOf(repository).dependencies).filter(isCompiler)) {
    const real = path.join(repository, "node_modules", name);
    app.write({
      [`node_modules/${name}/package.json`]: { name, version: manifestOf(real).version },
      [`node_modules/${name}/index.js`]: `
        require("node:fs").appendFileSync(${JSON.stringify(app.path("babel.log"))}, "${name}\\n");
        module.exports = require(${JSON.stringify(real)});
      `,
    });
  }
  return app;
}

/** The Node binaries to build and run on. */
export const NODES = process.env.WEFT_TEST_NODES?.split(path.delimiter).filter(Boolean) ?? [];
if (NODES.length === 0) NODES.push(process.execPath);

/** Root ignores permissions, so under root these spawn options choose the user "nobody". */
export const UNPRIVILEGED = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};

/**
 * Runs Node as a user whom permissions bind. If that user cannot reach the binary, it gets a copy.
 */
export async function runUnprivileged(app, args, { node = process.execPath, env } = {}) {
  const options = { cwd: app.dir, env, ...UNPRIVILEGED };
  const isReachable = await exec(node, ["--version"], options).then(
    ({ status }) => status === 0,
    () => false,
  );
  const binary = isReachable ? node : path.join(app.dir, "../node");
  if (!isReachable) fs.copyFileSync(node, binary);
  return exec(binary, args, options);
}

/** Runs `work` while nothing in the project has a write bit. */
export async function whileReadOnly(app, work) {
  await exec("chmod", ["-R", "a+rX,a-w", app.dir]);
  try {
    await work();
  } finally {
    await exec("chmod", ["-R", "u+w", app.dir]);
  }
}
