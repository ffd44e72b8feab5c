/** Weaving keeps lines where they were, so a map is attached only when something will read it. */
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { attachedMap } from "../source/attached-map";
import type { SourceMap } from "../weaver/edits";

const COMMENT = "sourceMappingURL=";

const coverageFolder = process.env.NODE_V8_COVERAGE;
const flags = [...process.execArgv, process.env.NODE_OPTIONS ?? ""].join(" ");
const isObserved =
  Boolean(coverageFolder || process.env.VSCODE_INSPECTOR_OPTIONS) ||
  /--inspect|--experimental-test-coverage/.test(flags);

/** The folder where `node --test` collects this process's coverage, if it does. */
const testRunnerCoverage =
  process.env.NODE_TEST_CONTEXT && basename(coverageFolder ?? "").startsWith("node-coverage-")
    ? coverageFolder
    : undefined;

/** Whether stack traces, coverage or a debugger would use a map. */
export function mapsAreRead(): boolean {
  return isObserved || process.sourceMapsEnabled;
}

function hidingAddedCode(
  map: SourceMap,
  code: string,
  added: SourceMap["x_weft_added"],
): SourceMap {
  if (!added || !coverageFolder) return map;
  const { withoutAddedCode } = require("./coverage-map") as typeof import("./coverage-map");
  return withoutAddedCode(map, code, added);
}

function composed(own: SourceMap, earlier: SourceMap | undefined): SourceMap {
  if (!earlier) return own;
  const { composeMaps } =
    require("../weaver/source-maps") as typeof import("../weaver/source-maps");
  return composeMaps([own, earlier]);
}

/** Adds an inline map from `code` back to `text`, or on to what `text` was made from. */
export function withSourceMap(code: string, map: SourceMap, path: string, text: string): string {
  const url = pathToFileURL(path);
  const { x_weft_added: added, ...standard } = map;
  const own = { ...standard, sources: [url.href], sourcesContent: [text] };
  const shown = {
    ...hidingAddedCode(composed(own, attachedMap(text, url)), code, added),
    x_weft_own: testRunnerCoverage && hidingAddedCode(own, code, added),
  };
  const data = Buffer.from(JSON.stringify(shown)).toString("base64");
  return `${code}\n//# ${COMMENT}data:application/json;base64,${data}\n`;
}

/**
 * Call it once in each thread that runs the application. `ignoresMaps` says that this Node reads no
 * map for coverage unless it is asked to.
 */
export function keepTestCoverageTrue(ignoresMaps: boolean, warn: (message: string) => void): void {
  if (testRunnerCoverage) {
    const { rewriteCoverageAtExit } =
      require("./test-coverage") as typeof import("./test-coverage");
    return rewriteCoverageAtExit(testRunnerCoverage);
  }
  // Here the report is made before the process ends, so nothing can be rewritten.
  const reportsItself =
    flags.includes("--experimental-test-coverage") &&
    (!/--test(?!\S)/.test(flags) || /test-isolation[= ]none/.test(flags));
  if (reportsItself && ignoresMaps && !flags.includes("--enable-source-maps")) {
    warn(
      "Node will report the coverage of woven code at the wrong lines. Add --enable-source-maps.",
    );
  }
}
