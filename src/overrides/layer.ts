/**
 * Replaces or watches members at their join points, inside all advice. Doubles are one layer, and
 * redefinitions another.
 */
import { copyOf, type AnyFunction } from "../runtime/intrinsics";
import { Call } from "../runtime/invocation";
import { LateThis } from "../runtime/late-this";
import type { JoinPoint } from "../runtime/join-point";
import { addBindings, rebind, type InternalBinding } from "../runtime/registry";
import { classOf } from "./declared";
import { isUnder, type Member } from "./member";
import { runReplacement } from "./replacement";

export interface Override {
  readonly member: Member;
  /** Runs instead of the member, unless another override outranks this one. */
  readonly replacement?: AnyFunction;
  /** Sees every call, whichever override answers it. */
  readonly observe?: (args: unknown[]) => void;
}

/** An instance outranks its class, and a subclass its parent. Otherwise the latest wins. */
function winnerOf(overrides: readonly Override[]): Override | undefined {
  const replacing = overrides.filter(({ replacement }) => replacement);
  const outranks = (own: object | undefined, other: object | undefined): boolean =>
    own !== undefined && own !== other && (other ? isUnder(own, other) : !classOf(own));
  return replacing.findLast(
    ({ member: { target } }) => !replacing.some(({ member }) => outranks(member.target, target)),
  );
}

export class Layer {
  private overrides: readonly Override[] = [];
  private byJoinPoint = new WeakMap<JoinPoint, readonly Override[]>();
  private withdraw: (() => void) | undefined;
  /**
   * Those that have seen a call at its call site, and must not see it again when it reaches the
   * function.
   */
  private passing: readonly Override[] = [];

  constructor(
    private readonly label: string,
    private readonly order: number,
  ) {}

  /** Returns a function that removes them. */
  add(added: readonly Override[]): () => void {
    this.change(this.overrides.concat(added));
    return () => this.change(this.overrides.filter((override) => !added.includes(override)));
  }

  clear(): void {
    this.change([]);
  }

  private change(overrides: readonly Override[]): void {
    this.overrides = overrides;
    this.byJoinPoint = new WeakMap();
    if (overrides.length === 0) {
      this.withdraw?.();
      this.withdraw = undefined;
    } else if (this.withdraw) {
      rebind();
    } else {
      const { label, order } = this;
      const binding: InternalBinding = {
        kind: "around",
        label,
        order,
        isInternal: true,
        select: (point: JoinPoint) => this.at(point).length > 0,
        advice: (call) => this.run(call),
      };
      this.withdraw = addBindings([binding]);
    }
  }

  private at(joinPoint: JoinPoint): readonly Override[] {
    let found = this.byJoinPoint.get(joinPoint);
    if (!found)
      this.byJoinPoint.set(
        joinPoint,
        (found = this.overrides.filter(({ member }) => member.runsAt(joinPoint))),
      );
    return found;
  }

  private run(call: Call): unknown {
    const { target: shown, body, self } = Call.partsOf(call);
    const joinPoint = shown as JoinPoint;
    const made = joinPoint.subject ?? (self instanceof LateThis ? self.newTarget : undefined);
    const prototype = (made as { prototype?: object } | undefined)?.prototype;
    const accepted = this.at(joinPoint).filter(({ member }) =>
      member.accepts(prototype ?? self, joinPoint, body),
    );
    const overrides = call.kind === "execution" ? this.notYetSeen(accepted) : accepted;

    overrides.forEach(({ observe }) => observe?.(copyOf(call.getArguments())));
    const proceed = (): unknown =>
      call.kind === "call" ? this.passOn(call, overrides) : call.proceed();
    const replacement = winnerOf(overrides)?.replacement;
    return replacement
      ? runReplacement(replacement, { call, shadow: joinPoint.shadow, body, prototype, proceed })
      : proceed();
  }

  private passOn(call: Call, overrides: readonly Override[]): unknown {
    const outer = this.passing;
    this.passing = outer.concat(overrides);
    try {
      return call.proceed();
    } finally {
      this.passing = outer;
    }
  }

  private notYetSeen(overrides: readonly Override[]): readonly Override[] {
    const { passing } = this;
    if (passing.length === 0) return overrides;
    this.passing = passing.filter((override) => !overrides.includes(override));
    return overrides.filter((override) => !passing.includes(override));
  }
}
