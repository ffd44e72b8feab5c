/** Code in scope that a build never shows to the plugin. */
import type { Finding } from "../findings/finding";
import type { Project } from "../project/project";
import { locate } from "../source/locate";

/** The packages that `includePaths` names. */
export function includedPackages({ config }: Project): string[] {
  const inPackage = /(?:^|\/)node_modules\/((?:@[^/]+\/)?[^/@*][^/]*)/;
  return config.includePaths.flatMap((entry) => inPackage.exec(entry)?.[1] ?? []);
}

function isInScope(project: Project, specifier: string): boolean {
  const path = locate(specifier, project.config.path);
  return path !== undefined && project.transformer.concerns(path);
}

/** `externals` are the specifiers that the bundle leaves to Node. */
export function externalsInScope(project: Project, externals: Iterable<string>): Finding[] {
  return [...new Set(externals)]
    .filter((specifier) => !/^(?:\.|node:)/.test(specifier) && isInScope(project, specifier))
    .map((specifier) => ({
      code: "not-woven",
      message:
        `"${specifier}" is in scope, but the bundler leaves it external, so no advice runs in ` +
        "it",
      remedy: 'Bundle it, or take it out of scope with "includePaths" or "excludePaths".',
    }));
}
