/**
 * The object that advice receives. One class serves every kind of join point, so that advice code
 * stays monomorphic.
 */
import { describeShadow, type JoinPointKind, type Shadow } from "../pointcut/shadow";
import type { StaticPart } from "../pointcut/static-part";
import { invoke, listOf, runWith, type Passed, type Run } from "./arguments";
import { apply, isSame, type AnyClass, type AnyFunction } from "./intrinsics";
import type { LateThis } from "./late-this";
import { parametersOf } from "./parameters";

/** A join point, as far as one call of it has to know. */
export interface Target {
  readonly shadow: Shadow;
  /** The shadow as advice sees it. A wrapped function has its name only once the wrapper has run. */
  readonly shown: Shadow;
  readonly staticPart: StaticPart;
  /** The constructor behind a `new`. */
  readonly subject: AnyClass | undefined;
  /** The receiver is a `LateThis`. */
  readonly hasLateThis: boolean;
  /** The body is a getter or setter that the program wrote. */
  readonly isAccessor: boolean;
}

/**
 * A function whose body stays in place is its own body: `proceed()` calls it again, with a pass that
 * takes that one call past its hook.
 */
export interface Gate {
  readonly needsPass: boolean;
  hasPass: boolean;
}

/** What the calls at one depth of Around advice have in common. */
export interface Level {
  /** The join point that advice is shown. */
  readonly target: Target;
  readonly gate: Gate;
  /** What `proceed` runs: inner advice, null for the body alone, or undefined if it is refused. */
  readonly inner: Run | null | undefined;
}

const NO_ARGUMENTS = 0;

function refuse(call: Call, method: string, where: string): never {
  throw new TypeError(`${method}() is for ${where}, but it was called at ${call.toString()}.`);
}

/** Runs the body, past the hook if it has one. */
export function runThrough(
  gate: Gate,
  self: unknown,
  body: AnyFunction,
  passed: Passed,
  first?: unknown,
  second?: unknown,
  third?: unknown,
): unknown {
  gate.hasPass = gate.needsPass;
  try {
    return invoke(self, body, passed, first, second, third);
  } finally {
    // The stack may have overflowed before the hook took it, and no later call must get it.
    gate.hasPass = false;
  }
}

export class Call {
  declare private level: Level;
  declare private readonly self: unknown;
  declare private readonly body: AnyFunction;
  declare private readonly passed: Passed;
  declare private readonly first: unknown;
  declare private readonly second: unknown;
  declare private readonly third: unknown;
  /** The arguments as advice sees and changes them, once it has asked for them. */
  declare private live: unknown[] | undefined;

  constructor(
    level: Level,
    self: unknown,
    body: AnyFunction,
    passed: Passed,
    first: unknown,
    second: unknown,
    third: unknown,
  ) {
    this.level = level;
    this.self = self;
    this.body = body;
    this.passed = passed;
    this.first = first;
    this.second = second;
    this.third = third;
    this.live = undefined;
  }

  // The static methods are the runtime's own, and keep out of the sight of advice.

  static partsOf({ level, self, body }: Call): {
    target: Target;
    self: unknown;
    body: AnyFunction;
  } {
    return { target: level.target, self, body };
  }

  static setLevel(call: Call, level: Level): void {
    call.level = level;
  }

  /** Hands the call to `run`, with its arguments as they are now. */
  static forward(call: Call, run: Run): unknown {
    const { self, body, live } = call;
    if (live === undefined)
      return run(self, body, call.passed, call.first, call.second, call.third);
    // A copy, since advice may go on changing its own.
    return runWith(run, self, body, live.length > 2 ? listOf(live) : live);
  }

  static hasOriginalArguments({ live, passed, first, second, third }: Call): boolean {
    if (live === undefined) return true;
    if (typeof passed !== "number") {
      return live.length === passed.length && passed.every((value, i) => isSame(value, live[i]));
    }
    return (
      live.length === passed &&
      (passed < 1 || isSame(live[0], first)) &&
      (passed < 2 || isSame(live[1], second)) &&
      (passed < 3 || isSame(live[2], third))
    );
  }

  get kind(): JoinPointKind {
    return this.level.target.shadow.kind;
  }

