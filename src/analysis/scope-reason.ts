import { basename, dirname, relative } from "node:path";
import { below, toPosix } from "../config/path-pattern";
import { Scope } from "../config/scope";
import { isTypeScript } from "../source/source-file";
import type { Codebase, CodeFile } from "./codebase";

/** Why a file is not woven and what to do about it, to follow its name. */
export function whyOutOfScope({ config, project }: Codebase, { path, file }: CodeFile): string {
  if (project.catalogue.modules.some((module) => module.path === path))
    return (
      'is listed under "aspects", and aspect files are never woven. Move the code to another ' +
      "file."
    );
  const isWovenWith = (excludePaths: readonly string[]): boolean =>
    new Scope({ ...config, excludePaths }).find(path) !== undefined;
  const excluding = isWovenWith([])
    ? config.excludePaths.find((entry) => !isWovenWith([entry]))
    : undefined;
  if (excluding !== undefined)
    return `is under "${excluding}" in "excludePaths". Remove or narrow that entry.`;

  const installed = /^(?:.*\/)?node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0];
  // A link at the top of node_modules is the name that lasts, not the folder of one version that
  // pnpm points it to.
  const entry = installed?.includes("node_modules/.pnpm/")
    ? installed.slice(installed.lastIndexOf("node_modules/"))
    : installed?.replace(/^(?:\.\.\/)+(?=node_modules\/)/, "");
  if (entry !== undefined)
    return `is in a package, and packages are woven only on request. Add "${entry}" to "includePaths".`;
  if (below(config.appDir, path) !== undefined) return "is Weft's own code, which is never woven.";
  const folder =
    below(dirname(path), config.root) === undefined
      ? toPosix(relative(config.root, dirname(path)))
      : undefined;
  const ifCompiled = isTypeScript(path)
    ? ' But if "appDir" holds its compiled form, compiling has removed what the pointcut selects by.'
    : "";
  return (
    `is outside "appDir" (${basename(config.appDir)}). Add "${folder ?? file}" to ` +
    `"includePaths".${ifCompiled}`
  );
}
