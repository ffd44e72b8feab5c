/**
 * Start-up: read the configuration and the pointcuts, install the hooks, and only then run the
 * aspects.
 */
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Config } from "../config/config";
import { findConfig } from "../config/find";
import { readConfig } from "../config/read";
import { WeftError } from "../errors";
import type { Finding } from "../findings/finding";
import { openProject, type Project } from "../project/project";
import { sayWarning } from "../project/report";
import { session } from "../runtime/session";
import { loadAspects } from "../startup/load-aspects";
import { startProject } from "../startup/start-project";
import { fail, failIfStuck, loaderReporter, markHookThread, markIfWorker } from "./fail";
import { installHooks } from "./hooks";
import type { Launched } from "./launched";
import { hasSynchronousHooks, refuseUnfitRuntime } from "./node-version";

const RELATIVE_LOADER = /^(--import=)?(\.\.?\/(?:.*\/)?loader(?:\.m?js)?)$/;
const AS_IMPORT = /--import[= ]\S*loader(?:\.js)?(?!\S)/;
const AS_REQUIRE = /(?:-r|--require)[= ]\.\/loader(?!\S)/;
const AS_LOADER = /--(?:experimental-)?loader[= ](?:weft-aop\/|\.\/)loader(?!\S)/;

/** A child process inherits these, and may start in another folder. */
function makeInheritedPathsAbsolute(configPath: string): void {
  if (process.env.WEFT_CONFIG) process.env.WEFT_CONFIG = configPath;
  process.execArgv.forEach((argument, i, all) => {
    const [, flag = "", path] = RELATIVE_LOADER.exec(argument) ?? [];
    if (path !== undefined && (flag || all[i - 1] === "--import"))
      all[i] = flag + pathToFileURL(resolve(path)).href;
  });
}

function hasFlag(pattern: RegExp): boolean {
  return pattern.test(`${process.execArgv.join(" ")} ${process.env.NODE_OPTIONS ?? ""}`);
}

/**
 * Under `--loader` Weft would start in Node's hook thread, and the application would run without
 * advice.
 */
function refuseLoaderFlag(): void {
  if (!hasFlag(AS_LOADER) || hasFlag(AS_IMPORT)) return;
  markHookThread();
  throw new WeftError(
    "Weft was given to --loader, where it cannot weave. " +
      "Start the program with: node --import weft-aop/loader",
  );
}

/** Node does not wait for the `./loader` file there, so the program has started already. */
const GIVEN_TO_REQUIRE: Finding = {
  code: "loaded-early",
  message:
    "Weft was given to --require, where it starts after the program, which runs without advice",
  remedy: "Start the program with: node --import weft-aop/loader",
};

/** The usual start, by the flag and with an entry in scope, reads nothing for this. */
function findingsOnEntry(project: Project): Finding[] {
  const script = process.argv[1];
  const isPreloaded = hasFlag(AS_IMPORT);
  if (!isPreloaded && hasFlag(AS_REQUIRE)) return [GIVEN_TO_REQUIRE];
  if (!script || (isPreloaded && !project.transformer.scope.overlooks(script))) return [];
  const entry = require("../startup/entry") as typeof import("../startup/entry");
  return entry.findingsOnEntry(project, script, isPreloaded);
}

function startDebugging({ config, catalogue }: Project, debug: (message: string) => void): void {
  const { plan, modules } = catalogue;
  debug(
    `using ${config.path}, with ${plan.pointcuts.length} pointcuts from ${modules.length} aspect files`,
  );
  const { unmatchedAdvice } = require("./unmatched") as typeof import("./unmatched");
  process.on("exit", () => unmatchedAdvice().forEach((line) => debug(line)));
}

function launchedBy(variable: string): Launched | undefined {
  return (require("./launched") as typeof import("./launched")).launchedBy(variable);
}

const supervisors = (): typeof import("./supervisors") =>
  require("./supervisors") as typeof import("./supervisors");

function configOfProgram(): Config {
  const { pm2_env: pm2, WATCH_REPORT_DEPENDENCIES: isWatched } = process.env;
  const script = pm2 ? supervisors().adoptPm2Settings(pm2) : undefined;
  const path = findConfig(script ?? process.argv[1]);
  return isWatched ? supervisors().readWatchedConfig(path) : readConfig(path);
}

function allowAttaching(config: Config): void {
  const listener = require("../probes/listen") as typeof import("../probes/listen");
  listener.allowAttaching(config, sayWarning);
}

/** `preloaded` are the CommonJS files that were loaded before any of Weft's. */
export async function start(preloaded: readonly string[]): Promise<void> {
  if (session.started) return;
  try {
    refuseUnfitRuntime();
    refuseLoaderFlag();
    const { WEFT_PROBE } = process.env;
    const launched = WEFT_PROBE ? launchedBy(WEFT_PROBE) : undefined;
    if (WEFT_PROBE && !launched) return;
    const config = launched?.config ?? configOfProgram();
    const unwritableSaid = new Int32Array(new SharedArrayBuffer(4));
    const reporter = loaderReporter(config, unwritableSaid);
    const project = openProject(config, reporter);
    makeInheritedPathsAbsolute(config.path);
    for (const finding of findingsOnEntry(project)) reporter.warn(finding);

    startProject(project, reporter.warn);
    if (!hasSynchronousHooks) markIfWorker();
    installHooks(project.transformer, reporter, unwritableSaid, new Set(preloaded));
    launched?.startProbe();
    await failIfStuck(loadAspects(project.catalogue), () => session.loading);
    if (config.attach) allowAttaching(config);
    if (reporter.debug) startDebugging(project, reporter.debug);
  } catch (error) {
    fail(error);
  }
}
