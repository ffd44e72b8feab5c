import type { Config } from "../config/config";
import { WeftError } from "../errors";
import { say, stderrReporter, type Reporter } from "../project/report";

const exit = process.exit.bind(process);
let isHookThread = false;

/**
 * Exiting from the thread that runs module hooks ends the whole process, unlike exiting from a
 * Worker.
 */
export function markHookThread(): void {
  isHookThread = true;
}

/**
 * Ends the program. Throwing would not do: a `catch` around an import could let it go on without
 * its access checks.
 */
export function failClosed<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    return fail(error);
  }
}

/** The loader's reporter, in whichever thread. Under `strict` a finding ends the program. */
export function loaderReporter(config: Config, unwritableSaid: Int32Array): Reporter {
  const reporter = stderrReporter(config, unwritableSaid);
  return { ...reporter, warn: (finding) => failClosed(() => reporter.warn(finding)) };
}

const refused = new WeakSet<WeftError>();

export function fail(error: unknown): never {
  if (!(error instanceof WeftError)) throw error;
  // In a Worker the error is thrown on, and may come here again.
  if (refused.has(error)) throw error;
  refused.add(error);
  say(error.message);
  if (
    isHookThread ||
    (require("node:worker_threads") as typeof import("node:worker_threads")).isMainThread
  )
    exit(1);
  // A Worker can only end itself. An uncaught error is what reaches the thread that started it.
  error.stack = `${error.name}: ${error.message}`;
  process.nextTick(() => {
    throw error;
  });
  throw error;
}
