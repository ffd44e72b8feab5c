import type { Shadow } from "../../pointcut/shadow";
import { isErrorClass, startStackAt } from "../error-stack";
import { apply, type AnyFunction } from "../intrinsics";
import type { Run } from "../invocation";
import { JoinPoint } from "../join-point";

/**
 * A call of a global or imported function. Woven code passes the callee, or the object that has it,
 * through here.
 */
export class CallSite {
  readonly joinPoint: JoinPoint;
  private readonly key: string | undefined;
  /**
   * A site nearly always calls the same function on the same object, under the same advice. V8
   * inlines a stand-in that lasts.
   */
  private last: { target?: unknown; self?: unknown; run?: Run; standIn?: unknown } = {
    target: undefined,
    self: undefined,
    run: undefined,
    standIn: undefined,
  };

  constructor(
    readonly shadow: Shadow,
    private readonly details: { key?: string; via?: "call" | "apply" },
  ) {
    this.joinPoint = new JoinPoint(shadow);
    this.key = details.key;
  }

  readonly callee = (target: unknown): unknown => {
    const run = this.joinPoint.runner();
    const { last } = this;
    if (run === null || typeof target !== "function") return target;
    return last.target === target && last.run === run
      ? last.standIn
      : this.replace(run, target as AnyFunction, undefined);
  };

  readonly receiver = (self: unknown): unknown => {
    const run = this.joinPoint.runner();
    if (run === null || self === null || self === undefined) return self;
    const target = (self as Record<string, unknown>)[this.key!];
    const { last } = this;
    if (last.target === target && last.self === self && last.run === run) return last.standIn;
    return typeof target === "function"
      ? this.replace(run, target as AnyFunction, self)
      : { [this.key!]: target };
  };

  private replace(run: Run, target: AnyFunction, self: unknown): unknown {
    const advised = this.advised(run, target, self);
    this.last = {
      target,
      self,
      run,
      standIn: this.key === undefined ? advised : { [this.key]: advised },
    };
    return this.last.standIn;
  }

  private advised(run: Run, target: AnyFunction, self: unknown): AnyFunction {
    // For `f.call(self, a)` and `f.apply(self, [a])`, advice sees the call of `f`.
    if (
      this.details.via &&
      typeof self === "function" &&
      (target === Function.prototype.call || target === Function.prototype.apply)
    ) {
      const direct = function (this: unknown, ...args: unknown[]): unknown {
        return run(self as AnyFunction, this, args);
      };
      return (...args) => apply(target, direct, args);
    }
    if (!isErrorClass(target)) return (...args) => run(target, self, args);
    const entry: AnyFunction = (...args) =>
      run(
        function (this: unknown, ...passed) {
          const error = apply(target, this, passed);
          startStackAt(error, entry);
          return error;
        },
        self,
        args,
      );
    return entry;
  }
}
