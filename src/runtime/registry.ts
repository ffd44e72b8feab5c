/** The advice that is in force. */
import { NESTING, type AdviceKind } from "../pointcut/declarations";
import type { Residue } from "../pointcut/residue";
import type { Shadow } from "../pointcut/shadow";
import type { Pointcut } from "../pointcut/tree";
import type { Call } from "./invocation";

export interface Binding {
  readonly kind: AdviceKind;
  readonly advice: (call: Call, outcome?: unknown) => unknown;
  /** Names the advice in messages. */
  readonly label: string;
  readonly order: number;
  /**
   * Its place among declarations. Advice that has none comes after them, in the order that it was
   * added.
   */
  readonly rank?: number;
  /** The operands of its `cflow` and `cflowbelow`. */
  readonly flows?: readonly Pointcut[];
  /** It is given a `JoinPoint`. */
  select(joinPoint: { readonly shadow: Shadow }): Residue;
}

/**
 * A binding of Weft's own, for doubles or instance tracking. It picks each of its join points
 * itself, and so may want both a forwarder and the method behind it.
 */
export interface InternalBinding extends Binding {
  readonly isInternal: true;
}

export const isInternal = (binding: Binding): boolean => "isInternal" in binding;

let bindings: readonly Binding[] = [];

/**
 * The steps that follow a change of advice. Join points forget what they chose, classes get or lose
 * their forwarders, and then woven functions get their hooks.
 */
const listeners = {
  forget: [] as (() => void)[],
  classes: [] as (() => void)[],
  hooks: [] as (() => void)[],
};

function byNesting(a: Binding, b: Binding): number {
  const byRank = a.rank === b.rank ? 0 : (a.rank ?? Infinity) - (b.rank ?? Infinity);
  return a.order - b.order || NESTING[a.kind] - NESTING[b.kind] || byRank;
}

/** Outermost first. The array is replaced, never changed. */
export function activeBindings(): readonly Binding[] {
  return bindings;
}

export function onChange(step: keyof typeof listeners, listener: () => void): void {
  listeners[step].push(listener);
}

/** Has every join point choose its advice again. Call it also after changing a class's ancestry. */
export function rebind(): void {
  listeners.forget.concat(listeners.classes, listeners.hooks).forEach((listener) => listener());
}

export function removeBindings(removed: readonly Binding[]): void {
  if (!removed.some((binding) => bindings.includes(binding))) return;
  bindings = bindings.filter((binding) => !removed.includes(binding));
  rebind();
}

/** Puts advice in force, and returns a function that withdraws it. */
export function addBindings(added: readonly Binding[]): () => void {
  bindings = bindings.concat(added).sort(byNesting);
  rebind();
  return () => removeBindings(added);
}
