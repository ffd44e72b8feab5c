/** `--pid`: records from a process that is already running. */
import type { Socket } from "node:net";
import { displayPath, readConfig } from "../../config/read";
import { WeftError } from "../../errors";
import { count } from "../../plural";
import type { ProbeRecord } from "../../probes/records";
import type { ProbeRequest } from "../../probes/request";
import { say } from "../../project/report";
import { note } from "../terminal";
import { connectTo } from "./processes";
import { recordParser, type Source } from "./source";

/** For the last records, from a program that may be busy or stopped. */
const PATIENCE_MS = 2000;

/** Throws, unless a module that has yet to load will bring an open join point. */
function checkUnloaded({ pointcut }: ProbeRequest, pid: number, config: string): void {
  const { reachOf } = require("./reach") as typeof import("./reach");
  const reach = reachOf(pointcut, () => readConfig(config));
  const toOpen =
    `Add ${JSON.stringify(pointcut)} to "open" in ${displayPath(config)}, ` +
    "and start the program again.";
  if (reach && reach.open > 0) {
    return say(
      `waiting for process ${pid} to load a module with such a join point. If "open" has been ` +
        "changed since it started, start it again.",
    );
  }
  const cause = `The pointcut reaches no open join point in process ${pid}.`;
  if (reach?.joinPoints !== 0) throw new WeftError(`${cause} ${toOpen}`);
  const lines = [`${cause} Nor does anything in the source match.`, ...reach.hints];
  throw new WeftError([...lines, `If it is right as it is: ${toOpen}`].join("\n"));
}

async function* textsOf(socket: Socket): AsyncGenerator<string> {
  try {
    yield* socket;
  } catch {
    // A process that is killed resets the connection, which is an end like any other.
  }
}

export async function attach(pid: number, request: ProbeRequest): Promise<Source> {
  const socket = await connectTo(pid, request);
  let config = "";
  let isAttached = false;
  let isStopped = false;
  let isComplete = false;

  function handle(record: ProbeRecord): void {
    if (record.type === "refused") throw new WeftError(record.message);
    if (record.type === "process") config = record.config;
    if (record.type === "ended") isComplete = true;
    if (record.type !== "attached") return;
    isAttached = true;
    if (record.joinPoints === 0) return checkUnloaded(request, pid, config);
    const reach = count(record.joinPoints, "open join point");
    note(() => [`Attached to ${reach} in process ${pid}. Ctrl-C detaches.`]);
  }

  async function* records(): AsyncGenerator<ProbeRecord[]> {
    const parse = recordParser();
    for await (const text of textsOf(socket)) {
      const batch = parse(text);
      batch.forEach(handle);
      yield batch;
    }
  }

  function stop(): void {
    if (isStopped) return;
    isStopped = true;
    socket.end();
    // What is unread here says that the wait is for this command's own reader.
    const giveUp = (): void => void (socket.readableLength === 0 && socket.destroy());
    setInterval(giveUp, PATIENCE_MS).unref();
  }

  function finish(): Promise<number> {
    if (!isAttached) say(`process ${pid} did not answer. It may be busy or stopped.`);
    else if (!isComplete && isStopped)
      say(`process ${pid} is busy, so its last calls are missing.`);
    else if (!isComplete) say(`process ${pid} has ended, and its last calls may be missing.`);
    else if (!isStopped) note(() => [`Process ${pid} has ended.`]);
    return Promise.resolve(isAttached ? 0 : 1);
  }

  process.once("SIGINT", stop).once("SIGTERM", stop).once("SIGHUP", stop);
  return { records: records(), stop, finish };
}
