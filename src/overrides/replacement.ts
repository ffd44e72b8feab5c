/**
 * Runs a function in place of a join point's body, and gives its result the shape that callers
 * expect.
 */
import { types } from "node:util";
import type { Shadow } from "../pointcut/shadow";
import { apply, isObject, NativePromise, type AnyFunction } from "../runtime/intrinsics";
import type { Call } from "../runtime/invocation";
import { isPromise, then } from "../runtime/promises";

/** A stub that is this, or returns it, runs the original. */
export const PROCEED: unique symbol = Symbol("PROCEED");

export interface Replaced {
  readonly call: Call;
  readonly shadow: Shadow;
  readonly body: AnyFunction;
  /**
   * The prototype of the object that is being constructed, where that object does not exist yet.
   */
  readonly prototype: object | undefined;
  proceed(): unknown;
}

function isAsyncFunction(fn: AnyFunction): boolean {
  return (fn as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === "AsyncFunction";
}

function givesPromise({ shadow, body }: Replaced): boolean {
  if (shadow.kind !== "call")
    return shadow.isAsync === true || /^Promise(?:\.?<[^|]*|<.*>)?$/.test(shadow.returns ?? "");
  // Node writes some of these as ordinary functions.
  const isKnown =
    shadow.from === undefined
      ? shadow.className === undefined && (shadow.name === "fetch" || shadow.name === "import")
      : shadow.from === "node:timers/promises" && shadow.name !== "setInterval";
  return isKnown || isAsyncFunction(body);
}

/** A stub that is a generator may end with `PROCEED`, and the original then yields the rest. */
function* yieldAll(values: unknown, proceed: () => unknown): Generator<unknown, unknown> {
  const result: unknown = yield* (values ?? []) as Iterable<unknown>;
  return result === PROCEED ? yield* proceed() as Iterable<unknown> : result;
}

async function* yieldAllAsync(
  given: unknown,
  proceed: () => unknown,
): AsyncGenerator<unknown, unknown> {
  const values: unknown = isPromise(given) ? await given : given;
  const result: unknown =
    values === PROCEED ? values : yield* (values ?? []) as AsyncIterable<unknown>;
  return result === PROCEED ? yield* proceed() as AsyncIterable<unknown> : result;
}

function answer(replacement: AnyFunction, { call, shadow, prototype, proceed }: Replaced): unknown {
  const self: unknown = prototype ? Object.create(prototype) : call.getThis();
  const result = apply(replacement, self, call.getArguments());
  if (result === PROCEED) return proceed();
  if (prototype) return isObject(result) ? result : self;
  if (shadow.isGenerator) return (shadow.isAsync ? yieldAllAsync : yieldAll)(result, proceed);
  // A call site, or a plain function that returns an iterator, can be given a generator too.
  if (types.isGeneratorFunction(replacement))
    return (types.isAsyncFunction(replacement) ? yieldAllAsync : yieldAll)(result, proceed);
  // Any other promise reaches the caller as the same object.
  const mayHideProceed = isPromise(result) && (shadow.isAsync || isAsyncFunction(replacement));
  return mayHideProceed ? then(result, (value) => (value === PROCEED ? proceed() : value)) : result;
}

export function runReplacement(replacement: AnyFunction, replaced: Replaced): unknown {
  if (replaced.shadow.isGenerator || !givesPromise(replaced)) return answer(replacement, replaced);
  try {
    const result = answer(replacement, replaced);
    return isPromise(result) ? result : NativePromise.resolve(result);
  } catch (error) {
    return NativePromise.reject(error);
  }
}
