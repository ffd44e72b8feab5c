import { types } from "node:util";
import type { Shadow } from "../../pointcut/shadow";
import {
  construct,
  copyOf,
  getPrototypeOf,
  NativeProxy,
  uncurried,
  type AnyFunction,
} from "../intrinsics";
import { invoke, LateThis, type Run, type Shortcut } from "../invocation";
import { JoinPoint } from "../join-point";
import { isPromise } from "../promises";

async function* awaited(
  iterator: Promise<AsyncIterable<unknown>>,
): AsyncGenerator<unknown, unknown, unknown> {
  return yield* await iterator;
}

const ASYNC_GENERATOR = getPrototypeOf(awaited.prototype as object);

/**
 * The function that stands for a site in woven code. The woven function reads these on every call.
 */
export interface Holder {
  /** Sets the shortcut, in a site that has one. */
  (shortcut: Shortcut | null): unknown;
  /** Null while there is no advice, and undefined until the site has looked. */
  $run?: Run | null;
  $site?: object;
  $body?: AnyFunction;
}

/** A woven function, method or accessor. Its public members are called by woven code. */
export class FunctionSite {
  readonly joinPoint: JoinPoint;
  readonly LateThis = LateThis;
  readonly Proxy = NativeProxy;
  private plain: Shortcut | undefined;

  /** `moduleId` and `index` identify the function across copies of its module. */
  constructor(
    readonly shadow: Shadow,
    private readonly details: {
      sameBody?: boolean;
      hasShortcut?: boolean;
      repeated?: boolean;
      lateThis?: boolean;
    },
    private readonly holder: Holder,
    readonly moduleId: string,
    readonly index: number,
  ) {
    this.joinPoint = new JoinPoint(shadow, {
      hasLateThis: details.lateThis,
      isAccessor: shadow.kind !== "execution",
      site: this,
    });
  }

  /** Its module may make many functions from this one's text. */
  get isRepeated(): boolean {
    return this.details.repeated === true;
  }

  bind(body: AnyFunction): Run {
    const { details, holder, joinPoint } = this;
    if (details.sameBody && !joinPoint.fixedBody) joinPoint.fixedBody = holder.$body = body;
    const chain = joinPoint.currentChain();
    if (details.hasShortcut)
      holder(chain ? chain.shortcut : (this.plain ??= uncurried(joinPoint.fixedBody!)));
    return (holder.$run = chain && chain.run) ?? invoke;
  }

  /** Makes the function ask for its advice at its next call. */
  unbind(): void {
    this.holder.$run = undefined;
    if (this.details.hasShortcut) this.holder(null);
  }

  /** Sees the result of the call that this function is written in, and hands it on. */
  readonly wrapped = (result: unknown): unknown => {
    if (typeof result === "function") this.joinPoint.noteWrapped();
    return result;
  };

  list(args: IArguments): unknown[] {
    return copyOf(args);
  }

  /**
   * An arrow function cannot tell a missing argument from an undefined one, and takes those at the
   * end to be missing.
   */
  join(named: unknown[], rest: unknown[]): unknown[] {
    if (rest.length > 0) return named.concat(rest);
    while (named.length > 0 && named[named.length - 1] === undefined) named.length--;
    return named;
  }

  /**
   * What a woven async generator delegates to. Async Around advice gives it a promise of the
   * iterator.
   */
  delegate(result: unknown): unknown {
    if (isPromise(result)) return awaited(result as Promise<AsyncIterable<unknown>>);
    // Unwoven, nothing would ask the generator for its iterator.
    return types.isGeneratorObject(result) &&
      getPrototypeOf(getPrototypeOf(result)!) === ASYNC_GENERATOR
      ? { [Symbol.asyncIterator]: () => result }
      : result;
  }

  /** A body that sees `new.target`. */
  constructing(body: AnyFunction, newTarget: AnyFunction): AnyFunction {
    return (...args) => construct(body, args, newTarget);
  }
}
