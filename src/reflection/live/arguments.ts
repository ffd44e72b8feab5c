/** Checks what a mirror is given, and words its refusals. */
import { inspect } from "node:util";
import { WeftError } from "../../errors";
import { nameOfKey } from "../../overrides/member";
import { nameOf } from "../../runtime/ancestry";
import { isObject, type AnyClass } from "../../runtime/intrinsics";

export type Key = string | symbol;

export function isClass(value: unknown): value is AnyClass {
  return typeof value === "function" && isObject(value.prototype);
}

export function checkKey(action: string, key: unknown): void {
  if (typeof key !== "string" && typeof key !== "symbol")
    throw new TypeError(`${action}() takes a method's name, but got ${inspect(key)}.`);
}

export function checkMethod(action: string, key: unknown, fn: unknown): void {
  checkKey(action, key);
  if (typeof fn !== "function")
    throw new TypeError(
      `${action}(${inspect(key)}) takes a function second, but got ${inspect(fn)}.`,
    );
}

export function refusal(action: string, type: AnyClass, name: Key, cause: string): WeftError {
  return new WeftError(`Cannot ${action} ${nameOf(type)}.${nameOfKey(name)}: ${cause}`);
}
