import type { Shadow } from "../../pointcut/shadow";
import { isErrorClass, startStackAt } from "../error-stack";
import { apply, type AnyFunction } from "../intrinsics";
import { JoinPoint } from "../join-point";

/** A call of a global or imported function. Woven code passes the callee, or the object that has it, through here. */
export class CallSite {
  readonly joinPoint: JoinPoint;
  /** A site nearly always calls the same function on the same object. */
  private last: { target: unknown; self: unknown; standIn: unknown } | undefined;

  constructor(readonly shadow: Shadow, private readonly details: { key?: string; via?: "call" | "apply" }) {
    this.joinPoint = new JoinPoint(shadow);
  }

  readonly callee = (target: unknown): unknown => {
    if (typeof target !== "function" || this.joinPoint.runner() === null) return target;
    if (this.last?.target !== target) this.last = { target, self: undefined, standIn: this.advised(target as AnyFunction, undefined) };
    return this.last.standIn;
  };

  readonly receiver = (self: unknown): unknown => {
    if (self === null || self === undefined || this.joinPoint.runner() === null) return self;
    const key = this.details.key!, target = (self as Record<string, unknown>)[key];
    if (typeof target !== "function") return { [key]: target };
    if (this.last?.target !== target || this.last.self !== self) this.last = { target, self, standIn: { [key]: this.advised(target as AnyFunction, self) } };
    return this.last.standIn;
  };

  private advised(target: AnyFunction, self: unknown): AnyFunction {
    const { joinPoint } = this;
    // For `f.call(self, a)` and `f.apply(self, [a])`, advice sees the call of `f`.
    if (this.details.via && typeof self === "function" && (target === Function.prototype.call || target === Function.prototype.apply)) {
      const direct = function (this: unknown, ...args: unknown[]): unknown {
        return joinPoint.run(self as AnyFunction, this, args);
      };
      return (...args) => apply(target, direct, args);
    }
    if (!isErrorClass(target)) return (...args) => joinPoint.run(target, self, args);
    const entry: AnyFunction = (...args) => joinPoint.run(function (this: unknown, ...passed) {
      const error = apply(target, this, passed);
      startStackAt(error, entry);
      return error;
    }, self, args);
    return entry;
  }
}
