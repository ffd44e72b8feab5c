/** Durations in buckets that are each 2% wider than the last: a day takes under 1,500 of them. */

export type Histogram = Record<number, number>;

const GROWTH = Math.log(1.02);
const SHORTEST_MS = 0.0001;

export function addDuration(histogram: Histogram, ms: number): void {
  const bucket = Math.round(Math.log(Math.max(ms / SHORTEST_MS, 1)) / GROWTH);
  histogram[bucket] = (histogram[bucket] ?? 0) + 1;
}

export function addHistogram(histogram: Histogram, more: Histogram): void {
  for (const [bucket, count] of Object.entries(more))
    histogram[Number(bucket)] = (histogram[Number(bucket)] ?? 0) + count;
}

/** The duration that `share` of the calls did not exceed, to within 1%. */
export function percentile(histogram: Histogram, share: number): number {
  // Keys that are integers come in ascending order.
  const buckets = Object.entries(histogram);
  let remaining = share * buckets.reduce((sum, [, count]) => sum + count, 0);
  for (const [bucket, count] of buckets) {
    remaining -= count;
    if (remaining <= 0) return SHORTEST_MS * Math.exp(Number(bucket) * GROWTH);
  }
  return 0;
}
