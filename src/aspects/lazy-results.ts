/** Recognises results that give their data later, and only once. */
import type { Readable, Writable } from "node:stream";

export type AnyIterator = Iterator<unknown> | AsyncIterator<unknown>;

function hasMethod(value: unknown, name: PropertyKey): boolean {
  if (typeof value !== "object" || value === null) return false;
  // Asking first spares a Proxy that refuses unknown names, or makes up a method for each.
  return name in value && typeof Reflect.get(value, name) === "function";
}

export function isIterator(value: unknown): value is AnyIterator {
  const isIterable = hasMethod(value, Symbol.iterator) || hasMethod(value, Symbol.asyncIterator);
  return isIterable && hasMethod(value, "next");
}

export function isReadable(value: unknown): value is Readable {
  return hasMethod(value, "pipe") && hasMethod(value, "on") && hasMethod(value, "read");
}

export function isWritable(value: unknown): value is Writable {
  return hasMethod(value, "write") && hasMethod(value, "on") && hasMethod(value, "end");
}

export function isWebStream(value: unknown): boolean {
  return hasMethod(value, "getReader");
}

/** A `Response` or `Request`, of Node's `fetch` or of a package's. */
export function hasBody(value: unknown): boolean {
  return hasMethod(value, "arrayBuffer") && "bodyUsed" in (value as object);
}
