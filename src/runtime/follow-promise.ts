/**
 * Runs after-advice when a promise settles that others may hold too. The caller gets a stand-in, so
 * that advice which throws can reject it. The stand-in's `then` subscribes to the original, so that
 * reactions keep their order and their microtask.
 */
import { defineMethod, getPrototypeOf, NativePromise, ownKeys, ownValue } from "./intrinsics";
import { then } from "./promises";
import {
  Interest,
  interestIn,
  isWatched,
  markHandled,
  stopWatching,
  subscribeUnseen,
  watchSubscribers,
} from "./subscribers";

export interface Follower {
  onValue(value: unknown): unknown;
  onError(error: unknown): unknown;
  /** Somebody else looks after a rejection. */
  readonly isShared: boolean;
}

type Handler = (outcome: unknown) => unknown;

interface StandIn {
  /** The program's own promise. */
  readonly original: Promise<unknown>;
  /** Set in the original's first reaction, if that rejects the stand-in. */
  failure: { readonly error: unknown } | undefined;
  /** It has subscribers who do not show as its own, so it need not report a rejection. */
  isPassedOn: boolean;
}

const standIns = new WeakMap<object, StandIn>();

/** What async hooks and AsyncLocalStorage put on every promise. */
const BOOKKEEPING = /^(?:async_id_symbol|trigger_async_id_symbol|kResourceStore|destroyed)$/;

/** Whether another promise could stand in for this one. */
function isPlain(promise: Promise<unknown>): boolean {
  const isOurs = (key: string | symbol): boolean => {
    if (typeof key === "symbol") return BOOKKEEPING.test(key.description ?? "");
    return key === "constructor" ? isWatched(promise) : ownValue(promise, key) === thenOfStandIn;
  };
  return getPrototypeOf(promise) === NativePromise.prototype && ownKeys(promise).every(isOurs);
}

/** A reaction to the original, for one who subscribes to its stand-in. */
function reactionFor(
  promise: Promise<unknown>,
  standIn: StandIn,
  onValue: unknown,
  onError: unknown,
): Handler {
  standIn.isPassedOn = true;
  if (standIn.failure) markHandled(promise);
  return (value) => {
    const { failure } = standIn;
    if (!failure) return typeof onValue === "function" ? onValue(value) : value;
    if (typeof onError !== "function") throw failure.error;
    return onError(failure.error);
  };
}

const thenOfStandIn = {
  then(this: Promise<unknown>, onValue?: Handler, onError?: Handler): unknown {
    const standIn = standIns.get(this);
    if (!standIn) return then(this, onValue, onError);
    const reaction = reactionFor(this, standIn, onValue, onError);
    return standIn.original.then(reaction, reaction);
  },
}.then;

/** Advice that lies further out follows a stand-in in the same microtask as the original. */
function subscribe(
  promise: Promise<unknown>,
  onValue: Handler,
  onError: Handler,
): Promise<unknown> {
  const standIn = standIns.get(promise);
  if (!standIn) return subscribeUnseen(promise, onValue, onError);
  const reaction = reactionFor(promise, standIn, onValue, onError);
  return subscribeUnseen(standIn.original, reaction, reaction);
}

/** Returns what the caller is to get: a stand-in, or the promise itself if none would do. */
export function follow(
  promise: Promise<unknown>,
  { onValue, onError, isShared }: Follower,
): Promise<unknown> {
  const known = interestIn(promise);
  const interest = known ?? new Interest();
  const original = standIns.get(promise)?.original ?? promise;
  const standIn: StandIn = { original, failure: undefined, isPassedOn: false };

  const fail = (error: unknown, isFromAdvice: boolean): never => {
    standIn.failure = { error };
    if (standIn.isPassedOn) markHandled(derived);
    else if (!isFromAdvice) interest.passOn(derived);
    throw error;
  };
  const advise = (advice: Handler, outcome: unknown): void => {
    try {
      advice(outcome);
    } catch (error) {
      fail(error, true);
    }
  };
  const fulfil = (value: unknown): unknown => {
    stopWatching(original);
    advise(onValue, value);
    stopWatching(derived);
    if (ownValue(derived, "then") === thenOfStandIn) Reflect.deleteProperty(derived, "then");
    return value;
  };
  const reject = (error: unknown): never => {
    advise(onError, error);
    return fail(error, false);
  };

  const canStandIn = isPlain(promise);
  const derived = subscribe(promise, fulfil, reject);
  if (!known) watchSubscribers(promise, interest);
  if (isShared) interest.noteHandler();
  if (!canStandIn) return promise;

  standIns.set(derived, standIn);
  defineMethod(derived, "then", thenOfStandIn);
  watchSubscribers(derived, interest);
  return derived;
}
