/** The processes that allow attaching. */
import { once } from "node:events";
import { rmSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { displayPath } from "../../config/read";
import { codeOf, messageOf, WeftError } from "../../errors";
import { isRunning } from "../../probes/is-running";
import type { ProcessRecord } from "../../probes/records";
import type { ProbeKind, Request } from "../../probes/request";
import { hasSocketFolder, pidsWithSockets, socketPathOf } from "../../probes/socket-folder";
import { bold, columns, dim, print, printable } from "../terminal";
import { recordParser } from "./source";

const PATIENCE_MS = 2000;
const HOW_TO_ALLOW =
  'A process allows it if its aop.config.json has "attach": true, it was started with the ' +
  "loader, and it has the same user and TMPDIR as this command.";

/** Undefined if nothing listens there. */
async function send(pid: number, request: Request): Promise<Socket | undefined> {
  if (!hasSocketFolder()) return undefined;
  const path = socketPathOf(pid);
  const socket = connect(path).setEncoding("utf8");
  try {
    await once(socket, "connect");
  } catch (error) {
    if (codeOf(error) !== "ECONNREFUSED" && codeOf(error) !== "ENOENT")
      throw new WeftError(`Cannot attach to process ${pid}: ${messageOf(error)}. Try again.`);
    if (!isRunning(pid)) rmSync(path, { force: true });
    return undefined;
  }
  // Whoever reads the socket learns of an error by its end.
  socket.on("error", () => {}).write(`${JSON.stringify(request)}\n`);
  return socket;
}

export async function connectTo(pid: number, request: Request): Promise<Socket> {
  const socket = await send(pid, request);
  if (socket) return socket;
  const others = `Leave out --pid to list the processes that allow attaching.`;
  if (!isRunning(pid)) throw new WeftError(`There is no process ${pid}. ${others}`);
  throw new WeftError(`Process ${pid} does not allow attaching. ${HOW_TO_ALLOW}\n${others}`);
}

/** A process that is too busy to answer has only its id. */
type Listed = Pick<ProcessRecord, "pid"> & Partial<Omit<ProcessRecord, "type">>;

async function describe(pid: number): Promise<Listed[]> {
  const socket = await send(pid, { probe: "describe" });
  if (!socket) return [];
  const parse = recordParser();
  let listed: Listed = { pid };
  socket.setTimeout(PATIENCE_MS, () => socket.destroy());
  socket.on("data", (text: string) => {
    const found = parse(text).find((record) => record.type === "process");
    if (found) listed = { pid, script: found.script, config: found.config, open: found.open };
  });
  await new Promise((resolve) => socket.on("close", resolve));
  return [listed];
}

function rowOf({ pid, script, open }: Listed): string[] {
  if (script === undefined || open === undefined) return [String(pid), dim("(no answer)"), ""];
  const opened = printable(open.join(", ")) || dim("(only what its aspects advise)");
  return [String(pid), printable(displayPath(script)), opened];
}

export async function listProcesses(kind: ProbeKind, asJson: boolean): Promise<void> {
  const processes = (await Promise.all(pidsWithSockets().map(describe))).flat();
  if (asJson) return print(processes.map((listed) => JSON.stringify(listed)));
  const [first] = processes;
  if (!first) {
    return print([
      `No process allows attaching. ${HOW_TO_ALLOW}`,
      `Any program can be started instead: weft ${kind} '<pointcut>' -- node app.js`,
    ]);
  }
  print([
    ...columns([["PID", "SCRIPT", "OPEN"].map(bold), ...processes.map(rowOf)]),
    "",
    `Attach with: weft ${kind} '<pointcut>' --pid ${first.pid}`,
  ]);
}
