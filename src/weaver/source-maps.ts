import type { SourceMap } from "./edits";

/** Joins the maps of successive steps, given from the last step to the first. */
export function composeMaps(maps: readonly SourceMap[]): SourceMap {
  if (maps.length === 1) return maps[0]!;
  const remapping = require("@jridgewell/remapping") as (
    maps: unknown,
    load: () => null,
  ) => SourceMap;
  const { sources, names, mappings, sourcesContent } = remapping(maps, () => null);
  return {
    version: 3,
    sources,
    names,
    mappings,
    x_weft_added: maps[0]!.x_weft_added,
    ...(sourcesContent?.some((content) => content !== null) && { sourcesContent }),
  };
}
