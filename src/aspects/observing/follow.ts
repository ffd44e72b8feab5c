/**
 * Follows a call to its end: its return, its promise, and if asked its iterator, stream or
 * callback.
 */
import { errorMonitor, type EventEmitter } from "node:events";
import type { Readable, Writable } from "node:stream";
import type { Invocation, Joinpoint } from "../../index";
import { isIterator, isReadable, isWebStream, isWritable, type AnyIterator } from "../lazy-results";
import type { Rule } from "../options";
import { argumentsOf } from "../points";
import { failure, observe, success, type Outcome } from "../results";

const KINDS = ["iterator", "stream", "callback"] as const;
type Kind = (typeof KINDS)[number];

export interface Following {
  /**
   * Takes the call to end when the iterator or stream that it returns does, or when it calls the
   * callback that is its last argument. True means all three.
   */
  follow?: boolean | readonly Kind[];
}

export const FOLLOW: Rule = [
  'true, false, or an array of "iterator", "stream" and "callback"',
  (value: unknown): boolean =>
    typeof value === "boolean" ||
    (Array.isArray(value) && value.every((kind) => KINDS.includes(kind))),
];

type End = (outcome: Outcome) => void;
type Around = (work: () => unknown) => unknown;

/** Wraps the code that runs after the call has returned, so that it can be given a context. */
export interface Contexts {
  /** Around each step of an iterator, which is the call's own code. */
  readonly step: Around;
  /** Around the callback, which is the caller's. */
  readonly callback: Around;
}

/** To be told how the function itself ended, once any promise of its has settled. */
export interface Follower {
  returned(value: unknown): void;
  threw(error: unknown): void;
}

const UNCHANGED: Contexts = { step: (work) => work(), callback: (work) => work() };

function once(onEnd: End): End {
  let hasEnded = false;
  return (outcome) => {
    if (hasEnded) return;
    hasEnded = true;
    onEnd(outcome);
  };
}

/** Gives whether the call has a callback. */
function followCallback(point: Joinpoint, end: End, around: Around): boolean {
  const args = argumentsOf(point);
  const callback = args.at(-1);
  // An async function answers by its promise, whatever it does with a function that it is given.
  if (typeof callback !== "function" || point.kind === "set" || point.getStaticPart().isAsync)
    return false;

  // A Proxy keeps the callback's name, length and properties.
  const followed = new Proxy(callback, {
    apply(target, self, answer: unknown[]) {
      const [error, value] = answer;
      end(error ? failure(error) : success(value));
      return around(() => Reflect.apply(target, self, answer));
    },
  });
  (point as Invocation).setArguments([...args.slice(0, -1), followed]);
  return true;
}

/** Changes the iterator itself, so that the caller gets the very object with all its methods. */
function followIterator(iterator: AnyIterator, end: End, around: Around): void {
  function onStep(step: unknown): void {
    const { done, value } = Object(step) as IteratorResult<unknown>;
    if (done) end(success(value));
  }

  for (const name of ["next", "return", "throw"] as const) {
    const method = iterator[name];
    // A loop that stops early says so through `return`, which not every iterator has.
    const original = method ?? (name === "return" && ((value: unknown) => ({ done: true, value })));
    if (!original) continue;
    const value = (...args: unknown[]): unknown =>
      observe(
        () => around(() => Reflect.apply(original, iterator, args)),
        onStep,
        (error) => end(failure(error)),
      );
    const isChanged = Reflect.defineProperty(iterator, name, {
      value,
      writable: true,
      configurable: true,
    });
    if (!isChanged) return end(success(iterator));
  }
}

/** Neither reads from the stream nor handles its errors, so it behaves as it would unobserved. */
function followStream(stream: Readable | Writable, end: End): void {
  const finish = (): void => end(stream.errored ? failure(stream.errored) : success(undefined));
  const hasEnded = isReadable(stream) ? stream.readableEnded : stream.writableFinished;
  if (hasEnded || stream.destroyed) return finish();

  const events: EventEmitter = stream;
  events.once(isReadable(stream) ? "end" : "finish", finish);
  events.once("close", finish);
  events.once(errorMonitor, (error: unknown) => {
    // Leaving a `for await` loop destroys the stream with this error, which nobody sees.
    const wasLeft =
      (error as { code?: unknown } | undefined)?.code === "ABORT_ERR" && !(error as Error).cause;
    end(wasLeft ? success(undefined) : failure(error));
  });
}

function followWebStream(stream: unknown, end: End): void {
  const { finished } = require("node:stream") as typeof import("node:stream");
  try {
    finished(stream as Readable, (error) => end(error ? failure(error) : success(undefined)));
  } catch {
    // Node can watch only its own web streams without locking them.
    end(success(stream));
  }
}

/** Call this before the join point proceeds. `onEnd` runs at most once. */
export function followCall(
  point: Joinpoint,
  { follow }: Following,
  onEnd: End,
  contexts = UNCHANGED,
): Follower {
  const wants = (kind: Kind): boolean => follow === true || (!!follow && follow.includes(kind));
  const end = once(onEnd);
  const hasCallback = wants("callback") && followCallback(point, end, contexts.callback);

  return {
    returned(value) {
      if (hasCallback) return;
      if (wants("stream") && (isReadable(value) || isWritable(value))) followStream(value, end);
      else if (wants("stream") && isWebStream(value)) followWebStream(value, end);
      else if (wants("iterator") && isIterator(value)) followIterator(value, end, contexts.step);
      else end(success(value));
    },
    threw: (error) => end(failure(error)),
  };
}

export function proceedFollowed(point: Joinpoint, follower: Follower): unknown {
  return observe(() => point.proceed(), follower.returned, follower.threw);
}
