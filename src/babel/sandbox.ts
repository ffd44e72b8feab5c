/**
 * Starts Weft where woven code runs, which under Jest is a new realm and module registry for each
 * test file.
 */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Catalogue } from "../project/catalogue";
import type { Project } from "../project/project";
import { stderrReporter } from "../project/report";
import { session } from "../runtime/session";
import { startProject } from "../startup/start-project";
import { configFor, openForTool } from "./projects";

interface JestGlobals {
  jest: {
    doMock(path: string, factory: () => unknown): void;
    requireActual(path: string): unknown;
  };
  expect: { getState(): { currentTestName?: string } };
  /** Missing while `setupFiles` run. */
  afterAll?(hook: () => void): void;
}

/** The parts of Weft that hold advice, doubles and redefinitions. */
const STATEFUL = ["runtime", "overrides", "mock", "reflection", "aspects"];
/** Jest transforms none of these unless it is told to. */
const SKIPPED_BY_DEFAULT = /[\\/]node_modules[\\/]|\.[cm][jt]s$/;

function jestGlobals(): JestGlobals | undefined {
  try {
    return process.env.JEST_WORKER_ID ? (require("@jest/globals") as JestGlobals) : undefined;
  } catch {
    // A process that a test started has the variable, but is not in the sandbox.
    return undefined;
  }
}

/** Not `jest`, which Jest declares around every module. */
const mocker = jestGlobals()?.jest;
let project: Project | undefined;

/**
 * Keeps a module across `jest.resetModules()`, which forgets modules but not the factories of
 * mocks.
 */
export function keepLoaded(path: string): void {
  let exports = require.cache[path]?.exports as unknown;
  mocker?.doMock(path, () => (exports ??= mocker.requireActual(path)));
}

function keepRuntimeLoaded(): void {
  const dist = join(__dirname, "..");
  const files = readdirSync(dist, { recursive: true, encoding: "utf8" }).filter(
    (file) => file.endsWith(".js") && STATEFUL.includes(file.split(/[\\/]/)[0]!),
  );
  for (const file of [...files, "errors.js"]) keepLoaded(join(dist, file));
}

/**
 * Returns the aspects to load, or undefined if Weft has been started already. `importer` is the
 * file that asked.
 */
export function enterSandbox(importer: string | undefined): Catalogue | undefined {
  if (session.started) return undefined;
  project = openForTool(configFor(importer));
  startProject(project, stderrReporter(project.config).warn);
  if (mocker) keepRuntimeLoaded();
  return project.catalogue;
}

function reportMissedFiles({ transformer }: Project): void {
  const { unwoven } =
    require("../startup/missed-files") as typeof import("../startup/missed-files");
  const missed = unwoven(
    Object.keys(require.cache).filter((path) => SKIPPED_BY_DEFAULT.test(path)),
    transformer,
    (path, text) => transformer.transform(path, text),
  );
  if (missed.length > 0)
    session.warn(
      `no advice ran in ${missed.join(", ")}, which Jest did not pass to Babel. Change ` +
        '"transform" or "transformIgnorePatterns" in its configuration.',
    );
}

/**
 * Once a test file has run, names the files in scope that Jest loaded as they are. Hooks can be
 * added only outside tests.
 */
export function watchForMissedFiles(): void {
  const globals = jestGlobals();
  const watched = project;
  if (!watched || !globals?.afterAll || globals.expect.getState().currentTestName !== undefined)
    return;
  project = undefined;
  globals.afterAll(() => reportMissedFiles(watched));
}
