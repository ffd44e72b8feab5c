/** What `"attach": true` does. */
import { chmodSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { isMainThread } from "node:worker_threads";
import { messageOf } from "../errors";
import { Client } from "./client";
import { unobserved } from "./observe";
import type { ProcessRecord } from "./records";
import { makeSocketFolder, socketPathOf } from "./socket-folder";

/** Each costs a queue, and time at every call that it watches. */
const MAX_CLIENTS = 8;
const FULL = `${MAX_CLIENTS} commands are attached already. End one of them.`;

interface Settings {
  /** Of the configuration. */
  readonly path: string;
  readonly open: readonly string[];
}

function listen({ path: config, open }: Settings, onError: (error: unknown) => void): void {
  const { pid, argv } = process;
  const identity: ProcessRecord = { type: "process", pid, script: argv[1] ?? "", config, open };
  const clients = new Set<Client>();
  const server = createServer({ allowHalfOpen: true }, (socket) =>
    unobserved(() => {
      const isFull = clients.size >= MAX_CLIENTS;
      const client = new Client(socket, identity, isFull ? FULL : undefined);
      if (isFull) return;
      clients.add(client);
      socket.on("close", () => clients.delete(client));
    }),
  );

  const path = socketPathOf(pid);
  makeSocketFolder();
  // A process that had this id may have been killed.
  rmSync(path, { force: true });
  // Without `exclusive`, a worker of a cluster would ask its primary to listen.
  server.on("error", onError).listen({ path, exclusive: true }).unref();
  if (server.listening) chmodSync(path, 0o600);
  process.on("exit", () => {
    for (const client of clients) client.end();
    unobserved(() => rmSync(path, { force: true }));
  });
}

/** A program that cannot be attached to still runs. */
export function allowAttaching(settings: Settings, warn: (message: string) => void): void {
  if (!isMainThread) return;
  const onError = (error: unknown): void =>
    warn(`"attach" is on, but no command can attach. ${messageOf(error)}`);
  try {
    listen(settings, onError);
  } catch (error) {
    onError(error);
  }
}
