import { Cache, type Made, type Request } from "../cache/cache";
import type { Entry } from "../cache/entry";
import type { Miss } from "../cache/store";
import { readAspectEntries } from "./aspect-files";
import type { Project } from "./project";
import { Transformer } from "./transformer";
import { silentReporter } from "./report";
import { fileOf, inputsOf, readSource } from "./inputs";

export interface StaleFile {
  /** From the configuration's folder. */
  readonly file: string;
  readonly miss: Miss;
}

/** Notes what a prebuilt cache would refuse, and makes it in memory instead. */
class DryCache extends Cache {
  readonly misses = new Map<string, Miss>();

  override obtain(request: Request, make: () => Made): { entry: Entry } {
    const found = this.find(request);
    if (typeof found !== "string") return { entry: found };
    this.misses.set(request.file, found);
    return { entry: this.entryOf(request, make()) };
  }
}

/**
 * The files that a prebuilt cache could not serve, by name. Nothing is written. Opening a project
 * mends its aspects' entries, so open it with `cacheDir: false` and give the real folder here.
 */
export function staleFiles(project: Project, cacheDir = project.config.cacheDir): StaleFile[] {
  const config = { ...project.config, cacheDir, prebuilt: true };
  const { data, scope } = project.transformer;
  const reporter = silentReporter;
  const cache = new DryCache(config, reporter.unwritable);
  const transformer = new Transformer({ ...data, config }, reporter, scope, cache);
  readAspectEntries(config, scope, cache);
  for (const path of inputsOf(project)) {
    const miss = transformer.missFor(path, readSource(transformer, path));
    if (miss) cache.misses.set(fileOf(transformer, path), miss);
  }
  return [...cache.misses]
    .map(([file, miss]) => ({ file, miss }))
    .sort((a, b) => (a.file < b.file ? -1 : 1));
}
