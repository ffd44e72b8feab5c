/** The two ways to ask for an eviction: from code, and as advice on a function that writes. */
import type { Advice, Joinpoint } from "../../index";
import { byAnnotation } from "../annotations";
import { BOOLEAN, checkFields, checkOptions, FUNCTION, NAME, type Rule } from "../options";
import { checkResult, hasExtras, isPromise, observe, settle, unwrap } from "../results";
import { transactionsUnderWay } from "../under-way";
import type { Evictions } from "./evictions";
import { localKeyLabel, sharedKeyLabel, tagLabel } from "./keys";
import { TAG_LIST, TAGS, tagsAt, usable } from "./options";
import type { CacheOptions, EvictingOptions, Eviction } from "./options";

type Place = Pick<CacheOptions, "store" | "name">;

const KEY: Rule = [
  "a value other than null or a promise",
  (value) => value !== null && !isPromise(value),
];

function needsName(): TypeError {
  return new TypeError(
    'cache() needs a "name" to evict by key from a store, so that all processes agree on it.',
  );
}

function keyLabel(key: unknown, { store, name }: Place, where: Joinpoint | string): string {
  if (!store) return localKeyLabel(key);
  if (name === undefined) throw needsName();
  return sharedKeyLabel(name, key, where);
}

/** In one order and without repeats, however the tags were given. */
export function labelsFor(
  { key, tags = [] }: Eviction,
  place: Place,
  where: Joinpoint | string,
): string[] {
  const labels = tags.length > 0 ? [...new Set(tags)].sort().map(tagLabel) : [];
  if (key !== undefined) labels.push(keyLabel(key, place, where));
  return labels;
}

export function labelsOfEviction(eviction: Eviction, place: Place): string[] {
  // A property that is there but undefined is a slip, and would evict nothing in silence.
  const written = Object.keys(Object(eviction));
  checkFields("evict", eviction, { key: KEY, tags: TAG_LIST }, written);
  if (written.length === 0) throw new TypeError('evict() needs "key" or "tags".');
  return labelsFor(eviction, place, "evict()");
}

export function evicting<Point extends Joinpoint>(
  options: EvictingOptions<Point>,
  place: Place,
  evictions: Evictions,
): Advice<Point> {
  checkOptions("evicting", options, {
    key: FUNCTION,
    tags: TAGS,
    annotation: NAME,
    async: BOOLEAN,
  });
  if (!options.key && !options.tags && !options.annotation)
    throw new TypeError('evicting() needs "key", "tags" or "annotation".');
  if (options.key && place.store && place.name === undefined) throw needsName();
  const optionsAt = byAnnotation("evicting", options, { tags: TAG_LIST });

  function labelsAt(point: Point): string[] {
    const { tags } = optionsAt(point);
    if (!options.key && !tags)
      throw new TypeError(`evicting() has no tags for ${point}. Give them in its annotation.`);
    const key = options.key && usable("key", options.key(point), point);
    return labelsFor({ key, tags: tagsAt(point, tags) }, place, point);
  }

  return {
    order: options.order,
    // A call that fails may have written all the same, so it evicts too.
    around: function evicting(point) {
      const labels = labelsAt(point);
      const transactions = transactionsUnderWay();
      const evict = (): unknown => evictions.request(labels, transactions);

      let result: unknown;
      try {
        result = checkResult("evicting", point, point.proceed(), options);
      } catch (error) {
        evict();
        throw error;
      }
      // Only a caller that gets a plain promise can be made to wait for the store.
      if (!isPromise(result) || hasExtras(result)) return observe(() => result, evict, evict);
      return settle(
        () => result,
        (outcome) => settle(evict, () => unwrap(outcome)),
      );
    },
  };
}
