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

/** The columns between which a line maps to nothing. */
type Gap = readonly [from: number, to: number];

function gapsByLine(code: string, added: readonly number[]): Map<number, Gap[]> {
  const gaps = new Map<number, Gap[]>();
  let line = 0;
  let lineStart = 0;
  let lineEnd = code.indexOf("\n");
  for (let i = 0; i < added.length; i += 2) {
    const [start = 0, end = 0] = added.slice(i, i + 2);
    while (lineEnd >= 0 && lineEnd < start) {
      line++;
      lineStart = lineEnd + 1;
      lineEnd = code.indexOf("\n", lineStart);
    }
    // The first and the last character stay mapped, since the user's own ranges start and end
    // there.
    const bodyStart = BODY_START.exec(code.slice(Math.max(start, end - 200), end))?.[0] ?? "";
    const from = start + 1;
    const to = end - Math.max(1, bodyStart.length);
    if (to <= from + 1) continue;
    const onLine = gaps.get(line) ?? [];
    onLine.push([from - lineStart, to - lineStart]);
    gaps.set(line, onLine);
  }
  return gaps;
}

function movedTo(column: number, segment: SourceMapSegment): SourceMapSegment {
  return [column, ...segment.slice(1, 4)] as SourceMapSegment;
}

function withGaps(segments: SourceMapSegment[], gaps: readonly Gap[]): SourceMapSegment[] {
  const result: SourceMapSegment[] = [];
  let next = 0;
  for (const [from, to] of gaps) {
    for (let segment; (segment = segments[next]) && segment[0] < from; next++) result.push(segment);
    const resumed = segments[next - 1] ?? segments[next];
    // Two, because a tool that finds nothing before a position looks after it.
    result.push([from], [to - 1]);
    if (resumed) result.push(movedTo(to, resumed));
  }

  const all = result.concat(segments.slice(next));
  const [first] = all;
  if (first?.[0] !== 0) return all;
  // c8 falls back on whatever the line's first column maps to. From the second, the same place is
  // still found for it.
  return [movedTo(1, first), ...all.filter(([column]) => column > 1)];
}

/** `added` holds the start and end, in `code`, of each run of text that weaving added. */
export function withoutAddedCode(
  map: SourceMap,
  code: string,
  added: readonly number[],
): SourceMap {
  const gaps = gapsByLine(code, added);
  const lines = decode(map.mappings).map((segments, line) => {
    const onLine = gaps.get(line);
    return onLine ? withGaps(segments, onLine) : segments;
  });
  return { ...map, mappings: encode(lines) };
}
