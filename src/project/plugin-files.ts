/**
 * Finds a plugin and what it is made of, without loading it or a parser: a warm start has to check
 * both.
 */
import { readFileSync, realpathSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { join, resolve } from "node:path";
import { completePath, isFile, isRelative, locate } from "../source/locate";

export interface InstalledPlugin {
  readonly name: string;
  readonly path: string;
  readonly options: object;
}

export interface PluginFiles {
  /**
   * The text of the plugin's file and of those that it reaches by relative imports, by real path.
   */
  readonly texts: Map<string, string>;
  /** The versions of the packages that those import. */
  readonly packages: Map<string, string | undefined>;
}

const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*(['"`])([^'"`\n]+)\1/g;

/** Babel lets `babel-plugin-` and `plugin-` be left out of a package's name. */
function packageNames(name: string): string[] {
  if (isRelative(name)) return [];
  const fullName = name.startsWith("@babel/")
    ? name.replace("/", "/plugin-")
    : name.replace(/^(@[^/]+\/)?/, "$1babel-plugin-");
  return [name, fullName];
}

function resolvePackage(name: string, importer: string): string | undefined {
  try {
    return isBuiltin(name) ? undefined : createRequire(importer).resolve(name);
  } catch {
    // It may have exports for `import` only, which take longer to look up.
    return locate(name, importer);
  }
}

export function findPlugin(name: string, root: string, configPath: string): string | undefined {
  const path = resolve(root, name);
  const file = completePath(path);
  if (file) return realpathSync(file);

  const folders = isFile(join(path, "package.json")) ? [path] : [];
  const candidates = [...folders, ...packageNames(name)];
  return candidates.map((candidate) => resolvePackage(candidate, configPath)).find(Boolean);
}

function noteVersion({ packages }: PluginFiles, specifier: string, importer: string): void {
  const name = /^(?:@[\w.-]+\/)?\w[\w.-]*/.exec(specifier)?.[0];
  if (name === undefined || isBuiltin(specifier) || packages.get(name) !== undefined) return;
  const manifest = createRequire(importer)
    .resolve.paths(name)
    ?.map((folder) => join(folder, name, "package.json"))
    .find(isFile);
  const version = manifest && /"version":\s*"([^"]+)"/.exec(readFileSync(manifest, "utf8"))?.[1];
  packages.set(name, version);
}

function collect(files: PluginFiles, path: string): void {
  const text = readFileSync(path, "utf8");
  files.texts.set(path, text);
  for (const [, , specifier = ""] of text.matchAll(SPECIFIER)) {
    const isOwn = isRelative(specifier) || specifier.startsWith("#");
    if (!isOwn) {
      noteVersion(files, specifier, path);
      continue;
    }
    const imported = locate(specifier, path);
    if (imported !== undefined && !files.texts.has(imported)) collect(files, imported);
  }
}

/** `name` is what the configuration calls the plugin at `path`. */
export function filesOf(name: string, path: string, configPath: string): PluginFiles {
  const files: PluginFiles = { texts: new Map(), packages: new Map() };
  for (const candidate of packageNames(name)) noteVersion(files, candidate, configPath);
  collect(files, path);
  return files;
}
