/** The thread in which plugins are loaded and run. */
import { Console } from "node:console";
import { writeSync } from "node:fs";
import { Writable } from "node:stream";
import { pathToFileURL } from "node:url";
import { workerData } from "node:worker_threads";
import { messageOf, WeftError } from "../errors";
import type { LoadedPlugin } from "../weaver/plugins";
import type { Reply, Task, ThreadData } from "./plugin-thread";
import type { InstalledPlugin } from "./plugin-files";

const REMEDY = 'Fix it, or remove it from "plugins".';

const { root, plugins, port, replies } = workerData as ThreadData;

function reply(message: Reply): void {
  port.postMessage(message);
  Atomics.add(replies, 0, 1);
  Atomics.notify(replies, 0);
}

/**
 * A thread's usual output passes through the one that started it, which is waiting, and may then
 * exit.
 */
function outputTo(descriptor: number): Writable {
  return new Writable({
    write(chunk: Buffer, _, done) {
      writeSync(descriptor, chunk);
      done();
    },
  });
}

function isPlugin(value: unknown): value is object {
  if (typeof value === "function") return true;
  return typeof value === "object" && value !== null && "visitor" in value;
}

async function load({ name, path, options }: InstalledPlugin): Promise<LoadedPlugin> {
  let exported: { default?: unknown; __esModule?: boolean } | undefined;
  try {
    exported = ((await import(pathToFileURL(path).href)) as { default?: object }).default;
  } catch (error) {
    throw new WeftError(`cannot load the plugin "${name}": ${messageOf(error)}\n${REMEDY}`);
  }
  const plugin = exported?.__esModule ? exported.default : exported;
  if (isPlugin(plugin)) return { name, options, plugin };
  throw new WeftError(
    `"${name}" is not a Babel plugin. ` +
      "Make its default export, or module.exports, a function that returns { visitor }.",
  );
}

async function start(): Promise<(task: Task) => Promise<Reply>> {
  const { pluginPass } = require("../weaver/plugins") as typeof import("../weaver/plugins");
  const loaded: LoadedPlugin[] = [];
  for (const plugin of plugins) loaded.push(await load(plugin));
  const pass = pluginPass(loaded, root);
  return async ({ path, source }) => ({ changed: await pass(path, source) });
}

let started: ReturnType<typeof start> | undefined;
const stopped = (why: string): void =>
  reply({ failure: `a plugin ${why}\n${REMEDY}`, isBroken: true });

globalThis.console = new Console(outputTo(1), outputTo(2));
process.on("uncaughtException", (error) => stopped(`failed: ${messageOf(error)}`));
process.on("exit", () => stopped("ended the thread that it runs in."));
port.on("message", (task: Task) => {
  started ??= start();
  started.then((run) => run(task)).then(reply, (error) => reply({ failure: messageOf(error) }));
});
