/**
 * Keeps the branches of woven code out of coverage reports. Tools pass over a range whose start
 * maps to nothing.
 */
import { decode, encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { SourceMap } from "../weaver/edits";

/**
 * Added text may end with the start of the function that holds the user's body, which has to count.
 */
const BODY_START = /(?:async )?(?:function\*? |\*?"[^"]*")?$/;

/** `added` holds the start and end, in `code`, of each run of text that weaving added. */
export function withoutAddedCode(
  map: SourceMap,
  code: string,
  added: readonly number[],
): SourceMap {
  const lines = decode(map.mappings);
  let line = 0;
  let lineStart = 0;
  let lineEnd = code.indexOf("\n");
  const gaps = new Map<number, [number, number][]>();
  for (let i = 0; i < added.length; i += 2) {
    const start = added[i]!;
    const end = added[i + 1]!;
    for (; lineEnd >= 0 && lineEnd < start; line++)
      lineEnd = code.indexOf("\n", (lineStart = lineEnd + 1));
    // The first and the last character stay mapped, since the user's own ranges start and end
    // there.
    const kept = Math.max(
      1,
      BODY_START.exec(code.slice(Math.max(start, end - 200), end))![0].length,
    );
    if (end - kept > start + 2)
      (gaps.get(line) ?? gaps.set(line, []).get(line)!).push([
        start + 1 - lineStart,
        end - kept - lineStart,
      ]);
  }

  const mappings = lines.map((segments, index) => {
    const result: SourceMapSegment[] = [];
    let next = 0;
    for (const [from, to] of gaps.get(index) ?? []) {
      while (next < segments.length && segments[next]![0] < from) result.push(segments[next++]!);
      const resumed = segments[next - 1] ?? segments[next];
      // Two, because a tool that finds nothing before a position looks after it.
      result.push([from], [to - 1]);
      if (resumed) result.push([to, ...resumed.slice(1, 4)] as SourceMapSegment);
    }
    const all = result.concat(segments.slice(next));
    if (result.length === 0 || all[0]![0] > 0) return all;
    // c8 falls back on whatever the line's first column maps to. From the second, the same place is
    // still found for it.
    return [[1, ...all[0]!.slice(1)] as SourceMapSegment, ...all.filter(([column]) => column > 1)];
  });
  return { ...map, mappings: encode(mappings) };
}
