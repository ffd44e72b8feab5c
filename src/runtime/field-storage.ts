/**
 * Reaches the value behind an advised field's accessor without running advice, so that it prints
 * like plain data.
 */
import { defineProperty, getOwnPropertyDescriptor, getPrototypeOf, ownKeys } from "./intrinsics";

type Storage = (...written: unknown[]) => unknown;

const STORAGE = Symbol("storage");
const INSPECT = Symbol.for("nodejs.util.inspect.custom");

export function withStorage<Getter extends object>(storage: Storage, getter: Getter): Getter {
  (getter as Record<symbol, unknown>)[STORAGE] = storage;
  return getter;
}

/** The storage behind a property, if it is an advised field. */
export function storageOf(descriptor: PropertyDescriptor | undefined): Storage | undefined {
  return (descriptor?.get as Record<symbol, Storage> | undefined)?.[STORAGE];
}

/** One copy for each object, so that `util.inspect` still notices cycles. */
const copies = new WeakMap<object, object>();

/** A copy of a Map or an array would lack its contents. */
function needsCopy(object: object): boolean {
  const canCopy =
    object instanceof Error || Object.prototype.toString.call(object) === "[object Object]";
  return canCopy && ownKeys(object).some((key) => storageOf(getOwnPropertyDescriptor(object, key)));
}

/** The same object, with data in place of its advised fields. */
function plainCopy(this: object): object {
  const copy = copies.get(this) ?? (Object.create(getPrototypeOf(this)) as object);
  copies.set(this, copy);
  ownKeys(copy).forEach((key) => Reflect.deleteProperty(copy, key));
  ownKeys(this).forEach((key) => {
    const descriptor = getOwnPropertyDescriptor(this, key);
    // An error's stack may be an accessor that works on that error alone.
    const readStack = key === "stack" && this instanceof Error ? () => this.stack : undefined;
    const read = storageOf(descriptor) ?? readStack;
    const data = read && { value: read(), enumerable: descriptor?.enumerable };
    defineProperty(copy, key, { ...(data ?? descriptor), configurable: true });
  });
  return copy;
}

/**
 * A printer prints what the hook returns, and would never end if that had the hook too. So only an
 * object with an advised field finds one.
 */
const INSPECT_HOOK: PropertyDescriptor = {
  configurable: true,
  get(this: object) {
    return needsCopy(this) ? plainCopy : undefined;
  },
  set(this: object, value: unknown) {
    defineProperty(this, INSPECT, { value, writable: true, enumerable: true, configurable: true });
  },
};

/** Without this, `console.log` would show `[Getter/Setter]` for each advised field. */
export function showFieldsAsValues(owner: object): void {
  if (typeof owner === "function" || INSPECT in owner) return;
  const prototype = getPrototypeOf(owner);
  const isOfClass = prototype !== null && getPrototypeOf(prototype) !== null;
  if (isOfClass) defineProperty(prototype, INSPECT, INSPECT_HOOK);
}
