/** Running after-advice when a result is a promise. */
import { setImmediate as later } from "node:timers";
import { types } from "node:util";
import {
  apply,
  defineProperty,
  getPrototypeOf,
  hasOwn,
  isObject,
  NativePromise,
  ownKeys,
} from "./intrinsics";

const nativeThen = NativePromise.prototype.then;

export function isPromise(value: unknown): value is Promise<unknown> {
  return (
    typeof value === "object" &&
    value !== null &&
    (value instanceof NativePromise
      ? types.isPromise(value)
      : "then" in value && types.isPromise(value))
  );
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

/** Async hooks and AsyncLocalStorage put symbols of their own on every promise. */
function isBookkeeping(key: string | symbol): boolean {
  return (
    typeof key === "symbol" &&
    /^(?:async_id_symbol|trigger_async_id_symbol|kResourceStore|destroyed)$/.test(
      key.description ?? "",
    )
  );
}

/** Whether a derived promise could stand in for this one. */
export function isPlain(promise: Promise<unknown>): boolean {
  return (
    getPrototypeOf(promise) === NativePromise.prototype && ownKeys(promise).every(isBookkeeping)
  );
}

/**
 * Watches a promise that has to reach the caller itself. Watching counts as handling a rejection,
 * so this also notes whether anyone else subscribes: `await` and `then` both read `constructor`. If
 * nobody does, the rejection is raised again.
 */
export function watch(
  promise: Promise<unknown>,
  onValue: (value: unknown) => unknown,
  onError: (error: unknown) => unknown,
): void {
  const forget = (): boolean => Reflect.deleteProperty(promise, "constructor");
  // Reading it tells an inner watcher that this one takes over.
  const { constructor } = promise;
  let subscribed =
    hasOwn(promise, "constructor") ||
    !defineProperty(promise, "constructor", { value: NativePromise, configurable: true });
  const canTell = !subscribed;

  const settle = (outcome: () => unknown, failure?: { error: unknown }): unknown => {
    if (canTell && !failure) forget();
    if (canTell && failure) {
      later(() => {
        forget();
        if (!subscribed) void NativePromise.reject(failure.error);
      });
    }
    return outcome();
  };
  void then(
    promise,
    (value) => settle(() => onValue(value)),
    (error) => settle(() => onError(error), { error }),
  );

  if (!canTell) return;
  defineProperty(promise, "constructor", {
    configurable: true,
    get() {
      subscribed = true;
      forget();
      return constructor;
    },
  });
}
