/** Built-ins, taken before the application can replace them. */

export const {
  apply,
  construct,
  defineProperty,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  ownKeys,
} = Reflect;
export const { hasOwn, is: isSame } = Object;
export const NativePromise = Promise;
export const NativeProxy = Proxy;

const { slice } = Array.prototype;
const { bind, call, toString } = Function.prototype;

export type AnyFunction = (this: unknown, ...args: unknown[]) => unknown;
export type AnyClass = abstract new (...args: never[]) => unknown;

export function copyOf(list: ArrayLike<unknown>): unknown[] {
  return apply(slice, list, []) as unknown[];
}

export function sourceOf(fn: object): string {
  return apply(toString, fn, []);
}

/** `fn.call(self, ...args)`, for a function that may have a `call` of its own, or no prototype. */
export const callOn = call.bind(call) as (
  fn: AnyFunction,
  self: unknown,
  ...args: unknown[]
) => unknown;

/** Calls `fn` on `self`. It adds no frame to a stack trace, and reads nothing of `fn`. */
export function boundTo(fn: AnyFunction, self: unknown): AnyFunction {
  return apply(bind, call, [fn, self]) as AnyFunction;
}

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

/** An own data property. Reading it runs no getter. */
export function ownValue(object: object, key: PropertyKey): unknown {
  return getOwnPropertyDescriptor(object, key)?.value;
}

/** The descriptor that reading `key` would use. */
export function findDescriptor(
  object: object | null,
  key: PropertyKey,
): PropertyDescriptor | undefined {
  return object === null
    ? undefined
    : (getOwnPropertyDescriptor(object, key) ?? findDescriptor(getPrototypeOf(object), key));
}

/** Defines a property as a class does a method: writable, configurable and not enumerable. */
export function defineMethod(object: object, key: PropertyKey, value: unknown): boolean {
  return defineProperty(object, key, {
    value,
    writable: true,
    configurable: true,
    enumerable: false,
  });
}
