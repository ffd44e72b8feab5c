/** The map from what the bundler is given back to the file. */
import { fileURLToPath, pathToFileURL } from "node:url";
import { attachedMap } from "../source/attached-map";
import type { SourceMap } from "../weaver/edits";
import { composeMaps } from "../weaver/source-maps";

/** As the bundlers' types have it. */
export interface BundlerMap {
  version: number;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

/** `steps` go from the last to the first. */
export function mapToFile(steps: readonly SourceMap[], path: string, text: string): BundlerMap {
  // A step whose source has no name would count as having none.
  const { names, mappings } = composeMaps(steps.map((step) => ({ ...step, sources: [path] })));
  return { version: 3, sources: [path], sourcesContent: [text], names: [...names], mappings };
}

/** Goes on to the sources of a file that a compiler wrote. */
export function throughAttachedMap(map: BundlerMap, path: string, text: string): BundlerMap {
  const attached = attachedMap(text, pathToFileURL(path));
  if (!attached) return map;
  const sources = attached.sources.map((url) =>
    url.startsWith("file:") ? fileURLToPath(url) : url,
  );
  return composeMaps([map as SourceMap, { ...attached, sources }]) as unknown as BundlerMap;
}
