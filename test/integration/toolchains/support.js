// Projects with one of this folder's tools installed.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { project } from "../../support/project.js";

const here = fileURLToPath(new URL(".", import.meta.url));

export const installed = (name) => path.join(here, "node_modules", name);

/** Undefined where there is no Node 22 or later to be had. */
export const NEWER_NODE =
  Number.parseInt(process.versions.node) >= 22
    ? process.execPath
    : process.env.WEFT_TEST_NODES?.split(path.delimiter)[0];

export const describeOnNewerNode = NEWER_NODE ? describe : describe.skip;

/** A copy of a folder of programs/, with `files` written over it. */
export function copyOf(folder, files, packages = []) {
  const made = project({});
  fs.cpSync(path.join(here, "programs", folder), made.dir, { recursive: true });
  for (const name of packages) made.link(`node_modules/${name}`, installed(name));
  return made.write(files);
}

/**
 * The program in the package that npm chose for this platform. Taking it from there needs no
 * install script, and no wrapper that might download it.
 */
export function nativeBinary(scope, file) {
  const [name] = fs.readdirSync(installed(scope)).sort();
  return installed(path.join(scope, name, file));
}

export const dividingBy = (divisor) => `import { advise } from "weft-aop";
  advise("execution(price(*))", { around: (call) => call.proceed() / ${divisor} });`;
