import type { AnyFunction } from "../runtime/intrinsics";
import { Layer, type Override } from "../overrides/layer";

/** Inside all advice, so that aspects run around a stub as they do around the real thing. */
const doubles = new Layer("doubles", Number.MAX_VALUE);

/** Undoes what the doubles in force have done to their targets. */
const undos = new Set<() => void>();

function undo(work: () => void): void {
  if (undos.delete(work)) work();
}

/** Returns a function that removes them. */
export function addDoubles(overrides: readonly Override[]): () => void {
  const prepared = overrides.flatMap(({ member }) => member.prepare?.() ?? []);
  prepared.forEach((work) => undos.add(work));
  const remove = doubles.add(overrides);
  return () => {
    remove();
    prepared.forEach(undo);
  };
}

export function replacementFor(stub: unknown): AnyFunction {
  return typeof stub === "function" ? (stub as AnyFunction) : () => stub;
}

/** Removes every double. It takes no arguments, so it can be passed straight to `afterEach`. */
export function clean(): void {
  doubles.clear();
  undos.forEach(undo);
}
