/** Loads the aspects. The plugin makes each woven file import this first. */
import { codeOf, WeftError } from "../errors";
import { requireAspects } from "../startup/load-aspects";
import { compileAspectsOnLoad } from "./aspect-hooks";
import { configFor } from "./projects";
import { enterSandbox, keepLoaded, watchForMissedFiles } from "./sandbox";

function load(path: string): unknown {
  try {
    const exports: unknown = require(path);
    // Running the file a second time would attach its advice twice.
    keepLoaded(path);
    return exports;
  } catch (error) {
    if (codeOf(error) !== "ERR_REQUIRE_ESM" || !process.env.JEST_WORKER_ID) throw error;
    throw new WeftError(
      'Jest cannot require an ES module. Make its "transform" cover the file or, if the tests ' +
        'run as ES modules, add "weft-aop/babel/jest-esm" to "setupFiles".',
    );
  }
}

const importer = module.parent?.filename ?? process.argv[1];
const catalogue = enterSandbox(importer);
// Jest has a `require` of its own, which compiles the aspects.
const isNodesRequire = require.extensions[".js"] !== undefined;
if (catalogue && isNodesRequire) compileAspectsOnLoad(catalogue, configFor(importer));
if (catalogue) requireAspects(catalogue, load);
watchForMissedFiles();
