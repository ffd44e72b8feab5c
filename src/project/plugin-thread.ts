/**
 * Plugins run in a thread of their own, which this one waits for. That lets a synchronous hook
 * import an ES module, and keeps what a plugin imports apart from the application's woven copies.
 */
import { join } from "node:path";
import {
  MessageChannel,
  receiveMessageOnPort,
  Worker,
  type MessagePort,
} from "node:worker_threads";
import { WeftError } from "../errors";
import type { Changed } from "../weaver/plugins";
import type { WeaveInput } from "../weaver/weave";
import type { InstalledPlugin } from "./plugin-files";

export interface PluginSetup {
  readonly root: string;
  readonly plugins: readonly InstalledPlugin[];
  readonly tools: object;
}

export interface ThreadData extends PluginSetup {
  readonly port: MessagePort;
  /** Counts the replies that have been sent. */
  readonly replies: Int32Array;
}

export interface Task {
  readonly path: string;
  readonly source: WeaveInput;
}

export interface Reply {
  readonly changed?: Changed;
  readonly failure?: string;
  /** The thread can take no more files. */
  readonly isBroken?: boolean;
}

/** A thread that dies, for want of memory say, cannot tell one that is blocked. */
const PATIENCE_SECONDS = 120;

function timedOut({ source }: Task): Reply {
  const failure =
    `${source.file}: the plugins did not finish in ${PATIENCE_SECONDS} seconds. ` +
    'Fix the one that hangs, or add the file to "excludePaths".';
  return { failure, isBroken: true };
}

class PluginThread {
  private readonly channel = new MessageChannel();
  private readonly replies = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker;
  private received = 0;

  constructor(setup: PluginSetup) {
    const workerData: ThreadData = { ...setup, port: this.channel.port2, replies: this.replies };
    // Either of these would start the loader in the thread too.
    const env = { ...process.env, NODE_OPTIONS: "" };
    const execArgv: string[] = [];
    this.worker = new Worker(join(__dirname, "plugin-worker.js"), {
      workerData,
      transferList: [this.channel.port2],
      env,
      execArgv,
    });
    this.worker.unref();
  }

  run(task: Task): Changed | undefined {
    this.channel.port1.postMessage(task);
    Atomics.wait(this.replies, 0, this.received++, PATIENCE_SECONDS * 1000);
    const reply = receiveMessageOnPort(this.channel.port1)?.message as Reply | undefined;
    const { changed, failure, isBroken } = reply ?? timedOut(task);
    if (failure === undefined) return changed;
    if (isBroken) this.stop();
    throw new WeftError(failure);
  }

  stop(): void {
    current = undefined;
    void this.worker.terminate();
  }
}

let current: { readonly key: string; readonly thread: PluginThread } | undefined;

/** One thread serves all files, until a plugin changes between two builds of one process. */
export function threadFor(setup: PluginSetup): PluginThread {
  const key = JSON.stringify(setup);
  if (current?.key !== key) current?.thread.stop();
  current ??= { key, thread: new PluginThread(setup) };
  return current.thread;
}
