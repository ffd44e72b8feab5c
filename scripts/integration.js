// Runs the tests that `npm test` leaves out, after installing the packages that they need.
//
//   npm run test:integration                            all of them
//   npm run test:integration -- test/slow test/docs     only these files or folders
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { globSync } from "tinyglobby";
import { root, run } from "./run.js";

const SLOW = join(root, "test/slow");
const INTEGRATION = join(root, "test/integration");

const find = (pattern) =>
  globSync(pattern, { cwd: root, ignore: "**/node_modules/**" })
    .map((file) => join(root, file))
    .sort();

const isWithin = (file, path) => file === path || file.startsWith(path + sep);

/** The test files at or below `paths`, or all of them if there is none. */
function selectTests(paths) {
  const tests = find("test/{slow,apps,docs,integration}/**/*.test.js");
  if (paths.length === 0) return tests;

  const unknown = paths.find((path) => !tests.some((file) => isWithin(file, path)));
  if (unknown) {
    console.error(`No tests at ${unknown}.`);
    console.error("Name files or folders in test/slow, test/apps, test/docs or test/integration.");
    process.exit(1);
  }
  return tests.filter((file) => paths.some((path) => isWithin(file, path)));
}

/** The folders with packages of their own that `tests` use. */
function packageFoldersFor(tests) {
  function uses(file, folder) {
    // The packages of test/integration itself serve every suite but test/slow.
    if (folder === INTEGRATION) return !isWithin(file, SLOW);
    // A suite may keep more packages in a folder of its own, such as those for a later Node.
    const suite = dirname(file);
    return isWithin(file, folder) || (suite !== INTEGRATION && isWithin(folder, suite));
  }
  return find("test/integration/**/package-lock.json")
    .map((lockfile) => dirname(lockfile))
    .filter((folder) => existsSync(join(folder, "package.json")))
    .filter((folder) => tests.some((file) => uses(file, folder)));
}

/** Compares the lockfile with npm's record of what it installed. Git does not keep file times. */
function isUpToDate(folder) {
  const record = join(folder, "node_modules/.package-lock.json");
  if (!existsSync(record)) return false;

  const packagesIn = (file) => JSON.parse(readFileSync(file, "utf8")).packages;
  const locked = packagesIn(join(folder, "package-lock.json"));
  const installed = packagesIn(record);
  const isLocked = (path) => path in locked && locked[path].version === installed[path].version;
  const isMissing = (path) => path !== "" && !locked[path].optional && !(path in installed);
  return Object.keys(installed).every(isLocked) && !Object.keys(locked).some(isMissing);
}

/** Gives whether the tests passed. */
function mocha(tests, flags = []) {
  if (tests.length === 0) return true;
  const args = [join(root, "node_modules/mocha/bin/mocha.js"), ...flags, ...tests];
  return spawnSync(process.execPath, args, { cwd: root, stdio: "inherit" }).status === 0;
}

const tests = selectTests(process.argv.slice(2).map((path) => resolve(path)));

for (const folder of packageFoldersFor(tests)) {
  if (!isUpToDate(folder)) run("npm ci --include=dev", folder);
}

// The files of test/integration start servers, compilers and installs, which slow each other down.
const oneAtATime = tests.filter((file) => isWithin(file, INTEGRATION));
const together = tests.filter((file) => !isWithin(file, INTEGRATION));
const passed = [mocha(together), mocha(oneAtATime, ["--no-parallel"])];
process.exitCode = passed.every(Boolean) ? 0 : 1;
