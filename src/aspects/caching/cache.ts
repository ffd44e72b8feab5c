import type { Advice, Joinpoint, MethodInvocation } from "../../index";
import { byAnnotation } from "../annotations";
import { argumentsOf } from "../points";
import { cannotWait, checkResult, expectsPromise, failingIteration } from "../results";
import { transactionsUnderWay } from "../under-way";
import { evicting, labelsFor, labelsOfEviction } from "./evicting";
import { Evictions } from "./evictions";
import { localKey, sharedKey } from "./keys";
import { LocalResults } from "./local";
import type { Lookup, Results } from "./lookup";
import { BY_ANNOTATION, checkCacheOptions, tagsAt, usable } from "./options";
import type { CacheOptions, EvictingOptions, Eviction } from "./options";
import { SharedResults } from "./shared";
import { isShareable, takesCallback } from "./sharing";

/** What `cache` makes. */
export interface CacheAdvice<Point extends Joinpoint = MethodInvocation> extends Advice<Point> {
  /** Forgets all that this process holds. */
  clear(): void;
  /**
   * Removes results: at once, or in a transaction when that commits. Resolves to false if the
   * store could not be reached, in which case it is reported and sent again.
   */
  evict(eviction: Eviction): Promise<boolean>;
  /** Advice for the functions that write, which evicts when one of them has ended. */
  evicting<Writer extends Joinpoint = MethodInvocation>(
    options: EvictingOptions<Writer>,
  ): Advice<Writer>;
}

function refuseIfUncacheable(point: Joinpoint): void {
  const { kind } = point;
  const isConstructor = kind === "execution" && point.getStaticPart().name === "constructor";
  if (!isConstructor && kind !== "set" && kind !== "staticinitialization") return;
  throw new TypeError(
    `cache() cannot advise ${point}, which has to run every time. Leave it out of the pointcut.`,
  );
}

/** Remembers results by join point, receiver and arguments. */
export function cache<Point extends Joinpoint = MethodInvocation>(
  options: CacheOptions<Point> = {},
): CacheAdvice<Point> {
  checkCacheOptions(options);
  const { store, max = 1000 } = options;
  const optionsAt = byAnnotation("cache", options, BY_ANNOTATION);
  const results: Results = store ? new SharedResults(store, options) : new LocalResults(max);
  const evictions = new Evictions(results);
  const canEvictByKey = !store || options.name !== undefined;

  function keyOf(point: Point, args: unknown): string {
    const receiver =
      options.receiver && usable("receiver", options.receiver(point.getThis()), point);
    return (store ? sharedKey : localKey)(point, args, receiver);
  }

  function answer(point: Point): unknown {
    const { ttl = Infinity, tags, reusable } = optionsAt(point);
    if (!reusable && takesCallback(point)) return point.proceed();

    const args = options.key ? usable("key", options.key(point), point) : argumentsOf(point);
    const key = keyOf(point, args);
    const transactions = transactionsUnderWay();
    const hit = transactions.length === 0 && results.find(key);
    if (hit) return hit.result;

    const evictedBy = { key: canEvictByKey ? args : undefined, tags: tagsAt(point, tags) };
    const lookup: Lookup = {
      key,
      labels: labelsFor(evictedBy, options, point),
      ttl,
      transactions,
      load: () => checkResult("cache", point, point.proceed(), options),
      isShareable: (value) => reusable || isShareable(point, value),
    };
    return evictions.areHeldBackFor(lookup) ? lookup.load() : results.through(lookup);
  }

  return {
    order: options.order,
    around: function cache(point) {
      if (store && !expectsPromise(point, options)) throw cannotWait("cache", point, "its store");
      refuseIfUncacheable(point);
      return store ? failingIteration(point, answer(point)) : answer(point);
    },
    clear: () => results.clear(),
    evict: (eviction) => Promise.resolve(evictions.request(labelsOfEviction(eviction, options))),
    evicting: (selection) => evicting(selection, options, evictions),
  };
}
