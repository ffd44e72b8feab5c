import type { AnyFunction } from "../runtime/intrinsics";
import { Layer } from "../overrides/layer";

/** Inside all advice, so that aspects run around a stub as they do around the real thing. */
export const doubles = new Layer("doubles", Number.MAX_VALUE);

export function replacementFor(stub: unknown): AnyFunction {
  return typeof stub === "function" ? (stub as AnyFunction) : () => stub;
}

/** Removes every double. It takes no arguments, so it can be passed straight to `afterEach`. */
export function clean(): void {
  doubles.clear();
}
