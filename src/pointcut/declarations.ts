/**
 * What aspect files declare, as plain data: it is cached, and read by both the weaver and the
 * runtime.
 */
import type { Pointcut } from "./tree";

/** Outermost first, at equal order. */
export const ADVICE_KINDS = [
  "before",
  "after",
  "afterReturning",
  "afterThrowing",
  "around",
] as const;
export type AdviceKind = (typeof ADVICE_KINDS)[number];

/** AfterReturning and AfterThrowing share a level, so declaration decides between them. */
export const NESTING: Readonly<Record<AdviceKind, number>> = {
  before: 0,
  after: 1,
  afterReturning: 2,
  afterThrowing: 2,
  around: 3,
};

export interface AspectMember {
  readonly kind: AdviceKind | "pointcut" | "parents" | "error" | "warning";
  readonly name: string;
  readonly isStatic: boolean;
  readonly line: number;
  readonly expression: string;
  readonly order: number;
  /** The text of a declared error or warning. */
  readonly message?: string;
  readonly isAsyncAround?: boolean;
}

export interface AspectDeclaration {
  readonly name: string;
  readonly line: number;
  readonly members: readonly AspectMember[];
}

/**
 * A call of `advise`. Kinds and order are those written in the call; the running program has the
 * last word.
 */
export interface AdviseCall {
  readonly expression: string;
  readonly line: number;
  readonly kinds: readonly AdviceKind[];
  readonly order: number;
  /** The function that makes the advice, as in `advise("...", cache())`. */
  readonly factory?: string;
  /** The `name` in its advice object. */
  readonly name?: string;
  readonly isAsyncAround?: boolean;
  readonly hasExtraArguments?: boolean;
  /** The function that it is in, if nothing in its own file calls that. */
  readonly waitsFor?: string;
}

export interface AspectFile {
  readonly aspects: readonly AspectDeclaration[];
  readonly adviseCalls: readonly AdviseCall[];
  /** Specifiers of modules that may hold more of this file's aspects. */
  readonly reexports: readonly string[];
}

/** A `@DeclareError` or `@DeclareWarning`. */
export interface Rule {
  readonly severity: "error" | "warning";
  readonly pointcut: Pointcut;
  readonly message: string;
  /** Such as `Rules.noConsole`. */
  readonly declaredBy: string;
}

/** Everything about aspects that woven code depends on. Named pointcuts are resolved. */
export interface Plan {
  /** The pointcuts of advice, and those under `open`. */
  readonly pointcuts: readonly Pointcut[];
  /** The expressions of `@DeclareParents`, which select classes. */
  readonly introductions: readonly Pointcut[];
  readonly rules: readonly Rule[];
  /** What the findings need. It is missing for a file out of scope, which is only compiled. */
  readonly advice?: {
    /** Those of `pointcuts` that have advice. */
    readonly pointcuts: readonly Pointcut[];
    /** Those that have an Around which is an async function. */
    readonly asyncAround: readonly Pointcut[];
  };
}