  proceed(...replaced: unknown[]): unknown {
    const { level } = this;
    if (level.inner !== null || this.live !== undefined || replaced.length > 0) {
      return this.proceedWith(replaced.length > 0 ? listOf(replaced) : undefined);
    }

    // This is `runThrough` written out, which keeps two frames off the stack of every advised call.
    const { self, body, passed } = this;
    const { gate } = level;
    gate.hasPass = gate.needsPass;
    try {
      if (passed === 0) return body.call(self);
      if (passed === 1) return body.call(self, this.first);
      if (passed === 2) return body.call(self, this.first, this.second);
      if (passed === 3) return body.call(self, this.first, this.second, this.third);
      return apply(body, self, passed as readonly unknown[]);
    } finally {
      gate.hasPass = false;
    }
  }

  private proceedWith(replaced: unknown[] | undefined): unknown {
    const {
      level: { inner, gate, target },
      self,
      body,
    } = this;
    if (inner === undefined) refuse(this, "proceed", "Around advice");
    const changed = replaced ?? (this.live && listOf(this.live));
    const passed = target.shadow.kind === "get" ? NO_ARGUMENTS : (changed ?? this.passed);
    if (inner) return inner(self, body, passed, this.first, this.second, this.third);
    return runThrough(gate, self, body, passed, this.first, this.second, this.third);
  }

  getThis(): unknown {
    const { self } = this;
    if (!this.level.target.hasLateThis) return self;
    try {
      return (self as LateThis).read();
    } catch {
      // The constructor has not called super() yet.
      return undefined;
    }
  }

  getStaticPart(): StaticPart {
    return this.level.target.staticPart;
  }

  getMethod(): StaticPart {
    return this.level.target.staticPart;
  }

  getFunction(): StaticPart {
    return this.level.target.staticPart;
  }

  getField(): StaticPart {
    return this.level.target.staticPart;
  }

  getArguments(): unknown[] {
    return (this.live ??= this.listArguments());
  }

  private listArguments(): unknown[] {
    const { passed } = this;
    if (passed === 0) return [];
    if (passed === 1) return [this.first];
    if (passed === 2) return [this.first, this.second];
    if (passed === 3) return [this.first, this.second, this.third];
    return listOf(passed as readonly unknown[]);
  }

  setArguments(values: unknown[]): void {
    if (!Array.isArray(values)) {
      throw new TypeError(
        `setArguments() takes an array, but got ${typeof values} at ${this.toString()}.`,
      );
    }
    // In place, because the array from getArguments() is live.
    const args = this.getArguments();
    const { length } = values;
    for (let i = 0; i < length; i++) args[i] = values[i];
    args.length = length;
  }

  getArgument(name: string): unknown {
    const { shadow, subject } = this.level.target;
    const callee = subject ?? (shadow.kind === "call" ? this.body : undefined);
    const { parameters = [], hasRest } = callee ? parametersOf(callee) : shadow;
    const index = parameters.indexOf(name);
    if (index < 0) return undefined;
    const isRest = hasRest && index === parameters.length - 1;
    return isRest ? this.getArguments().slice(index) : this.getArguments()[index];
  }

  getConstructor(): unknown {
    return (
      this.level.target.subject ?? refuse(this, "getConstructor", "initialization join points")
    );
  }

  getAccessType(): "read" | "write" {
    if (this.kind === "get") return "read";
    return this.kind === "set" ? "write" : refuse(this, "getAccessType", "field access");
  }

  getValue(): unknown {
    const { target, gate } = this.level;
    // A setter cannot say what it holds. The body of any other access reads when it gets no value.
    const isSetter = this.getAccessType() === "write" && target.isAccessor;
    if (isSetter) return (this.self as Record<string, unknown>)[target.shadow.name];
    return runThrough(gate, this.self, this.body, NO_ARGUMENTS);
  }

  getValueToSet(): unknown {
    if (this.kind !== "set") refuse(this, "getValueToSet", "writes to a field");
    const isInline = this.live === undefined && this.passed === 1;
    return isInline ? this.first : this.getArguments()[0];
  }

  toString(): string {
    return describeShadow(this.level.target.shown);
  }

  toJSON(): string {
    return this.toString();
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `[Joinpoint ${this.toString()}]`;
  }
}
