/**
 * `import "weft-aop/required"`. The weaver drops that import, so this module runs only for one that
 * went round the weaver.
 */
import { WeftError } from "./errors";

const importer = module.parent?.filename ?? "A module";

throw new WeftError(
  [
    `${importer} imports "weft-aop/required", but Weft did not weave it, so it would run ` +
      "without its advice.",
    "Start the program with: node --import weft-aop/loader",
    'A Worker with its own "execArgv" needs that flag too. Jest needs the plugin ' +
      "weft-aop/babel, and a bundler or Vitest its own plugin.",
    'If Weft is running, bring the file into scope: see "appDir", "includePaths" and ' +
      '"excludePaths". Aspect files are never woven.',
  ].join("\n"),
);
