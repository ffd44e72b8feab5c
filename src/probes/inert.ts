/** Ways to read an object that run none of the application's code: no getter and no Proxy trap. */
import { types } from "node:util";
import { storageOf } from "../runtime/field-storage";
import { apply, getOwnPropertyDescriptor, getPrototypeOf } from "../runtime/intrinsics";

/** Stands for a value that only running a getter could tell. */
export const GETTER = Symbol("getter");

/** Takes one of the engine's own getters, which the application may later replace or shadow. */
function reader<Value>(prototype: object, key: string): (object: object) => Value {
  const getter = getOwnPropertyDescriptor(prototype, key)?.get as () => Value;
  return (object) => apply(getter, object, []) as Value;
}

const typedArrayPrototype = getPrototypeOf(Uint8Array.prototype) as object;
export const lengthOfTypedArray = reader<number>(typedArrayPrototype, "length");
export const sizeOfMap = reader<number>(Map.prototype, "size");
export const sizeOfSet = reader<number>(Set.prototype, "size");
export const sourceOfRegExp = reader<string>(RegExp.prototype, "source");

const { entries: mapEntries } = Map.prototype;
const { values: setValues } = Set.prototype;
const { getTime } = Date.prototype;

export const timeOfDate = (date: object): number => apply(getTime, date, []) as number;

function first<Item>(most: number, items: Iterable<Item>): Item[] {
  const found: Item[] = [];
  for (const item of items) if (found.push(item) === most) break;
  return found;
}

export const entriesOfMap = (map: object, most: number): [unknown, unknown][] =>
  first(most, apply(mapEntries, map, []) as Iterable<[unknown, unknown]>);
export const valuesOfSet = (set: object, most: number): unknown[] =>
  first(most, apply(setValues, set, []) as Iterable<unknown>);

function valueIn(descriptor: PropertyDescriptor): unknown {
  if ("value" in descriptor) return descriptor.value;
  // An advised field is an accessor of Weft's, behind which lies plain data.
  const { get } = descriptor;
  const storage = get && !types.isProxy(get) ? storageOf(descriptor) : undefined;
  return storage ? storage() : GETTER;
}

/** An own property of an object that is no Proxy. */
export function readOwn(object: object, key: PropertyKey): unknown {
  const descriptor = getOwnPropertyDescriptor(object, key);
  return descriptor && valueIn(descriptor);
}

/** An own or inherited property. The search ends at a Proxy. */
export function read(object: object, key: PropertyKey): unknown {
  let link: object | null = object;
  for (; link !== null && !types.isProxy(link); link = getPrototypeOf(link)) {
    const descriptor = getOwnPropertyDescriptor(link, key);
    if (descriptor) return valueIn(descriptor);
  }
  return undefined;
}

export function nameOfFunction(fn: unknown): string {
  const name = typeof fn === "function" && !types.isProxy(fn) ? readOwn(fn, "name") : "";
  return typeof name === "string" ? name : "";
}

export function classNameOf(object: object): string {
  const prototype = getPrototypeOf(object);
  return (prototype && nameOfFunction(read(prototype, "constructor"))) || "Object";
}

/** A DOMException, as from a time-out, keeps these behind getters that are Node's own. */
export function readOfError(error: object, key: "name" | "message"): unknown {
  const value = read(error, key);
  const isFromNode = value === GETTER && getPrototypeOf(error) === DOMException.prototype;
  return isFromNode ? reader(DOMException.prototype, key)(error) : value;
}
