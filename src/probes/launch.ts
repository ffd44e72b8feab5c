/** What `weft watch -- command` tells each Node process under it, and the probe that runs there. */
import * as fs from "node:fs";
import { codeOf, messageOf } from "../errors";
import { now } from "./clock";
import { isRunning } from "./is-running";
import { Outbox, type Channel } from "./outbox";
import { startProbe } from "./probe";
import type { ProbeRequest } from "./request";
import { Spool, stopPath } from "./spool";

const { existsSync, rmSync } = fs;

/** The value of `WEFT_PROBE`, as JSON. */
export interface Launch {
  readonly request: ProbeRequest;
  /** For the records. */
  readonly folder: string;
  /** The command's own process. */
  readonly reader: number;
  /** What is woven where there is no configuration. */
  readonly root: string;
  /** Absolute paths to weave besides. */
  readonly include: readonly string[];
}

const CHECK_MS = 100;

function isStillRead({ folder, reader }: Launch): boolean {
  if (isRunning(reader)) return !existsSync(stopPath(folder));
  // If it was killed, it could not clear up.
  rmSync(folder, { recursive: true, force: true });
  return false;
}

export function startLaunchedProbe(launch: Launch, warn: (message: string) => void): void {
  if (!isStillRead(launch)) return;
  const spool = new Spool(launch.folder, (error) => {
    stop();
    if (codeOf(error) === "ENOENT") return;
    warn(`process ${process.pid} is no longer watched: ${messageOf(error)}. Check TMPDIR.`);
  });
  let checkedAt = now();
  const channel: Channel = {
    hasRoom() {
      // A program that is busy runs no timers.
      if (now() - checkedAt > CHECK_MS) check();
      return spool.hasRoom();
    },
    write: (line) => spool.write(line),
  };
  const probe = startProbe(launch.request, new Outbox(channel));
  process.on("exit", probe.flush);

  function check(): void {
    checkedAt = now();
    if (!isStillRead(launch)) stop();
  }

  function stop(): void {
    checkedAt = Infinity;
    process.off("exit", probe.flush);
    probe.stop();
    spool.close();
  }
}
