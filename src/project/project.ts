/**
 * A configuration with its aspects read: where the loader, the command and the Babel plugin all
 * start.
 */
import { Cache } from "../cache/cache";
import type { Config } from "../config/config";
import { Scope } from "../config/scope";
import type { Finding } from "../findings/finding";
import { readAspectEntries } from "./aspect-files";
import { catalogueOf, type Catalogue } from "./catalogue";
import type { Reporter } from "./report";
import { Transformer } from "./transformer";

export interface Project {
  readonly config: Config;
  readonly catalogue: Catalogue;
  readonly transformer: Transformer;
  /** The files that were read for aspects. Each has a cache entry of the kind "aspect". */
  readonly readForAspects: readonly string[];
  /** What the pointcuts were read from, by real path. */
  readonly aspectTexts: ReadonlyMap<string, string>;
  /** Those in the aspect files. The reporter has had them. */
  readonly findings: readonly Finding[];
}

/** Runs none of the project's code. */
export function openProject(config: Config, reporter: Reporter): Project {
  const scope = new Scope(config);
  const cache = new Cache(config, reporter.unwritable);
  const { entries, cached, texts, findings } = readAspectEntries(config, scope, cache);
  const catalogue = catalogueOf(config, entries);
  for (const finding of findings) reporter.warn(finding);
  const data = {
    config,
    plan: catalogue.plan,
    aspectPaths: catalogue.modules.map(({ path }) => path),
  };
  return {
    config,
    catalogue,
    readForAspects: cached,
    aspectTexts: texts,
    findings,
    transformer: new Transformer(data, reporter, scope, cache),
  };
}
