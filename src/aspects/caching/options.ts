import type { Joinpoint, MethodInvocation } from "../../index";
import { isThenable } from "../../runtime/promises";
import type { Annotated } from "../annotations";
import {
  BOOLEAN,
  checkOptions,
  COUNT,
  DELAY,
  describe,
  FUNCTION,
  NAME,
  objectWith,
} from "../options";
import type { MayWait, Ordered, Rule } from "../options";
import { isPromise } from "../results";
import type { Store } from "./connection";

/** Tags, or a function that gives those of a call. */
type Tags<Point> = readonly string[] | ((point: Point) => readonly string[]);

/** What `cache` takes. */
export interface CacheOptions<Point extends Joinpoint = MethodInvocation>
  extends Ordered, MayWait, Annotated {
  /** Milliseconds for which a result is kept once it is known. The default is no limit. */
  ttl?: number;
  /** How many results memory holds. The least recently used goes first. The default is 1000. */
  max?: number;
  /** What to compare instead of the arguments. */
  key?(point: Point): unknown;
  /** What to compare instead of the identity of `this`. A store needs it for instance methods. */
  receiver?(self: ReturnType<Point["getThis"]>): unknown;
  /** What the result can be evicted by, besides its key. */
  tags?: Tags<Point>;
  /**
   * Keeps results that look as if they could be used only once, such as a logger that is a stream.
   */
  reusable?: boolean;
  /** A Keyv to use instead of memory. */
  store?: Store;
  /** What all processes call this cache. Eviction by key from a store needs it. */
  name?: string;
  /** Milliseconds to wait for an answer from the store. The default is 1000. */
  timeout?: number;
  /** Milliseconds for which a store that is failing is not asked. The default is 5000. */
  pause?: number;
  /** Hears of the store's failures. By default they are process warnings. */
  onError?(error: unknown): void;
}

/** Selects the results that have this key, and those that have any of these tags. */
export interface Eviction {
  /** What the `key` option gives. Without that option, the one argument or an array of them all. */
  key?: unknown;
  /** Selects each result that was kept with one of these. */
  tags?: readonly string[];
}

/** As an `Eviction`, worked out from the call that writes. */
export interface EvictingOptions<Point extends Joinpoint = MethodInvocation>
  extends Ordered, MayWait, Annotated {
  /** Gives the key of the result to evict. */
  key?(point: Point): unknown;
  /** The tags to evict by, or a function that gives them. */
  tags?: Tags<Point>;
}

const TTL: Rule = [
  "a number of milliseconds above 0",
  (value: unknown): boolean => typeof value === "number" && value > 0,
];
const WAIT: Rule = [
  "a number of milliseconds above 0, up to 2147483647",
  (value) => TTL[1](value) && DELAY[1](value),
];

const isTagList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((tag) => typeof tag === "string");

export const TAG_LIST: Rule = ["an array of strings", isTagList];
export const TAGS: Rule = [
  "an array of strings, or a function that gives one",
  (value: unknown): boolean => typeof value === "function" || isTagList(value),
];

export const BY_ANNOTATION = { ttl: TTL, tags: TAG_LIST, reusable: BOOLEAN };

export function checkCacheOptions<Point extends Joinpoint>(options: CacheOptions<Point>): void {
  checkOptions("cache", options, {
    ttl: TTL,
    max: COUNT,
    key: FUNCTION,
    receiver: FUNCTION,
    tags: TAGS,
    reusable: BOOLEAN,
    store: objectWith("get", "set"),
    name: NAME,
    timeout: WAIT,
    pause: WAIT,
    onError: FUNCTION,
    async: BOOLEAN,
    annotation: NAME,
  });
  if (options.store && options.max !== undefined) {
    throw new TypeError(
      'cache(): "max" bounds memory only. With a "store", use "ttl" or the limits of the store.',
    );
  }
}

const shown = (value: unknown): string => (isThenable(value) ? "a promise" : describe(value));

/** A misspelt property or an unawaited promise would give every call the same key, or none. */
export function usable(option: string, value: unknown, point: Joinpoint): unknown {
  if (value !== undefined && value !== null && !isPromise(value)) return value;
  throw new TypeError(
    `cache(): "${option}" must return a value, but gave ${shown(value)} at ${point}.`,
  );
}

export function tagsAt<Point extends Joinpoint>(
  point: Point,
  tags: Tags<Point> = [],
): readonly string[] {
  const given: unknown = typeof tags === "function" ? tags(point) : tags;
  if (isTagList(given)) return given;
  throw new TypeError(
    `cache(): "tags" must return an array of strings, but gave ${shown(given)} at ${point}.`,
  );
}
