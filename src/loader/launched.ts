/** A start under `weft watch`, `trace` or `top`, which reaches every Node process of a command. */
import { realpathSync } from "node:fs";
import type { Config } from "../config/config";
import { configForProbe } from "../config/for-probe";
import { toPosix } from "../config/path-pattern";
import { WeftError } from "../errors";
import type { Launch } from "../probes/launch";
import { sayWarning } from "../project/report";
import { isFile } from "../source/locate";

const IN_PACKAGE_MANAGER = /\/(?:node_modules|\.cache\/node)\/(?:npm|pnpm|yarn|corepack)\//;
const LAUNCHER_SCRIPT = /\/(?:np[mx]-cli|pnp[mx]|yarn(?:-[\d.]+)?|bin\/weft)\.c?js$/;

/** It only starts the program. Running the aspects in it would open their logs and databases. */
function isLauncher(script: string | undefined): boolean {
  const path = script !== undefined && isFile(script) ? toPosix(realpathSync(script)) : "";
  return IN_PACKAGE_MANAGER.test(path) || LAUNCHER_SCRIPT.test(path);
}

function parse(variable: string): Launch {
  try {
    const launch = JSON.parse(variable) as Launch;
    if (typeof launch.request.pointcut === "string") return launch;
  } catch {
    // Said below.
  }
  throw new WeftError("WEFT_PROBE is for the weft command to set. Unset it.");
}

export interface Launched {
  readonly config: Config;
  startProbe(): void;
}

/** Undefined in a process that is to run without Weft. */
export function launchedBy(variable: string): Launched | undefined {
  const script = process.argv[1];
  if (isLauncher(script)) return undefined;
  const launch = parse(variable);
  const { startLaunchedProbe } = require("../probes/launch") as typeof import("../probes/launch");
  return {
    config: configForProbe(launch, script),
    startProbe: () => startLaunchedProbe(launch, sayWarning),
  };
}
