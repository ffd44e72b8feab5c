/**
 * The object that advice receives. One class serves every kind of join point, so that advice code
 * stays monomorphic.
 */
import { describeShadow, type JoinPointKind } from "../pointcut/shadow";
import { apply, copyOf, type AnyFunction } from "./intrinsics";
import type { JoinPoint } from "./join-point";
import { parametersOf } from "./parameters";
import type { StaticPart } from "../pointcut/static-part";

/** Runs a join point, or what is left of its advice. It may change `args`. */
export type Run = (body: AnyFunction, self: unknown, args: unknown[]) => unknown;

/** Runs a join point whose body is always the same. */
export type Shortcut = (self: unknown, ...args: unknown[]) => unknown;

/** What the calls at one depth of Around advice have in common. */
export interface Level {
  readonly joinPoint: JoinPoint;
  readonly body: AnyFunction;
  /**
   * What `proceed` runs: the inner advice, null for the body alone, or undefined where there is no
   * Around advice.
   */
  readonly inner: Run | null | undefined;
}

/** Stands in for an object that does not exist yet when advice starts. */
export class LateThis {
  constructor(
    public read: () => unknown,
    readonly newTarget?: unknown,
  ) {}
}

/** Spelling out the usual counts lets V8 drop the array. */
export const invoke: Run = (body, self, args) => {
  switch (args.length) {
    case 0:
      return body.call(self);
    case 1:
      return body.call(self, args[0]);
    case 2:
      return body.call(self, args[0], args[1]);
    case 3:
      return body.call(self, args[0], args[1], args[2]);
    default:
      return apply(body, self, args);
  }
};

function refuse(call: Call, method: string, where: string): never {
  throw new TypeError(`${method}() is for ${where}, but it was called at ${call.toString()}.`);
}

/**
 * V8 has to allocate this object whenever advice proceeds, and then its size is most of the cost.
 * So it has few fields, and holds up to two arguments itself until someone asks for the array.
 */
export class Call {
  declare private readonly level: Level;
  declare private readonly self: unknown;
  /**
   * How many of `first` and `second` are arguments, or -1 once `first` is the array of them all.
   * Testing its type instead would make V8 allocate that array.
   */
  declare private count: number;
  declare private first: unknown;
  declare private readonly second: unknown;

  constructor(level: Level, self: unknown, count: number, first: unknown, second: unknown) {
    this.level = level;
    this.self = self;
    this.count = count;
    this.first = first;
    this.second = second;
  }

  get kind(): JoinPointKind {
    return this.level.joinPoint.shadow.kind;
  }

  proceed(...replaced: unknown[]): unknown {
    const { level, self, count } = this;
    if (level.inner === null && replaced.length === 0) {
      if (count === 2) return level.body.call(self, this.first, this.second);
      if (count === 1) return level.body.call(self, this.first);
      if (count === 0) return level.body.call(self);
      return invoke(level.body, self, this.first as unknown[]);
    }
    // A copy, so that what inner advice does to the arguments of one attempt does not reach the
    // next.
    return this.proceedWith(replaced.length > 0 ? copyOf(replaced) : this.copyArguments());
  }

  private copyArguments(): unknown[] {
    const { count, first } = this;
    if (count >= 0) return count === 2 ? [first, this.second] : count === 1 ? [first] : [];
    const args = first as unknown[];
    return args.length === 2 ? [args[0], args[1]] : copyOf(args);
  }

  private proceedWith(args: unknown[]): unknown {
    const { inner, body, joinPoint } = this.level;
    if (inner === undefined) refuse(this, "proceed", "Around advice");
    return (inner ?? invoke)(body, this.self, joinPoint.shadow.kind === "get" ? [] : args);
  }

  getThis(): unknown {
    const { self } = this;
    if (!this.level.joinPoint.hasLateThis) return self;
    try {
      return (self as LateThis).read();
    } catch {
      // The constructor has not called super() yet.
      return undefined;
    }
  }

  getStaticPart(): StaticPart {
    return this.level.joinPoint.staticPart;
  }

  getMethod(): StaticPart {
    return this.level.joinPoint.staticPart;
  }

  getFunction(): StaticPart {
    return this.level.joinPoint.staticPart;
  }

  getField(): StaticPart {
    return this.level.joinPoint.staticPart;
  }

  getArguments(): unknown[] {
    if (this.count >= 0) {
      this.first = this.copyArguments();
      this.count = -1;
    }
    return this.first as unknown[];
  }

  setArguments(values: unknown[]): void {
    if (!Array.isArray(values))
      throw new TypeError(
        `setArguments() takes an array, but got ${typeof values} at ${this.toString()}.`,
      );
    // In place, because the array from getArguments() is live.
    const args = this.getArguments();
    const { length } = values;
    for (let i = 0; i < length; i++) args[i] = values[i];
    args.length = length;
  }

  getArgument(name: string): unknown {
    const {
      body,
      joinPoint: { shadow, subject },
    } = this.level;
    const { parameters = [], hasRest } = subject
      ? parametersOf(subject)
      : shadow.kind === "call"
        ? parametersOf(body)
        : shadow;
    const index = parameters.indexOf(name);
    return hasRest && index === parameters.length - 1
      ? this.getArguments().slice(index)
      : index < 0
        ? undefined
        : this.getArguments()[index];
  }

  getConstructor(): unknown {
    return (
      this.level.joinPoint.subject ?? refuse(this, "getConstructor", "initialization join points")
    );
  }

  getAccessType(): "read" | "write" {
    return this.kind === "get"
      ? "read"
      : this.kind === "set"
        ? "write"
        : refuse(this, "getAccessType", "field access");
  }

  getValue(): unknown {
    const { body, joinPoint } = this.level;
    // A setter cannot say what it holds. The body of any other access reads when it gets no value.
    const isSetter = this.getAccessType() === "write" && joinPoint.isAccessor;
    return isSetter
      ? (this.self as Record<string, unknown>)[joinPoint.shadow.name]
      : body.call(this.self);
  }

  getValueToSet(): unknown {
    if (this.kind !== "set") refuse(this, "getValueToSet", "writes to a field");
    return this.count >= 0 ? this.first : (this.first as unknown[])[0];
  }

  toString(): string {
    return describeShadow(this.level.joinPoint.shadow);
  }

  toJSON(): string {
    return this.toString();
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `[Joinpoint ${this.toString()}]`;
  }
}
