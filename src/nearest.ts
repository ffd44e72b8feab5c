/** Edits between two words, ignoring case. Swapping neighbours counts as one. */
function distance(left: string, right: string): number {
  const a = left.toLowerCase();
  const b = right.toLowerCase();
  // Each cell has the edits between the first i letters of a and the first j of b.
  const table: number[] = [];
  const edits = (i: number, j: number): number => table[i * (b.length + 1) + j] ?? Infinity;

  function fewestEdits(i: number, j: number): number {
    if (i === 0 || j === 0) return i + j;
    const isSwapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
    const byDeleting = edits(i - 1, j) + 1;
    const byInserting = edits(i, j - 1) + 1;
    const byReplacing = edits(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
    const bySwapping = isSwapped ? edits(i - 2, j - 2) + 1 : Infinity;
    return Math.min(byDeleting, byInserting, byReplacing, bySwapping);
  }

  for (let i = 0; i <= a.length; i++) {
    for (let j = 0; j <= b.length; j++) table.push(fewestEdits(i, j));
  }
  return edits(a.length, b.length);
}

/** The candidates that `word` could be a slip for, best first. */
export function nearest(
  word: string,
  candidates: Iterable<string>,
  limit = Math.max(1, Math.round(word.length / 3)),
): string[] {
  return Array.from(new Set(candidates))
    .filter((candidate) => Math.abs(candidate.length - word.length) <= limit)
    .map((candidate) => ({ candidate, edits: distance(word, candidate) }))
    .filter(({ edits }) => edits <= limit)
    .sort((a, b) => a.edits - b.edits)
    .map(({ candidate }) => candidate);
}

/** ` Did you mean "x"?`, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>, limit?: number): string {
  const best = nearest(word, candidates, limit)[0];
  return best === undefined ? "" : ` Did you mean "${best}"?`;
}
