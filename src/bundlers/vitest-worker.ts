/**
 * Weft in one of Vitest's workers. That may run several test files, and runs the aspect files again
 * after `vi.resetModules()`.
 */
import { readConfig } from "../config/read";
import { keptCurrent, withoutPrebuiltCache } from "../project/current";
import { openProject, type Project } from "../project/project";
import { silentReporter, stderrReporter } from "../project/report";
import { activeBindings, isInternal, removeBindings, type Binding } from "../runtime/registry";
import { session } from "../runtime/session";
import { beginEntry, finishLoading, installEntry } from "../startup/install";
import { unwoven } from "../startup/missed-files";
import { startProject } from "../startup/start-project";
import { optionsForBundler } from "./source";

let current: (() => Project) | undefined;
/** The project that the session was started for, until its aspects begin to load. */
let waiting: Project | undefined;
let isStarted = false;
/** The advice that each aspect file gave when it last ran. */
const adviceByFile = new Map<string, readonly Binding[]>();

function start(configPath: string): Project {
  // What reading the aspects finds, the plugin has reported.
  current ??= keptCurrent(() =>
    openProject(withoutPrebuiltCache(readConfig(configPath)), silentReporter),
  );
  const project = current();
  // The loader may be on as well, for what `require` loads. Its copy of the aspects has to give
  // way.
  if (!isStarted) removeBindings(activeBindings().filter(({ rank }) => rank !== undefined));
  startProject(project, stderrReporter(project.config).warn);
  isStarted = true;
  return project;
}

export function beginTestFile(configPath: string): void {
  if (!isStarted) waiting = start(configPath);
  // Without isolation, the doubles of the file before would still be in force.
  const stubs = require.cache[require.resolve("../mock/stubs")];
  (stubs?.exports as typeof import("../mock/stubs") | undefined)?.clean();
}

/** Gives the function that takes the exports of each aspect file in turn. */
export function beginAspects(configPath: string): (index: number, exports: object) => void {
  const { entries } = (waiting ?? start(configPath)).catalogue;
  waiting = undefined;
  let before = activeBindings();

  function moveOnTo(index: number): void {
    const entry = entries[index];
    before = activeBindings();
    if (entry) beginEntry(entry);
    else finishLoading();
  }

  /** A file that Node keeps loaded gives nothing the second time, and keeps what it gave. */
  function replaceAdviceOf(file: string): void {
    const added = activeBindings().filter((one) => !before.includes(one) && !isInternal(one));
    if (added.length === 0) return;
    removeBindings(adviceByFile.get(file) ?? []);
    adviceByFile.set(file, added);
  }

  moveOnTo(0);
  return (index, exports) => {
    const entry = entries[index];
    if (!entry) return;
    installEntry(entry, exports);
    replaceAdviceOf(entry[0].file);
    moveOnTo(index + 1);
  };
}

const reported = new Set<string>();

/** A `require` under Vitest is Node's own, and goes round every plugin. */
export function reportMissedFiles(): void {
  if (!current) return;
  const { transformer } = current();
  const required = Object.keys(require.cache).filter((path) => !reported.has(path));
  required.forEach((path) => reported.add(path));
  const missed = unwoven(required, transformer, (path, text) =>
    transformer.transform(path, text, { ...optionsForBundler(path), onlyIfWoven: true }),
  );
  if (missed.length === 0) return;
  session.warn(
    `no advice ran in ${missed.join(", ")}, which require() loaded without Vitest. Add ` +
      'execArgv: ["--import", "weft-aop/loader"] under "test" in its configuration.',
  );
}
