/** Runs the aspect files and puts their advice in force. */
import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf, WeftError } from "../errors";
import { nodesOf, type Pointcut } from "../pointcut/tree";
import type { Catalogue, CatalogueModule } from "../project/catalogue";
import type { Project } from "../project/project";
import "../runtime";
import { installAspects } from "../runtime/aspects";
import { aspectsAreLoading, aspectsAreReady, session } from "../runtime/session";

const OWN_CODE = join(__dirname, "..") + sep;

/** The error with the user's frames only. */
function explain(file: string, error: unknown): WeftError {
  const frames = (error instanceof Error ? (error.stack ?? "") : "")
    .split("\n")
    .filter(
      (line) =>
        /^\s+at .*:\d+:\d+\)?$/.test(line) &&
        !line.includes("node:") &&
        !line.includes(OWN_CODE) &&
        !line.includes("/bin/loader.js"),
    );
  if (error instanceof WeftError && error.message.startsWith(file)) return error;
  const cause =
    error instanceof Error && !(error instanceof WeftError)
      ? `${error.name}: ${error.message}`
      : messageOf(error);
  const isModuleSyntax =
    error instanceof SyntaxError &&
    /^(?:Unexpected token 'export'|Cannot use import statement)/.test(error.message);
  const remedy = isModuleSyntax
    ? "Node takes it for CommonJS: rename it to .mjs, or use require and module.exports."
    : 'Fix the aspect, or remove it from "aspects".';
  return new WeftError(
    [`${file}: this aspect failed to load: ${cause}`, ...frames, remedy].join("\n"),
  );
}

/** Tells the runtime what was read from the aspect files. Call it before any of them runs. */
export function startSession(
  { named, modules, plan }: Catalogue,
  warn: (message: string) => void,
): void {
  session.started = true;
  session.named = named;
  session.opened = plan.pointcuts;
  session.pending = modules.flatMap(({ file, adviseCalls }) =>
    adviseCalls.map(({ expression, line, rank }) => ({ expression, line, rank, file })),
  );
  session.warn = warn;
  aspectsAreLoading();
}

function namesConstruction(pointcut: Pointcut): boolean {
  return nodesOf(pointcut).some(
    (node) =>
      node.type === "initialization" ||
      (node.type === "execution" && node.member.names.includes("constructor")),
  );
}

/**
 * Instances are recorded from the start only where `open` asks for it by name: a wildcard that
 * takes in a constructor costs nothing.
 */
export function prepareForLiveChanges(project: Project): void {
  session.listedAsOpen = project.catalogue.open.map(({ pointcut }) => pointcut);
  session.sitesInScope = (wanted) =>
    (require("./unloaded-sites") as typeof import("./unloaded-sites")).sitesInScope(
      project,
      wanted,
    );
  const constructions = session.listedAsOpen.filter(namesConstruction);
  if (constructions.length > 0)
    (require("../overrides/instances") as typeof import("../overrides/instances")).trackInstances(
      constructions,
    );
}

/** Installs the aspects that one entry of the catalogue exports. */
export function installEntry(entry: readonly CatalogueModule[], exports: unknown): void {
  const { file, aspects } = entry[0]!;
  const used = installAspects(
    file,
    exports,
    entry.flatMap((module) => module.aspects),
  );
  const unused = aspects.find(
    (aspect) =>
      !used.includes(aspect) &&
      aspect.members.some(({ kind }) => !["pointcut", "error", "warning"].includes(kind)),
  );
  if (unused)
    throw new WeftError(
      `${file}:${unused.line}: the aspect ${unused.name} is not exported, so its advice would never run. Export the class, or an instance of it.`,
    );
}

function finishLoading(): void {
  session.loading = undefined;
  aspectsAreReady();
}

export async function loadAspects({ entries }: Catalogue): Promise<void> {
  for (const entry of entries) {
    const { path, file } = entry[0]!;
    session.loading = file;
    try {
      installEntry(entry, await import(pathToFileURL(path).href));
    } catch (error) {
      throw explain(file, error);
    }
  }
  finishLoading();
}

/** For code that cannot wait. `load` gives a file's exports. */
export function requireAspects({ entries }: Catalogue, load: (path: string) => unknown): void {
  for (const entry of entries) {
    const { path, file } = entry[0]!;
    session.loading = file;
    try {
      installEntry(entry, load(path));
    } catch (error) {
      throw explain(file, error);
    }
  }
  finishLoading();
}
