import type { Shadow } from "../../pointcut/shadow";
import { runWith, type Run } from "../arguments";
import { failingWith, hideAdviceFrom, isErrorClass } from "../error-stack";
import { apply, boundTo, type AnyFunction } from "../intrinsics";
import { JoinPoint } from "../join-point";

interface Details {
  /** The callee as the engine's messages write it. */
  readonly text: string;
  readonly key?: string;
  readonly via?: "call" | "apply";
  readonly optional?: boolean;
}

/** What woven code got in place of one function on one object, under one chain of advice. */
interface StandIn {
  readonly target: unknown;
  readonly self: unknown;
  readonly run: Run | null | undefined;
  readonly value: unknown;
}

const NONE: StandIn = { target: undefined, self: undefined, run: undefined, value: undefined };

/** For `f.call(self, a)` and `f.apply(self, [a])`, advice sees the call of `f`. */
function throughCallOrApply(run: Run, method: AnyFunction, fn: AnyFunction): AnyFunction {
  const direct = function (this: unknown, ...args: unknown[]): unknown {
    return run(this, fn, args);
  };
  return (...args) => apply(method, direct, args);
}

/** An error class can be called without `new`. */
function makingError(run: Run, type: AnyFunction, self: unknown): AnyFunction {
  function makeError(this: unknown, ...args: unknown[]): unknown {
    const error = apply(type, this, args);
    hideAdviceFrom(error, entry);
    return error;
  }
  const entry: AnyFunction = (...args) => run(self, makeError, args);
  return entry;
}

/**
 * A call of a global or imported function. Woven code passes the callee, or the object that has it,
 * through here.
 */
export class CallSite {
  readonly joinPoint: JoinPoint;
  private readonly key: string;
  /** A site nearly always calls the same function, and V8 inlines a stand-in that lasts. */
  private last = NONE;

  constructor(
    readonly shadow: Shadow,
    private readonly details: Details,
  ) {
    this.joinPoint = new JoinPoint(shadow);
    this.key = details.key ?? "";
  }

  readonly callee = (target: unknown): unknown => {
    const run = this.joinPoint.runner();
    if (run === null && typeof target === "function") return target;
    const { last } = this;
    if (last.target === target && last.run === run) return last.value;
    this.last = { target, self: undefined, run, value: this.functionFor(run, target, undefined) };
    return this.last.value;
  };

  readonly receiver = (self: unknown): unknown => {
    if (self === null || self === undefined) return self;
    const run = this.joinPoint.runner();
    const target = (self as Record<string, unknown>)[this.key];
    const { last } = this;
    if (last.target === target && last.self === self && last.run === run) return last.value;
    this.last = { target, self, run, value: { [this.key]: this.functionFor(run, target, self) } };
    return this.last.value;
  };

  private functionFor(run: Run | null, target: unknown, self: unknown): unknown {
    const { text, via, optional } = this.details;
    if (typeof target !== "function") {
      const isSkipped = optional && (target === null || target === undefined);
      // The engine's own message would quote woven code.
      return isSkipped ? target : failingWith(`${text} is not a function`);
    }

    const fn = target as AnyFunction;
    if (run === null) return boundTo(fn, self);
    const isIndirect = fn === Function.prototype.call || fn === Function.prototype.apply;
    if (via && isIndirect && typeof self === "function")
      return throughCallOrApply(run, fn, self as AnyFunction);
    if (isErrorClass(fn)) return makingError(run, fn, self);
    return (...args: unknown[]) => runWith(run, self, fn, args);
  }
}
