// What the scripts share: the repository's root, and running one step of a script.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * Runs a command line, and ends this process if it fails. Its output goes to stderr, so that
 * stdout is left to the example or the tests that follow.
 */
export function run(command, cwd = root) {
  const stdio = ["inherit", process.stderr, process.stderr];
  const { status } = spawnSync(command, { cwd, shell: true, stdio });
  if (status !== 0) process.exit(status ?? 1);
}
