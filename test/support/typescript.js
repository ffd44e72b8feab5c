// Projects for comparing the loader with TypeScript's compilers.
import fs from "node:fs";
import path from "node:path";
import { project, repository } from "./project.js";

const PACKAGES = path.join(repository, "test/integration/typescript/node_modules");

export const COMPILERS = {
  "5.0": path.join(PACKAGES, "typescript50"),
  5.9: path.join(PACKAGES, "typescript5"),
  "6.0": path.join(repository, "node_modules/typescript"),
};

/** This Node, and the others that CI has. */
export const NODES = [process.execPath, ...(process.env.WEFT_TEST_NODES?.split(":") ?? [])];

/** The files under a folder of test/programs/typescript, by their paths from it after `prefix`. */
export function programFiles(name, prefix = "") {
  const folder = path.join(repository, "test/programs/typescript", name);
  const files = fs.readdirSync(folder, { recursive: true }).filter((file) => path.extname(file));
  const read = (file) => fs.readFileSync(path.join(folder, file), "utf8");
  return Object.fromEntries(files.map((file) => [prefix + file, read(file)]));
}

/** As `project`, with a compiler as its `typescript`, and packages of test/integration/typescript. */
export function typeScriptProject(files, compiler, packages = []) {
  const made = project(files).link("node_modules/typescript", COMPILERS[compiler]);
  for (const name of packages) made.link(`node_modules/${name}`, path.join(PACKAGES, name));
  const tsc = (...args) => made.node(["node_modules/typescript/bin/tsc", ...args]);
  return { ...made, tsc };
}
