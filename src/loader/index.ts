/**
 * Start-up: read the configuration and the pointcuts, install the hooks, and only then run the
 * aspects.
 */
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { findConfig } from "../config/find";
import { readConfig } from "../config/read";
import { WeftError } from "../errors";
import { openProject } from "../project/project";
import { session } from "../runtime/session";
import { fail, loaderReporter, markHookThread } from "./fail";
import { installHooks } from "./hooks";
import { loadAspects, prepareForLiveChanges, startSession } from "../startup/load-aspects";
import { isSupported } from "./node-version";

/** A child process inherits these, and may start in another folder. */
function makeInheritedPathsAbsolute(configPath: string): void {
  if (process.env.WEFT_CONFIG) process.env.WEFT_CONFIG = configPath;
  process.execArgv.forEach((argument, i, all) => {
    const found = /^(--import=)?(\.\.?\/(?:.*\/)?loader(?:\.m?js)?)$/.exec(argument);
    if (found && (found[1] || all[i - 1] === "--import"))
      all[i] = (found[1] ?? "") + pathToFileURL(resolve(found[2]!)).href;
  });
}

/**
 * Under `--loader` Weft would start in Node's hook thread, and the application would run without
 * advice.
 */
function refuseLoaderFlag(): void {
  const flags = `${process.execArgv.join(" ")} ${process.env.NODE_OPTIONS ?? ""}`;
  if (
    !/--(?:experimental-)?loader[= ](?:weft-aop\/|\.\/)loader(?!\S)/.test(flags) ||
    /--import[= ]\S*loader(?:\.js)?(?!\S)/.test(flags)
  )
    return;
  markHookThread();
  throw new WeftError(
    "Weft was given to --loader, where it cannot weave. Start the program with: node --import weft-aop/loader",
  );
}

/** `preloaded` are the CommonJS files that were loaded before any of Weft's. */
export async function start(preloaded: readonly string[]): Promise<void> {
  if (session.started) return;
  try {
    if (!isSupported)
      throw new WeftError(
        `Node ${process.versions.node} is too old. Use Node 20.19, 22.12 or later.`,
      );
    refuseLoaderFlag();
    const config = readConfig(findConfig(process.argv[1]));
    const unwritableSaid = new Int32Array(new SharedArrayBuffer(4));
    const reporter = loaderReporter(config, unwritableSaid);
    const project = openProject(config, reporter);
    const { catalogue, transformer } = project;
    makeInheritedPathsAbsolute(config.path);

    startSession(catalogue, reporter.warn);
    prepareForLiveChanges(project);
    installHooks(transformer, reporter, unwritableSaid, new Set(preloaded));
    await loadAspects(catalogue);

    if (!config.debug) return;
    reporter.debug!(
      `using ${config.path}, with ${catalogue.plan.pointcuts.length} pointcuts from ${catalogue.modules.length} aspect files`,
    );
    const { unmatchedAdvice } = require("./unmatched") as typeof import("./unmatched");
    process.on("exit", () =>
      unmatchedAdvice().forEach(({ label, isDeclared }) =>
        reporter.debug!(
          `${label} matched nothing. ${isDeclared ? 'Run "weft check" for near misses.' : 'Outside an aspect file, advise() reaches only what "open" lists.'}`,
        ),
      ),
    );
  } catch (error) {
    fail(error);
  }
}
