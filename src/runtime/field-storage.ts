/**
 * Reaches the value behind an advised field's accessor without running advice, so that it prints
 * like plain data.
 */
import {
  defineMethod,
  defineProperty,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  ownKeys,
} from "./intrinsics";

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

function inspect(this: object): object {
  const keys = ownKeys(this);
  // A copy of a Map or an array would lack its contents.
  const canCopy =
    this instanceof Error || Object.prototype.toString.call(this) === "[object Object]";
  if (!canCopy || !keys.some((key) => storageOf(getOwnPropertyDescriptor(this, key)))) return this;

  const copy = copies.get(this) ?? (Object.create(getPrototypeOf(this)) as object);
  copies.set(this, copy);
  ownKeys(copy).forEach((key) => Reflect.deleteProperty(copy, key));
  keys.forEach((key) => {
    const descriptor = getOwnPropertyDescriptor(this, key)!;
    const read =
      storageOf(descriptor) ??
      (key === "stack" && this instanceof Error ? () => this.stack : undefined);
    defineProperty(
      copy,
      key,
      read
        ? { value: read(), enumerable: descriptor.enumerable, configurable: true }
        : { ...descriptor, configurable: true },
    );
  });
  return copy;
}

/** Without this, `console.log` would show `[Getter/Setter]` for each advised field. */
export function showFieldsAsValues(owner: object): void {
  if (typeof owner === "function" || INSPECT in owner) return;
  const prototype = getPrototypeOf(owner);
  if (prototype !== null && getPrototypeOf(prototype) !== null)
    defineMethod(prototype, INSPECT, inspect);
}
