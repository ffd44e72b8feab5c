/**
 * The object that advice receives. One class serves every kind of join point, so that advice code
 * stays monomorphic.
 */
import { describeShadow, type JoinPointKind, type Shadow } from "../pointcut/shadow";
import type { StaticPart } from "../pointcut/static-part";
import { listOf, type Passed, type Run } from "./arguments";
import { runThrough, type Gate } from "./gate";
import { apply, callOn, defineMethod, isSame, type AnyClass, type AnyFunction } from "./intrinsics";
import type { LateThis } from "./late-this";
import { parametersOf } from "./parameters";

/** A join point, as far as one call of it has to know. */
export interface Target {
  readonly shadow: Shadow;
  /**
   * The shadow as advice sees it. A wrapped function has its name only once the wrapper has run.
   */
  readonly shown: Shadow;
  readonly staticPart: StaticPart;
  /** The constructor behind a `new`. */
  readonly subject: AnyClass | undefined;
  /** The receiver is a `LateThis`. */
  readonly hasLateThis: boolean;
  /** The body is a getter or setter that the program wrote. */
  readonly isAccessor: boolean;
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
/**
 * In place of their count, once advice has asked for the arguments. `first` is then their array.
 */
const LIVE = -1;

/**
 * An array literal in a branch that has never run would make V8 allocate the `Call` around it. It
 * drops the branch if that has a call instead.
 */
const arrayOf = (...values: unknown[]): unknown[] => values;

function haveSameItems(a: readonly unknown[], b: ArrayLike<unknown>): boolean {
  for (let i = 0; i < a.length; i++) if (!isSame(a[i], b[i])) return false;
  return a.length === b.length;
}

function refuse(call: Call, method: string, where: string): never {
  throw new TypeError(`${method}() is for ${where}, but it was called at ${call.toString()}.`);
}

export class Call {
  declare private level: Level;
  declare private readonly self: unknown;
  declare private readonly body: AnyFunction;
  declare private passed: Passed;
  declare private first: unknown;
  declare private readonly second: unknown;
  declare private readonly third: unknown;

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
    const { self, body, passed, first } = call;
    if (passed !== LIVE) return run(self, body, passed, first, call.second, call.third);
    // A copy, since advice may go on changing its own.
    return run(self, body, listOf(first as unknown[]));
  }

  /** Whether advice has asked for the arguments. */
  static isLive(call: Call): boolean {
    return call.passed === LIVE;
  }

  /** Whether advice that has asked for the arguments has left them as they were passed. */
  static hasArguments(call: Call, passed: Passed, first: unknown): boolean {
    const live = call.first as unknown[];
    if (typeof passed !== "number") return haveSameItems(live, passed);
    return (
      live.length === passed &&
      (passed < 1 || isSame(live[0], first)) &&
      (passed < 2 || isSame(live[1], call.second)) &&
      (passed < 3 || isSame(live[2], call.third))
    );
  }

  static proceed(this: void, call: Call, ...replaced: unknown[]): unknown {
    const { level, self, body, passed } = call;
    if (replaced.length > 0) return call.proceedWith(listOf(replaced));
    if (level.inner !== null || passed === LIVE) return call.proceedWith(undefined);

    // This is `runThrough` written out, which keeps two frames off the stack of every advised call.
    const { gate } = level;
    gate.hasPass = gate.needsPass;
    try {
      if (typeof passed !== "number") return apply(body, self, passed);
      if (passed === 0) return callOn(body, self);
      if (passed === 1) return callOn(body, self, call.first);
      if (passed === 2) return callOn(body, self, call.first, call.second);
      return callOn(body, self, call.first, call.second, call.third);
    } finally {
      gate.hasPass = false;
    }
  }

  get kind(): JoinPointKind {
    return this.level.target.shadow.kind;
  }

  /**
   * V8 has to allocate an object that is the receiver of a call under way, and the whole body runs
   * under this one. It does away with both the object and the bound function if the object is an
   * argument.
   */
  get proceed(): (...replaced: unknown[]) => unknown {
    return proceed.bind(undefined, this);
  }

  set proceed(value: unknown) {
    defineMethod(this, "proceed", value);
  }

  private proceedWith(replaced: unknown[] | undefined): unknown {
    const {
      level: { inner, gate, target },
      self,
      body,
    } = this;
    if (inner === undefined) refuse(this, "proceed", "Around advice");
    // A copy, so that one attempt's inner advice does not see what is changed for the next.
    const changed = replaced ?? (this.passed === LIVE ? listOf(this.getArguments()) : undefined);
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
    if (this.passed === LIVE) return this.first as unknown[];
    const live = this.listArguments();
    this.first = live;
    this.passed = LIVE;
    return live;
  }

  private listArguments(): unknown[] {
    const { passed } = this;
    if (typeof passed !== "number") return listOf(passed);
    if (passed === 0) return arrayOf();
    if (passed === 1) return arrayOf(this.first);
    if (passed === 2) return arrayOf(this.first, this.second);
    return arrayOf(this.first, this.second, this.third);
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
    return this.passed === 1 ? this.first : this.getArguments()[0];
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

const { proceed } = Call;
