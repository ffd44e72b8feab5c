/** What the main thread and the thread of the asynchronous hooks have to tell each other. */
import type { MessagePort } from "node:worker_threads";

export type Message =
  /** To the main thread: compiled code is on its way. Back: source maps are on. */
  | { readonly is: "compiled" }
  /** The sender has loaded this ES module in TypeScript: by `import`, or as CommonJS. */
  | { readonly is: "module"; readonly path: string };

/** How long the hooks wait for a main thread that may be blocked, waiting for them. */
const PATIENCE_MS = 1000;

export class OtherThread {
  private readonly modules = new Set<string>();

  constructor(
    private readonly port: MessagePort,
    private onCompiled: () => void = () => {},
  ) {
    port.on("message", (message: Message) => this.receive(message));
    port.unref();
  }

  private receive(message: Message): void {
    if (message.is === "module") this.modules.add(message.path);
    else this.onCompiled();
  }

  tell(message: Message): void {
    this.port.postMessage(message);
  }

  /** Whether it has loaded the module. This thread may not have been idle since. */
  hasLoaded(path: string): boolean {
    // Loading this takes milliseconds, and newer versions of Node have no hook thread.
    const { receiveMessageOnPort } =
      require("node:worker_threads") as typeof import("node:worker_threads");
    let waiting: { message: Message } | undefined;
    while ((waiting = receiveMessageOnPort(this.port))) this.receive(waiting.message);
    return this.modules.has(path);
  }

  /** Node keeps a module's source map only if maps are on by the time that it gets the module. */
  announceCompiledCode(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, PATIENCE_MS);
      this.onCompiled = () => {
        clearTimeout(timer);
        resolve();
      };
      this.tell({ is: "compiled" });
    });
  }
}
