// Processes that a test talks to while they run: a program, and the commands that look at it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { emptyFolder, repository } from "./project.js";

export const program = (name) =>
  fs.readFileSync(path.join(repository, "test/programs/probes", name), "utf8");

export const jsonLines = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** Collects a stream's text. `until` resolves to the match, and rejects if the stream ends first. */
function listenTo(stream) {
  const heard = { text: "" };
  stream.setEncoding("utf8").on("data", (text) => (heard.text += text));
  heard.until = (pattern) =>
    new Promise((resolve, reject) => {
      const check = () => {
        const found = pattern.exec(heard.text);
        if (found) resolve(found);
        else if (stream.closed) reject(new Error(`No ${pattern} in:\n${heard.text.slice(-2000)}`));
        else return;
        stream.off("data", check).off("close", check);
      };
      stream.on("data", check).on("close", check);
      check();
    });
  return heard;
}

/** Processes with a TMPDIR of their own, so that they find only each other. */
export function processGroup(cwd) {
  const tmp = emptyFolder("t");
  const sockets = path.join(tmp, `weft-${process.getuid()}`);
  const started = [];

  function node(args, env) {
    const child = spawn(process.execPath, args, {
      cwd,
      env: { ...process.env, TMPDIR: tmp, ...env },
    });
    const [stdout, stderr] = [child.stdout, child.stderr].map(listenTo);
    const ended = once(child, "close").then(([code, signal]) => ({
      status: code ?? signal,
      stdout: stdout.text,
      stderr: stderr.text,
    }));
    started.push({ child, ended });
    return { child, pid: child.pid, stdout, stderr, ended };
  }

  return {
    tmp,
    sockets,
    app: (args, env) => node(["--import", "weft-aop/loader", ...args], env),
    weft: (...args) => node([path.join(repository, "bin/weft.js"), ...args.map(String)]),
    /** Talks to a process as the command would. `request` is text to send, or a value. */
    connect({ pid }, request) {
      const socket = net.connect(path.join(sockets, `${pid}.sock`)).on("error", () => {});
      socket.write(typeof request === "string" ? request : `${JSON.stringify(request)}\n`);
      return Object.assign(listenTo(socket), { socket });
    },
    async stopAll() {
      for (const { child } of started) child.kill("SIGKILL");
      await Promise.all(started.splice(0).map(({ ended }) => ended));
    },
  };
}

/** Repeats `work` until `promise` settles. A command does not say when it has attached. */
export async function repeatUntil(promise, work) {
  let isSettled = false;
  const settled = promise.finally(() => (isSettled = true));
  settled.catch(() => {});
  while (!isSettled) await work();
  return settled;
}
