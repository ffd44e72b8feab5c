/** Finds the calls whose answer cannot be handed to a second caller. */
import type { Joinpoint, StaticPart } from "../../index";
import { session } from "../../runtime/session";
import { hasBody, isIterator, isReadable, isWebStream } from "../lazy-results";
import { argumentsOf } from "../points";

const CALLBACK_NAME = /^(?:cb|callback|done|next)_?$/i;
/** Bounds the search of a result, which may be large, or contain itself. */
const MOST_SEARCHED = 100;
const noted = new WeakSet<StaticPart>();

/** Every caller gets a right answer and only time is lost, so this is no warning. */
function noteUnshared(point: Joinpoint, reason: string): void {
  const part = point.getStaticPart();
  if (!session.debug || noted.has(part)) return;
  noted.add(part);
  session.debug(`cache() runs ${point} (${part.file}:${part.line}) every time, because ${reason}`);
}

function noteCallback(point: Joinpoint): void {
  noteUnshared(point, "it answers by callback. Cache a function that returns a promise.");
}

function endsInFunction(point: Joinpoint): boolean {
  return typeof argumentsOf(point).at(-1) === "function";
}

function oneShotKind(value: unknown): string | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  // A socket is a stream too, but one that is cached is a connection, and is meant to be shared.
  if (isWebStream(value) || (isReadable(value) && !("remoteAddress" in value))) return "a stream";
  if (isIterator(value)) return "an iterator";
  return hasBody(value) ? "a Response" : undefined;
}

/** An instance is left alone: a stream that a client or a logger holds is its own business. */
function isContainer(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return Array.isArray(value) || prototype === Object.prototype || prototype === null;
}

/**
 * Also looks into such a result as `{ headers, body }`, nearest values first, running no getter.
 */
function oneShotIn(result: unknown): string | undefined {
  const queue = [{ value: result, path: "" }];
  for (const { value, path } of queue) {
    const kind = oneShotKind(value);
    if (kind) return path === "" ? kind : `${kind} in "${path.slice(1)}"`;
    if (queue.length > MOST_SEARCHED || !isContainer(value)) continue;
    for (const key of Object.keys(Array.isArray(value) ? value.slice(0, MOST_SEARCHED) : value)) {
      const inner: unknown = Object.getOwnPropertyDescriptor(value, key)?.value;
      queue.push({ value: inner, path: `${path}.${key}` });
    }
  }
  return undefined;
}

/** What can be told before the call, from the name of the parameter. */
export function takesCallback(point: Joinpoint): boolean {
  if (!endsInFunction(point)) return false;
  const { parameters, isAsync } = point.getStaticPart();
  if (isAsync || !CALLBACK_NAME.test(parameters.at(-1) ?? "")) return false;
  noteCallback(point);
  return true;
}

export function isShareable(point: Joinpoint, value: unknown): boolean {
  if (value === undefined && !point.getStaticPart().isAsync && endsInFunction(point)) {
    noteCallback(point);
    return false;
  }
  const kind = oneShotIn(value);
  if (kind === undefined) return true;
  noteUnshared(
    point,
    `it gives ${kind}, which only one caller can read. ` +
      "Cache a function that returns the data, or pass reusable: true if it can be shared.",
  );
  return false;
}
