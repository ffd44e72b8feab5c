// The direction of imports between the folders of src/, which the linter holds.
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const SOURCE = fileURLToPath(new URL("../src/", import.meta.url));

/** Each folder may import those that it lists, and whatever they may import. */
const IMPORTS = {
  pointcut: [],
  source: ["pointcut"],
  findings: ["source"],
  typescript: ["source"],
  weaver: ["findings", "typescript"],
  runtime: ["pointcut"],
  overrides: ["runtime"],
  config: ["source"],
  cache: ["config", "findings"],
  project: ["cache", "weaver"],
  analysis: ["project", "runtime"],
  startup: ["project", "overrides"],
  loader: ["startup", "probes"],
  babel: ["startup"],
  bundlers: ["startup"],
  compiler: ["project"],
  probes: ["runtime"],
  cli: ["analysis", "compiler", "probes"],
  mock: ["overrides"],
  reflection: ["overrides", "source"],
  aspects: ["runtime"],
};

function reachableFrom(folder) {
  const direct = IMPORTS[folder];
  if (!direct) throw new Error(`Say in scripts/folders.js what src/${folder} may import.`);
  return [folder, ...direct.flatMap(reachableFrom)];
}

/** Zones for `import-x/no-restricted-paths`. */
export function folderRules() {
  const folders = readdirSync(SOURCE, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name);
  return folders.flatMap((folder) => {
    const allowed = reachableFrom(folder);
    const forbidden = folders.filter((other) => !allowed.includes(other));
    return forbidden.map((other) => ({
      target: SOURCE + folder,
      from: SOURCE + other,
      message: `See scripts/folders.js for what src/${folder} may import.`,
    }));
  });
}
