/** The only place that knows runtimes and their versions. */
import Module from "node:module";
import { WeftError } from "../errors";

const [major = 0, minor = 0, patch = 0] = process.versions.node.split(".").map(Number);

function atLeast(wantedMinor: number, wantedPatch = 0): boolean {
  return minor > wantedMinor || (minor === wantedMinor && patch >= wantedPatch);
}

/**
 * `module.registerHooks` exists earlier than this, but leaves CommonJS modules without
 * `require.cache`.
 */
export const hasSynchronousHooks =
  major > 25 ||
  (major === 25 && atLeast(1)) ||
  (major === 24 && atLeast(11, 1)) ||
  (major === 22 && atLeast(22, 3));

/** Weft needs `require` of an ES module, which came to these releases. */
const isSupported = major > 22 || (major === 22 && atLeast(12)) || (major === 20 && atLeast(19));

/** From here on, the test runner reads source maps for coverage only under --enable-source-maps. */
export const testCoverageIgnoresMaps = major >= 22;

export const isDeno = process.versions.deno !== undefined;

/** Bun and Deno both claim to be a recent Node. */
export function refuseUnfitRuntime(): void {
  const { bun, deno, node } = process.versions;
  const instead =
    "Run the program with Node, or weave it into a bundle with weft-aop/esbuild and run that.";
  if (bun) throw new WeftError(`Bun lacks the module hooks that Weft's loader needs. ${instead}`);
  if (isDeno && !("registerHooks" in Module && hasSynchronousHooks)) {
    throw new WeftError(`Deno ${deno} lacks the module hooks that Weft's loader needs. ${instead}`);
  }
  if (!isSupported) throw new WeftError(`Node ${node} is too old. Use Node 20.19, 22.12 or later.`);
  if (!hasSynchronousHooks && process.permission?.has("worker") === false) {
    throw new WeftError(
      `Node ${node} runs module hooks in a thread, which its permission model forbids. ` +
        "Add --allow-worker, or use Node 22.22.3, 24.11.1 or later.",
    );
  }
}
