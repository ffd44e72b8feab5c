/** What the loader has to do under the programs that start and restart an application. */
import { resolve } from "node:path";
import type { Config } from "../config/config";
import { readConfig } from "../config/read";
import { isFile } from "../source/locate";

/** `node --watch` watches the modules that the program reports to it, as Node does with this. */
function restartOnChangeOf(paths: readonly string[]): void {
  process.send?.({ "watch:require": paths });
}

/**
 * Each file is reported before it is read, so that mending a broken one restarts the program too.
 * An aspect with a wrong pointcut ends it before Node has loaded that aspect.
 */
export function readWatchedConfig(path: string): Config {
  restartOnChangeOf([path]);
  const config = readConfig(path);
  restartOnChangeOf(config.aspects.map((entry) => resolve(config.root, entry)).filter(isFile));
  return config;
}

/**
 * In cluster mode pm2 starts a script of its own, in the folder and the environment of its daemon,
 * which may have been started for another application. That script applies `settings` only after
 * Weft has started. Takes Weft's variables from them now, and gives the application's script.
 */
export function adoptPm2Settings(settings: string): string | undefined {
  const variables = JSON.parse(settings) as Record<string, unknown>;
  const { pm_exec_path: script, pm_cwd: folder } = variables;
  if (typeof script !== "string" || typeof folder !== "string") return undefined;
  for (const name of ["WEFT_CONFIG", "WEFT_PREBUILT", "WEFT_DEBUG"]) {
    if (variables[name] === undefined) delete process.env[name];
    else process.env[name] = String(variables[name]);
  }
  if (process.env.WEFT_CONFIG) process.env.WEFT_CONFIG = resolve(folder, process.env.WEFT_CONFIG);
  return script;
}
