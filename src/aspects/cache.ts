import type { Advice, Joinpoint, MethodInvocation } from "../index";
import { localKey, sharedKey } from "./cache-key";
import { readThrough, type Store } from "./cache-store";
import {
  BOOLEAN,
  checkOptions,
  COUNT,
  describe,
  FUNCTION,
  objectWith,
  type MayWait,
  type Ordered,
  type Rule,
} from "./options";
import { argumentsOf } from "./points";
import {
  cannotWait,
  checkResult,
  expectsPromise,
  failingIteration,
  isPromise,
  isThenable,
  observe,
  warn,
} from "./results";

export interface CacheOptions<Point extends Joinpoint = MethodInvocation> extends Ordered, MayWait {
  /** Milliseconds for which a result is kept once it is known. The default is no limit. */
  ttl?: number;
  /** How many results memory holds. The least recently used goes first. The default is 1000. */
  max?: number;
  /** A Keyv to use instead of memory. */
  store?: Store;
  /** What to compare instead of the arguments. */
  key?(point: Point): unknown;
  /** What to compare instead of the identity of `this`. A store needs it for instance methods. */
  receiver?(self: ReturnType<Point["getThis"]>): unknown;
  /** Hears of the store's failures. By default the first is a process warning. */
  onError?(error: unknown): void;
}

const TTL: Rule = [
  "a number of milliseconds above 0",
  (value) => typeof value === "number" && value > 0,
];

/**
 * A misspelt property or an unawaited promise would otherwise give every call the same key, or none
 * the same.
 */
function usable(option: string, value: unknown, point: Joinpoint): unknown {
  if (value !== undefined && value !== null && !isPromise(value)) return value;
  throw new TypeError(
    `cache(): "${option}" must return a value, but gave ${isThenable(value) ? "a promise" : describe(value)} at ${point}.`,
  );
}

/**
 * Remembers results by join point, receiver and arguments. `clear` forgets what this process holds.
 */
export function cache<Point extends Joinpoint = MethodInvocation>(
  options: CacheOptions<Point> = {},
): Advice<Point> & { clear(): void } {
  checkOptions("cache", options, {
    ttl: TTL,
    max: COUNT,
    store: objectWith("get", "set"),
    key: FUNCTION,
    receiver: FUNCTION,
    onError: FUNCTION,
    async: BOOLEAN,
  });
  const { ttl = Infinity, max = 1000, store } = options;
  if (store && options.max !== undefined)
    throw new TypeError(
      'cache(): "max" bounds memory only. With a "store", use "ttl" or the limits of the store.',
    );

  /** In order of use, oldest first. */
  const kept = new Map<string, { result: unknown; expires: number }>();
  const running = new Map<string, unknown>();
  let newest: string | undefined;
  let hasWarned = false;

  function report(error: unknown): void {
    if (options.onError) return options.onError(error);
    if (!hasWarned) warn("cache() could not use its store, and ran the call", error);
    hasWarned = true;
  }

  function keyOf(point: Point): string {
    if (
      point.kind === "set" ||
      point.kind === "staticinitialization" ||
      (point.kind === "execution" && point.getStaticPart().name === "constructor")
    ) {
      throw new TypeError(
        `cache() cannot advise ${point}, which has to run every time. Leave it out of the pointcut.`,
      );
    }
    const args = options.key ? usable("key", options.key(point), point) : argumentsOf(point);
    const receiver =
      options.receiver && usable("receiver", options.receiver(point.getThis()), point);
    return (store ? sharedKey : localKey)(point, args, receiver);
  }

  function keep(key: string, result: unknown): void {
    if (store) return;
    kept.set((newest = key), { result, expires: Date.now() + ttl });
    if (kept.size > max) kept.delete(kept.keys().next().value!);
  }

  function share(key: string, promise: Promise<unknown>): unknown {
    // After clear() this call is no longer listed, and its result may be out of date.
    const finish = (): boolean => running.get(key) === shared && running.delete(key);
    const shared: unknown = observe(
      () => promise,
      () => finish() && keep(key, shared),
      finish,
    );
    running.set(key, shared);
    return shared;
  }

  return {
    order: options.order,
    around: function cache(point) {
      if (store && !expectsPromise(point, options)) throw cannotWait("cache", point, "its store");
      const key = keyOf(point);
      const entry = kept.get(key);
      if (entry) {
        const isFresh = entry.expires > Date.now();
        if (isFresh && key === newest) return entry.result;
        kept.delete(key);
        if (isFresh) {
          kept.set((newest = key), entry);
          return entry.result;
        }
      }
      if (running.has(key)) return running.get(key);

      const work = (): unknown => checkResult("cache", point, point.proceed(), options);
      if (store)
        return failingIteration(point, share(key, readThrough(store, key, ttl, work, report)));
      const result = work();
      if (isPromise(result)) return share(key, result);
      keep(key, result);
      return result;
    },
    clear() {
      kept.clear();
      running.clear();
    },
  };
}
