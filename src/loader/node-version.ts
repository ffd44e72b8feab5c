/** The only place that knows Node versions. */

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
export const isSupported =
  major > 22 || (major === 22 && atLeast(12)) || (major === 20 && atLeast(19));

/** From here on, the test runner reads source maps for coverage only under --enable-source-maps. */
export const testCoverageIgnoresMaps = major >= 22;
