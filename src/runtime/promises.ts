/** Promises, told and used in ways that the application cannot have changed. */
import { types } from "node:util";
import { apply, isObject, NativePromise } from "./intrinsics";

const nativeThen = NativePromise.prototype.then;

export function ignore(): void {}

export function isPromise(value: unknown): value is Promise<unknown> {
  if (typeof value !== "object" || value === null) return false;
  // Unlike `instanceof`, this runs no trap of a Proxy, and knows the promises of other realms.
  return types.isPromise(value);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof (value as PromiseLike<unknown>).then === "function";
}

export function then(
  promise: unknown,
  onValue?: (value: unknown) => unknown,
  onError?: (error: unknown) => unknown,
): Promise<unknown> {
  return apply(nativeThen, promise, [onValue, onError]) as Promise<unknown>;
}
