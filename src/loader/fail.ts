import type { Config } from "../config/config";
import { WeftError } from "../errors";
import { say, sayWarning, stderrReporter, type Reporter } from "../project/report";

const exit = process.exit.bind(process);
const IN_WORKER = "weft-aop:inWorker";
let isHookThread = false;

const threads = (): typeof import("node:worker_threads") =>
  require("node:worker_threads") as typeof import("node:worker_threads");

/** Exiting from the thread that runs module hooks ends the thread that it serves. */
export function markHookThread(): void {
  isHookThread = true;
}

/** Call it before a hook thread starts, which could not tell otherwise that it serves a Worker. */
export function markIfWorker(): void {
  if (!threads().isMainThread) threads().setEnvironmentData(IN_WORKER, true);
}

function servesMainThread(): boolean {
  return isHookThread ? !threads().getEnvironmentData(IN_WORKER) : threads().isMainThread;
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

const PATIENCE_MS = 10_000;

/**
 * Waits for the aspects. With nothing left to do Node would end without a word, and with a timer or
 * a socket open it would wait for ever. `current` names the file that is loading.
 */
export async function failIfStuck(
  loading: Promise<void>,
  current: () => string | undefined,
): Promise<void> {
  const remedy = "Look at its top-level await, and those of the modules that it imports.";
  let isIdle = false;
  const onIdle = (): void => void (isIdle = true);
  const onExit = (): void => {
    if (!isIdle) return;
    say(
      `${current()}: this aspect never finished loading, so the program did not start. ${remedy}`,
    );
    process.exitCode ||= 1;
  };
  const timer = setTimeout(() => {
    sayWarning(`${current()}: the program is still waiting for this aspect to load. ${remedy}`);
  }, PATIENCE_MS).unref();
  process.on("beforeExit", onIdle).on("exit", onExit);
  try {
    await loading;
  } finally {
    clearTimeout(timer);
    process.off("beforeExit", onIdle).off("exit", onExit);
  }
}

const refused = new WeakSet<WeftError>();

export function fail(error: unknown): never {
  if (!(error instanceof WeftError)) throw error;
  // In a Worker the error is thrown on, and may come here again.
  if (refused.has(error)) throw error;
  refused.add(error);
  say(error.message);
  if (servesMainThread()) exit(1);
  // A Worker can only end itself. An uncaught error is what reaches the thread that started it.
  error.stack = `${error.name}: ${error.message}`;
  process.nextTick(() => {
    throw error;
  });
  throw error;
}
