// Runs a command as a terminal does: in a shell, with both of its streams in one.
import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";

const PATIENCE_MS = 30_000;

const ENVIRONMENT = {
  ...process.env,
  PATH: path.dirname(process.execPath) + path.delimiter + process.env.PATH,
  PORT: "0",
  NO_COLOR: "1",
  FORCE_COLOR: undefined,
  no_proxy: "127.0.0.1",
  // The reporter that Node chooses on a terminal.
  NODE_OPTIONS: "--test-reporter=spec",
};

/** `npx` must never fetch a package, and `curl` shows its progress when it writes to a pipe. */
const PRELUDE = `
  exec 2>&1
  npx() { command npx --offline --no -- "$@"; }
  curl() { command curl --silent --show-error "$@"; }
`;

export function type(command, cwd) {
  // A process group of its own lets `interrupt` reach all that the command starts.
  const shell = spawn("bash", ["-c", PRELUDE + command], {
    cwd,
    env: ENVIRONMENT,
    stdio: ["ignore", "pipe", "inherit"],
    detached: true,
  });
  let unread = "";
  let hasEnded = false;
  shell.stdout.setEncoding("utf8").on("data", (text) => (unread += text));
  const ended = once(shell, "close").then(() => (hasEnded = true));

  return {
    /** What it has printed since the last read, once that `isComplete` or no more is coming. */
    async read(isComplete = () => false) {
      let isLate = false;
      let timer;
      const late = new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE_MS)));
      late.then(() => (isLate = true));
      while (!hasEnded && !isLate && !isComplete(unread))
        await Promise.race([once(shell.stdout, "data"), ended, late]);
      clearTimeout(timer);

      const text = unread;
      unread = "";
      return text;
    },
    /** Ctrl-C. */
    async interrupt() {
      if (!hasEnded) process.kill(-shell.pid, "SIGINT");
      await ended;
    },
  };
}
