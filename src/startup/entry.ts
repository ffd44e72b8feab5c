/** Ways of starting a program that leave the loader running and the program unwoven. */
import { readFileSync, realpathSync, statSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, sep } from "node:path";
import type { Finding } from "../findings/finding";
import { withoutSilenced } from "../findings/silenced";
import { mayOpen } from "../pointcut/targets";
import { hasComputedImport, specifiersIn } from "../project/imports";
import type { Project } from "../project/project";
import { completePath, isRelative, locate } from "../source/locate";
import { extensionOf } from "../source/source-file";
import { staticImports, unwoven } from "./missed-files";

const IMPORTS_LOADER = /^[ \t]*import\s*["']weft-aop\/loader["']/m;
const MOST_FILES_NAMED = 5;
/** A larger file is a tool's bundle. */
const LARGEST_SCRIPT = 2 ** 20;

const isInstalled = (path: string): boolean => path.includes(`${sep}node_modules${sep}`);

function textOf(path: string): string {
  return statSync(path).size > LARGEST_SCRIPT ? "" : readFileSync(path, "utf8");
}

/** Node loads all that a module imports before it runs any of it, the loader included. */
function loadedBeforeLoader({ transformer }: Project, entry: string, text: string): Finding[] {
  const neighbours = specifiersIn(text)
    .filter(isRelative)
    .flatMap((specifier) => locate(specifier, entry) ?? []);
  if (![text, ...neighbours.map(textOf)].some((one) => IMPORTS_LOADER.test(one))) return [];
  const loaded = [entry, ...staticImports(entry, text)];
  const missed = unwoven(loaded, transformer, (path, source) =>
    transformer.transform(path, source),
  );
  if (missed.length === 0) return [];
  const more = missed.length > MOST_FILES_NAMED ? " and more" : "";
  const files = missed.slice(0, MOST_FILES_NAMED).join(", ") + more;
  return [
    {
      code: "loaded-early",
      file: transformer.scope.nameOf(entry).file,
      message:
        `the program imports the loader itself, which is too late for ${files}, ` +
        "so no advice runs there",
      remedy: "Remove that import, and start it with: node --import weft-aop/loader",
    },
  ];
}

/** Whether the entry leads only to code out of scope, some of which a pointcut may select. */
function missesScope({ transformer, catalogue, config }: Project, entry: string): boolean {
  const { scope } = transformer;
  const namesAppDir = new RegExp(`["'/]${basename(config.appDir).replace(/\W/g, "\\$&")}["'/]`);
  const reached = new Set([entry]);
  let isSelected = false;
  for (const path of reached) {
    if (scope.find(path)) return false;
    if (!scope.overlooks(path) || (path !== entry && extensionOf(path) === "")) continue;
    const text = textOf(path);
    if (hasComputedImport(text) || namesAppDir.test(text)) return false;
    for (const specifier of specifiersIn(text).filter((one) => !isBuiltin(one))) {
      const imported = locate(specifier, path);
      // It may be an alias of tsconfig.json.
      if (imported === undefined) return false;
      reached.add(imported);
    }
    const location = { module: scope.nameOf(path).module, extension: extensionOf(path) };
    isSelected ||= text !== "" && mayOpen(catalogue.plan, location, text);
  }
  return isSelected;
}

function outsideScope(project: Project, entry: string): Finding[] {
  if (!missesScope(project, entry)) return [];
  return [
    {
      code: "out-of-scope",
      file: project.transformer.scope.nameOf(entry).file,
      message:
        `the program is outside "appDir" (${basename(project.config.appDir)}) and imports ` +
        "nothing in it, so no advice runs",
      remedy:
        'Set "appDir" to the code that runs, or add this file to "excludePaths" if that is meant.',
    },
  ];
}

/** `isPreloaded` says that a flag has named the loader. */
export function findingsOnEntry(project: Project, script: string, isPreloaded: boolean): Finding[] {
  const path = completePath(script);
  const entry = path && realpathSync(path);
  if (!entry || isInstalled(entry)) return [];
  const text = textOf(entry);
  const early = isPreloaded ? [] : loadedBeforeLoader(project, entry, text);
  return withoutSilenced([...early, ...outsideScope(project, entry)], text);
}
