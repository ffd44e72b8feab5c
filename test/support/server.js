// Starts an example server with the loader, on a free port of the loopback interface.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { repository } from "./project.js";

/** Resolves when the process has printed something that matches `ready`. */
export async function startProcess(file, args, ready, options) {
  const child = spawn(file, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  const output = { stdout: "", stderr: "" };
  const closed = once(child, "close");
  for (const stream of ["stdout", "stderr"])
    child[stream].setEncoding("utf8").on("data", (text) => (output[stream] += text));
  const match = await new Promise((resolve, reject) => {
    child.stdout.on("data", () => ready.test(output.stdout) && resolve(ready.exec(output.stdout)));
    closed.then(
      () =>
        reject(new Error(`${file} ended before it was ready:\n${output.stdout}${output.stderr}`)),
      reject,
    );
  });
  return {
    match,
    output,
    async stop() {
      child.kill();
      await closed;
    },
  };
}

/** `entry` prints its address. */
export async function startServer(entry, env, cwd = repository) {
  const server = await startProcess(
    process.execPath,
    ["--import", "weft-aop/loader", entry],
    /(http:\/\/127\.0\.0\.1:\d+)\n/,
    {
      cwd,
      env: { ...process.env, PORT: "0", ...env },
    },
  );
  return {
    ...server,
    /** A GET, or a POST of `body` as JSON. */
    async request(path, { body, user } = {}) {
      const response = await fetch(server.match[1] + path, {
        method: body ? "POST" : "GET",
        headers: {
          ...(body && { "content-type": "application/json" }),
          ...(user && { "x-user": user }),
        },
        body: body && JSON.stringify(body),
      });
      return { status: response.status, headers: response.headers, body: await response.json() };
    },
  };
}
