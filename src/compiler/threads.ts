/** Spreads a build over threads, once it has proved long enough to repay starting them. */
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { WeftError } from "../errors";
import type { TransformerData } from "../project/transformer";
import { fileBuilder, UnwritableCache, type Built } from "./file-builder";
import { takePaths } from "./queue";

export interface WorkerData {
  readonly data: TransformerData;
  readonly paths: readonly string[];
  /** The index of the first path that no thread has taken. */
  readonly next: Int32Array;
}

export interface WorkerMessage {
  readonly index: number;
  readonly built: Built;
}

type Outcome = Built | WeftError;

/** Before this, the pace says more about loading Babel than about the tree. */
const TRIAL_MS = 1000;
/** A worker has to load Babel and warm it up, so it needs this much work to gain. */
const MS_PER_THREAD = 1500;
const MAX_THREADS = 8;
const YIELD_EVERY_MS = 20;
/**
 * No deeper than the main thread's stack, or source that is too deep would pass or fail by which
 * thread took it.
 */
const STACK_SIZE_MB = 1;

/**
 * How many threads, the main one included, suit a build that has taken `elapsed` ms over `done` of
 * `total` files.
 */
export function threadsFor(
  elapsed: number,
  done: number,
  total: number,
  cores = availableParallelism(),
): number {
  if (elapsed < TRIAL_MS) return 1;
  const remaining = (elapsed / done) * (total - done);
  const worthwhile = Math.floor(remaining / MS_PER_THREAD);
  return Math.max(1, Math.min(cores, MAX_THREADS, total - done, worthwhile));
}

/**
 * Gives an outcome for each path, in their order. `threads` overrides the choice; `onDone` gets the
 * count so far.
 */
export async function buildFiles(
  data: TransformerData,
  paths: readonly string[],
  threads: number | undefined,
  onDone: (done: number) => void,
): Promise<Outcome[]> {
  const next = new Int32Array(new SharedArrayBuffer(4));
  const outcomes = new Map<number, Outcome>();
  const exits: Promise<unknown>[] = [];
  const buildFile = fileBuilder(data);
  let reported = 0;

  function report(): void {
    if (reported === outcomes.size) return;
    reported = outcomes.size;
    onDone(reported);
  }

  function startWorker(): void {
    const workerData: WorkerData = { data, paths, next };
    // Inherited options could preload the loader, and with it the aspects.
    const worker = new Worker(join(__dirname, "worker.js"), {
      workerData,
      execArgv: [],
      env: { ...process.env, NODE_OPTIONS: "" },
      resourceLimits: { stackSizeMb: STACK_SIZE_MB },
    });
    worker.on("message", ({ index, built }: WorkerMessage) => outcomes.set(index, built));
    // What a failed worker leaves undone falls to the main thread.
    worker.on("error", () => {});
    exits.push(new Promise((resolve) => worker.on("exit", resolve)));
  }

  function buildHere(index: number, path: string): Outcome {
    let outcome: Outcome;
    try {
      outcome = buildFile(path);
    } catch (error) {
      if (!(error instanceof WeftError) || error instanceof UnwritableCache) throw error;
      outcome = error;
    }
    outcomes.set(index, outcome);
    report();
    return outcome;
  }

  try {
    const start = performance.now();
    let wanted = Math.min(threads ?? 1, paths.length);
    let yielded = start;
    for (const [index, path] of takePaths(paths, next)) {
      while (exits.length + 1 < wanted) startWorker();
      buildHere(index, path);
      const now = performance.now();
      if (threads === undefined && exits.length === 0)
        wanted = threadsFor(now - start, index + 1, paths.length);
      if (now - yielded > YIELD_EVERY_MS) yielded = await setImmediate(now);
    }
    await Promise.all(exits);
    const all = paths.map((path, index) => outcomes.get(index) ?? buildHere(index, path));
    report();
    return all;
  } finally {
    // After a failure the workers finish their files, which leaves no half-written ones behind.
    Atomics.store(next, 0, paths.length);
    await Promise.all(exits);
  }
}
