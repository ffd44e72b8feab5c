/** Gives a class another's methods without changing its prototype chain. */
import { mixinsOf } from "./ancestry";
import { isForwarder } from "./inherited";
import {
  defineMethod,
  defineProperty,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  hasOwn,
  isObject,
  ownKeys,
  ownValue,
  type AnyClass,
} from "./intrinsics";

const ordinaryHasInstance = Function.prototype[Symbol.hasInstance];

function mixesIn(value: unknown, mixin: AnyClass): boolean {
  for (
    let link = isObject(value) ? getPrototypeOf(value) : null;
    link;
    link = getPrototypeOf(link)
  ) {
    if (mixinsOf.get(link)?.some((added) => added === mixin || added.prototype instanceof mixin))
      return true;
  }
  return false;
}

function hasInstance(this: AnyClass, value: unknown): boolean {
  return ordinaryHasInstance.call(this, value) || mixesIn(value, this);
}

const uses = new WeakMap<object, number>();

/**
 * A mixin and its parents answer `instanceof` themselves for as long as some class has their
 * methods.
 */
function countUse(mixin: object, change: 1 | -1): void {
  for (
    let link: object | null = mixin;
    link && link !== Function.prototype;
    link = getPrototypeOf(link)
  ) {
    const count = (uses.get(link) ?? 0) + change;
    uses.set(link, count);
    if (count > 0 && !hasOwn(link, Symbol.hasInstance))
      defineMethod(link, Symbol.hasInstance, hasInstance);
    if (count === 0 && ownValue(link, Symbol.hasInstance) === hasInstance)
      Reflect.deleteProperty(link, Symbol.hasInstance);
  }
}

function isRoot(link: object): boolean {
  return link === Object.prototype;
}

/**
 * A parent that has the mixin too has settled whose method it is. A forwarder only stands for an
 * inherited one.
 */
function hasItsOwn(prototype: object, key: PropertyKey, mixin: object): boolean {
  if (hasOwn(prototype, key) && !isForwarder(ownValue(prototype, key))) return true;
  return (
    typeof mixin === "function" &&
    key in prototype &&
    hasInstance.call(mixin as AnyClass, prototype)
  );
}

/**
 * Adds the methods and accessors of `mixin`, a class or an object, unless `type` has its own, and
 * makes `instanceof` hold for a class. Returns the keys that it added. Throws if `type` is frozen.
 */
export function addMixin(type: AnyClass, mixin: object): PropertyKey[] {
  const target = type.prototype as object;
  const added: PropertyKey[] = [];
  const isClass = typeof mixin === "function";
  for (
    let link: object | null = isClass ? (mixin as AnyClass).prototype : mixin;
    link && !isRoot(link);
    link = getPrototypeOf(link)
  ) {
    const source = link;
    ownKeys(source)
      .filter((key) => key !== "constructor" && !hasItsOwn(target, key, mixin))
      .forEach((key) => {
        if (
          !defineProperty(target, key, {
            ...getOwnPropertyDescriptor(source, key),
            enumerable: false,
            configurable: true,
          })
        ) {
          throw new TypeError(
            `Cannot add ${String(key)} to ${type.name}, because its prototype is frozen.`,
          );
        }
        added.push(key);
      });
  }
  if (!isClass) return added;
  mixinsOf.set(target, (mixinsOf.get(target) ?? []).concat(mixin as AnyClass));
  countUse(mixin, 1);
  return added;
}

/** Makes `instanceof` forget a mixin. The caller deletes the keys that `addMixin` returned. */
export function forgetMixin(type: AnyClass, mixin: object): void {
  const target = type.prototype as object;
  const mixins = mixinsOf.get(target) ?? [];
  const index = mixins.lastIndexOf(mixin as AnyClass);
  if (index < 0) return;
  mixinsOf.set(
    target,
    mixins.filter((_, i) => i !== index),
  );
  countUse(mixin, -1);
}
