/**
 * Takes paths, with their indexes, from the queue that all threads share, until none is left.
 * `next` has the index of the first that no thread has taken.
 */
export function* takePaths(
  paths: readonly string[],
  next: Int32Array,
): Generator<[number, string]> {
  for (;;) {
    const index = Atomics.add(next, 0, 1);
    const path = paths[index];
    if (path === undefined) return;
    yield [index, path];
  }
}
