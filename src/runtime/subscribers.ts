/**
 * Tells whether anyone but Weft subscribes to a promise. Subscribing counts as handling its
 * rejection, so Weft has to pass on a rejection that nobody else wants, and only such a one.
 * `await` and `then` both read `constructor`, so a getter of that name sees them.
 */
import {
  defineProperty,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  hasOwn,
  NativePromise,
} from "./intrinsics";
import { ignore, then } from "./promises";

type Handler = (outcome: unknown) => unknown;

/** What a promise, and all those that stand in for it, have in common. */
export class Interest {
  private isHandled = false;
  /** The promise that has been left to report the rejection. */
  private reporter: Promise<unknown> | undefined;

  noteHandler(): void {
    this.isHandled = true;
    if (this.reporter) markHandled(this.reporter);
    this.reporter = undefined;
  }

  /** Call it as `promise` passes the rejection on. One such promise stays unhandled, or none. */
  passOn(promise: Promise<unknown>): void {
    if (this.isHandled || this.reporter) markHandled(promise);
    else this.reporter = promise;
  }
}

const interests = new WeakMap<object, Interest>();

function readConstructor(this: object): unknown {
  interests.get(this)?.noteHandler();
  stopWatching(this);
  return getPrototypeOf(this)?.constructor;
}

export function isWatched(promise: object): boolean {
  return getOwnPropertyDescriptor(promise, "constructor")?.get === readConstructor;
}

export function stopWatching(promise: object): void {
  if (isWatched(promise)) Reflect.deleteProperty(promise, "constructor");
}

export function interestIn(promise: object): Interest | undefined {
  return interests.get(promise);
}

/** From now on, a subscriber to `promise` counts for `interest`. */
export function watchSubscribers(promise: object, interest: Interest): void {
  interests.set(promise, interest);
  const canTell =
    !hasOwn(promise, "constructor") &&
    defineProperty(promise, "constructor", { get: readConstructor, configurable: true });
  // A rejection that is lost does less harm than one that ends a program which had handled it.
  if (!canTell) interest.noteHandler();
}

/** Subscribes without being counted, and without running the constructor of a subclass. */
export function subscribeUnseen(
  promise: object,
  onValue: Handler | undefined,
  onError: Handler,
): Promise<unknown> {
  const own = getOwnPropertyDescriptor(promise, "constructor");
  if (!own && getPrototypeOf(promise) === NativePromise.prototype)
    return then(promise, onValue, onError);

  defineProperty(promise, "constructor", { value: NativePromise, configurable: true });
  try {
    return then(promise, onValue, onError);
  } finally {
    if (own) defineProperty(promise, "constructor", own);
    else Reflect.deleteProperty(promise, "constructor");
  }
}

export function markHandled(promise: object): void {
  void subscribeUnseen(promise, undefined, ignore);
}
