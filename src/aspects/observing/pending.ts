import type { Joinpoint } from "../../index";

/**
 * Carries a value from Before advice to after-advice. The latest call is usually the next to end,
 * and skips the slow WeakMap.
 */
export class Pending<Value> {
  private point: Joinpoint | undefined;
  private value: Value | undefined;
  private readonly earlier = new WeakMap<Joinpoint, Value | undefined>();

  put(point: Joinpoint, value: Value): void {
    if (this.point) this.earlier.set(this.point, this.value);
    this.point = point;
    this.value = value;
  }

  take(point: Joinpoint): Value | undefined {
    if (point !== this.point) return this.earlier.get(point);
    const { value } = this;
    this.point = this.value = undefined;
    return value;
  }
}
