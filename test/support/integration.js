// Projects that use the packages of test/integration/package.json.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { exec, project, repository } from "./project.js";

/** Loads one of those packages into the test's own process. */
export const requireIntegration = createRequire(
  path.join(repository, "test/integration/package.json"),
);

/** As `project`, but `packages` come from test/integration where it has them. */
export function integrationProject(files, { packages = [] } = {}) {
  const made = project(files);
  for (const name of packages) {
    const own = path.join(repository, "test/integration/node_modules", name);
    made.link(
      `node_modules/${name}`,
      fs.existsSync(own) ? own : path.join(repository, "node_modules", name),
    );
  }
  return made;
}

/** A copy of a folder of fixtures/, with the dependencies that its package.json names. */
export function recipe(name) {
  const folder = path.join(repository, "fixtures", name);
  const { dependencies } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  const made = integrationProject(
    {},
    {
      packages: [...Object.keys(dependencies).filter((each) => each !== "weft-aop"), "@types/node"],
    },
  );
  fs.cpSync(folder, made.dir, { recursive: true });
  return made;
}

export function tsc({ dir }, ...args) {
  return exec(
    process.execPath,
    [path.join(repository, "node_modules/typescript/bin/tsc"), ...args],
    { cwd: dir },
  );
}
