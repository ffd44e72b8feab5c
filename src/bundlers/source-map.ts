/** The map from what the bundler is given back to the file. */
import { decode, encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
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

/**
 * Maps the text that weaving added to nothing. Vitest's coverage providers then leave out the
 * statements and branches that start in it.
 */
export function withAddedCodeUnmapped(map: SourceMap, code: string): SourceMap {
  const added = map.x_weft_added ?? [];
  let next = 0;
  let lineStart = 0;
  const lines = code.split("\n");
  const mappings = decode(map.mappings).map((written, line) => {
    const lineEnd = lineStart + (lines[line]?.length ?? 0);
    let segments = written;
    for (; (added[next] ?? Infinity) <= lineEnd; next += 2) {
      const [start = 0, end = 0] = added.slice(next, next + 2).map((at) => at - lineStart);
      segments = unmap(segments, start, end);
    }
    lineStart = lineEnd + 1;
    return segments;
  });
  return { ...map, mappings: encode(mappings) };
}

function unmap(segments: SourceMapSegment[], start: number, end: number): SourceMapSegment[] {
  const before = segments.filter(([column]) => column < start);
  const after = segments.filter(([column]) => column >= end);
  return [...before, [start], ...after];
}

/** `steps` go from the last to the first. */
export function mapToFile(steps: readonly SourceMap[], path: string, text: string): BundlerMap {
  const { names, mappings } = composeMaps(steps);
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
