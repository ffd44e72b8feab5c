/** What woven functions call, apart from their hooks. They reach it through their module. */
import { types } from "node:util";
import { listOf } from "./arguments";
import {
  construct,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  NativeProxy,
  type AnyFunction,
} from "./intrinsics";
import { LateThis } from "./late-this";
import { isPromise } from "./promises";

async function* awaited(iterator: Promise<unknown>): AsyncGenerator<unknown, unknown, unknown> {
  return yield* (await iterator) as AsyncIterable<unknown>;
}

const ASYNC_GENERATOR = getPrototypeOf(awaited.prototype as object);

function isAsyncGenerator(value: unknown): boolean {
  const prototype = types.isGeneratorObject(value) ? getPrototypeOf(value) : null;
  return prototype !== null && getPrototypeOf(prototype) === ASYNC_GENERATOR;
}

export class FunctionSupport {
  readonly Proxy = NativeProxy;
  readonly descriptor = getOwnPropertyDescriptor;
  readonly list = listOf;

  /**
   * For `arguments` that cannot change. V8 drops a branch that has never run only if it has a call,
   * and otherwise makes that object every time.
   */
  keep(args: IArguments): IArguments {
    return args;
  }

  /** An arrow function's arguments. Undefined ones at the end are taken to be missing. */
  join(named: unknown[], rest: unknown[]): unknown[] {
    if (rest.length > 0) return named.concat(rest);
    while (named.length > 0 && named[named.length - 1] === undefined) named.pop();
    return named;
  }

  /** What an async generator delegates to. Async Around advice gives a promise of the iterator. */
  delegate(result: unknown): unknown {
    if (isPromise(result)) return awaited(result);
    // Unwoven, nothing would ask the generator for its iterator.
    return isAsyncGenerator(result) ? { [Symbol.asyncIterator]: () => result } : result;
  }

  /** The receiver of a subclass's constructor. */
  lateThis(read: () => unknown, newTarget: unknown): LateThis {
    return new LateThis(read, newTarget);
  }

  /** A body that sees `new.target`. */
  constructing(body: AnyFunction, newTarget: AnyFunction): AnyFunction {
    return (...args) => construct(body, args, newTarget);
  }
}
