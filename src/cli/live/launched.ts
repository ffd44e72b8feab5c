/** `-- command`: starts it, and gives the records of every Node process under it. */
import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { constants, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { configForProbe } from "../../config/for-probe";
import { displayPath } from "../../config/read";
import { codeOf, messageOf, WeftError } from "../../errors";
import { count } from "../../plural";
import { parsePointcut } from "../../pointcut/parse";
import { nodesOf } from "../../pointcut/tree";
import type { Launch } from "../../probes/launch";
import type { ProbeRecord } from "../../probes/records";
import type { ProbeRequest } from "../../probes/request";
import { stopPath } from "../../probes/spool";
import { say } from "../../project/report";
import { isFile } from "../../source/locate";
import { note } from "../terminal";
import type { LiveOptions } from "./options";
import type { Source } from "./source";
import { SpoolReader } from "./spool-reader";

const POLL_MS = 40;
/** For a process to notice that it is to stop, and send what it holds. */
const LAST_RECORDS_MS = 500;
const OWN_PACKAGE = resolve(__dirname, "../../..");

/** The project's aspects import its own copy of Weft, and the loader has to be that one's. */
function loaderUrl(): string {
  let packageFolder = OWN_PACKAGE;
  try {
    packageFolder = dirname(createRequire(resolve("x")).resolve("weft-aop/package.json"));
  } catch {
    // The project has none.
  }
  if (existsSync(join(packageFolder, "dist/probes")))
    return pathToFileURL(join(packageFolder, "bin/loader.js")).href;
  throw new WeftError(
    `${displayPath(packageFolder)}: this copy of Weft is too old to be watched. Update it.`,
  );
}

function packageRootOf(folder: string): string | undefined {
  if (existsSync(join(folder, "package.json"))) return folder;
  return dirname(folder) === folder ? undefined : packageRootOf(dirname(folder));
}

function environmentFor(launch: Launch, loader: string): NodeJS.ProcessEnv {
  return {
    ...process.env,
    NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ""} --import=${loader}`.trim(),
    WEFT_PROBE: JSON.stringify(launch),
  };
}

function makeFolder(): string {
  try {
    const folder = mkdtempSync(join(resolve(tmpdir()), "weft-records-"));
    process.on("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
    return folder;
  } catch (error) {
    throw new WeftError(`${messageOf(error)}. Set TMPDIR to a folder that can be written.`);
  }
}

async function start(
  [file = "", ...args]: string[],
  env: NodeJS.ProcessEnv,
): Promise<ChildProcess> {
  // On Windows `npm` is a batch file.
  const shell = process.platform === "win32" && !/(?:^node|\.exe)$/i.test(file);
  const child = spawn(file, args, { stdio: "inherit", env, shell });
  try {
    await once(child, "spawn");
  } catch (error) {
    const cause = codeOf(error) === "ENOENT" ? "there is no such command" : messageOf(error);
    throw new WeftError(`Cannot start "${file}": ${cause}. Write, for example: -- node app.js`);
  }
  for (const signal of ["SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  // A terminal sends Ctrl-C to both, and a second one makes many programs quit at once.
  process.on("SIGINT", () => process.stdin.isTTY || process.stderr.isTTY || child.kill("SIGINT"));
  return child;
}

/** Otherwise each process would fail, with a message about a configuration that may not exist. */
function checkNames(launch: Launch, script: string | undefined): void {
  const { pointcut } = launch.request;
  if (!nodesOf(parsePointcut(pointcut)).some(({ type }) => type === "reference")) return;
  const { resolvedIn } = require("./reach") as typeof import("./reach");
  resolvedIn({ ...configForProbe(launch, script), open: [] }, pointcut);
}

function explainSilence(launch: Launch, script: string | undefined): void {
  const { reachOf } = require("./reach") as typeof import("./reach");
  const { pointcut, errors, slowerThan } = launch.request;
  const reach = reachOf(pointcut, () => configForProbe(launch, script));
  if (!reach) return;
  if (reach.joinPoints === 0) return say(["no join point matches.", ...reach.hints].join("\n"));
  const matches = `the pointcut matches ${count(reach.joinPoints, "join point")}`;
  if (errors || slowerThan) return note(() => [`No call was shown, though ${matches}.`]);
  say(
    `${matches}, but no call was seen. Either there was none, or the code was loaded by a tool ` +
      "that goes round Node's loader, as Jest and Vitest do.",
  );
}

export async function launch(
  command: string[],
  request: ProbeRequest,
  options: LiveOptions,
): Promise<Source> {
  const loader = loaderUrl();
  const settings: Launch = {
    request,
    folder: makeFolder(),
    reader: process.pid,
    root: realpathSync(packageRootOf(process.cwd()) ?? "."),
    include: (options.include ?? []).map((path) => resolve(path)),
  };
  if (options.config !== undefined) process.env.WEFT_CONFIG = resolve(options.config);
  checkNames(settings, command.find(isFile));
  const child = await start(command, environmentFor(settings, loader));
  let hasExited = false;
  let stoppedAt = Infinity;
  const status = new Promise<number>((resolve) =>
    child.on("exit", (code, signal) => {
      hasExited = true;
      resolve(signal ? 128 + constants.signals[signal] : (code ?? 0));
    }),
  );

  async function* records(): AsyncGenerator<ProbeRecord[]> {
    const reader = new SpoolReader(settings.folder);
    for (;;) {
      const isOver = hasExited || performance.now() - stoppedAt > LAST_RECORDS_MS;
      const batch = reader.read();
      if (batch) yield batch;
      else if (isOver) return;
      await (batch ? nextTurn() : sleep(POLL_MS));
    }
  }

  function stop(): void {
    if (stoppedAt !== Infinity) return;
    stoppedAt = performance.now();
    writeFileSync(stopPath(settings.folder), "");
  }

  // A process that outlives the command would otherwise be read for ever.
  void status.then(stop);
  return {
    records: records(),
    stop,
    async finish(shown) {
      if (!hasExited) note(() => [`weft ${request.probe} has stopped. The command goes on.`]);
      else if (shown === 0 && (await status) < 128) explainSilence(settings, command.find(isFile));
      return status;
    },
  };
}
