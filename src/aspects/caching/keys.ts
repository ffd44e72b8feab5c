/** Turns a call into text, so that two calls get the same text only if they are alike. */
import { createHash } from "node:crypto";
import { types } from "node:util";
import type { Joinpoint } from "../../index";
import { nameOf } from "../points";

/** Names something that cannot be compared by its contents. */
type Identify = (value: object | symbol) => string;

const identities = new WeakMap<object, string>();
let identified = 0;

const byIdentity: Identify = (value) => {
  let identity = identities.get(value as object);
  if (identity === undefined) {
    identity = `#${identified++}`;
    identities.set(value as object, identity);
  }
  return identity;
};

function digest(data: string | NodeJS.ArrayBufferView): string {
  return createHash("sha256").update(data).digest("base64url");
}

function encode(value: unknown, identify: Identify, ancestors?: readonly object[]): string {
  switch (typeof value) {
    case "string":
      return JSON.stringify(value);
    case "bigint":
      return `${value}n`;
    case "symbol":
      return Symbol.keyFor(value) === undefined
        ? identify(value)
        : `Symbol(${JSON.stringify(value.description)})`;
    case "function":
      return identify(value);
    case "object":
      return value === null ? "null" : encodeObject(value, identify, ancestors ?? []);
    default:
      return Object.is(value, -0) ? "-0" : String(value);
  }
}

function encodeObject(value: object, identify: Identify, ancestors: readonly object[]): string {
  if (ancestors.includes(value)) return `^${ancestors.indexOf(value)}`;
  if (types.isTypedArray(value)) return `${value.constructor.name}(${digest(value)})`;
  const path = [...ancestors, value];
  const inner = (item: unknown): string => encode(item, identify, path);
  // Properties keep their order, which can matter, as it does in a sort specification.
  const properties = (): string =>
    Reflect.ownKeys(value)
      .map((key) => `${inner(key)}:${inner(Reflect.get(value, key))}`)
      .join();
  switch (Object.getPrototypeOf(value)) {
    case null:
    case Object.prototype:
      return `{${properties()}}`;
    case Array.prototype:
      return `[${properties()}]`;
    case Map.prototype:
      return `Map(${Array.from(value as Iterable<unknown>, inner).join()})`;
    case Set.prototype:
      return `Set(${Array.from(value as Iterable<unknown>, inner).join()})`;
    case Date.prototype:
      return `Date(${Number(value)})`;
    case RegExp.prototype:
      return `RegExp(${inner(String(value))})`;
    case URL.prototype:
      return `URL(${inner(String(value))})`;
    // An instance may have private state.
    default:
      return identify(value);
  }
}

function placeOf(point: Joinpoint): string {
  const { kind, module, className, name, isStatic, line } = point.getStaticPart();
  // Every call site of a function shares its results. The line tells apart functions of one name in
  // one module.
  return JSON.stringify([kind, module, className, name, isStatic, kind === "call" ? 0 : line]);
}

/** A key for this process. Unless `receiver` names it, each object has its own results. */
export function localKey(point: Joinpoint, args: unknown, receiver: unknown): string {
  const self = point.getThis() as unknown;
  const who =
    receiver === undefined && Object(self) === self
      ? byIdentity(self as object)
      : encode(receiver ?? self, byIdentity);
  const parts = [point.kind === "call" ? placeOf(point) : byIdentity(point.getStaticPart()), who];
  if (Array.isArray(args)) for (const item of args) parts.push(encode(item, byIdentity));
  else parts.push(`=${encode(args, byIdentity)}`);
  return parts.join();
}

function defaultReceiver(point: Joinpoint): unknown {
  const self = point.getThis() as unknown;
  if (self === globalThis || types.isModuleNamespaceObject(self)) return undefined;
  if (Object(self) !== self) return self;
  const { isStatic, className } = point.getStaticPart();
  if (isStatic && typeof self === "function" && self.name === className) return self.name;
  throw new TypeError(
    `cache() cannot tell other processes which object ${point} was called on. ` +
      'Pass receiver: (self) => self.id, or receiver: () => "any" if all give the same results.',
  );
}

/** Identity means nothing to another process. */
function refuseIdentity(where: Joinpoint | string): Identify {
  return (value) => {
    const what =
      typeof value === "object"
        ? `an instance of ${value.constructor?.name || "a class"}`
        : `a ${typeof value}`;
    throw new TypeError(
      `cache() cannot put ${what} in a shared key at ${where}. ` +
        'Make "key" and "receiver" return plain data, such as an id.',
    );
  };
}

/**
 * A key that is the same in every process that runs this code. Arguments are hashed, so the store
 * never sees them.
 */
export function sharedKey(point: Joinpoint, args: unknown, receiver: unknown): string {
  const text = encode([receiver ?? defaultReceiver(point), args], refuseIdentity(point));
  return `weft:${nameOf(point)}:${digest(placeOf(point) + text)}`;
}

/*
 * A label is what an eviction finds results by: a tag, or a call's key. It says nothing of the
 * function or its line, so that a process which never called it, or has moved it, names it alike.
 */

export function tagLabel(tag: string): string {
  return `weft-tag:${digest(tag)}`;
}

/** A lone value stands for the arguments of a call that has only that one. */
function asArguments(key: unknown): unknown[] {
  return Array.isArray(key) ? Array.from(key) : [key];
}

export function localKeyLabel(key: unknown): string {
  // Every call in a transaction comes here, and encoding the array itself takes much longer.
  const items = asArguments(key).map((item) => encode(item, byIdentity));
  return `[${items.join()}]`;
}

export function sharedKeyLabel(name: string, key: unknown, where: Joinpoint | string): string {
  return `weft-key:${name}:${digest(encode(asArguments(key), refuseIdentity(where)))}`;
}
