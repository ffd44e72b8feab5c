/// <reference lib="esnext.disposable" preserve="true" />
/** The objects that advice receives. They follow the AOP Alliance interfaces. */
import type { JoinPointKind } from "../pointcut/shadow";
import type { StaticPart } from "../pointcut/static-part";

/* eslint-disable @typescript-eslint/no-explicit-any -- a pointcut is a string, so only the advice can say what it matches */

/**
 * One occurrence of what a pointcut selects, as advice receives it. It is safe to keep across an
 * `await`.
 */
export interface Joinpoint<This = any, Result = any> {
  /** What is happening. Each kind has a more exact type, such as `FieldAccess`. */
  readonly kind: JoinPointKind;
  /** Runs the inner advice and then the join point itself. For Around advice. */
  proceed(): Result;
  /** The receiver. For a static method, the class that was called. */
  getThis(): This;
  /** What the source says of the join point: its name, place, annotations and so on. */
  getStaticPart(): StaticPart;
  /** Such as `execution(Broker->buy)`. */
  toString(): string;
}

/** A join point that has arguments: of a function, a method or a constructor. */
export interface Invocation<
  This = any,
  Args extends unknown[] = any[],
  Result = any,
> extends Joinpoint<This, Result> {
  /** The arguments as they were passed. Changes to the array take effect. */
  getArguments(): Args;
  /** Replaces the arguments for the inner advice and the join point itself. */
  setArguments(values: Args): void;
  /** The argument for the parameter of that name, an array for a rest parameter, or undefined. */
  getArgument(name: string): any;
  /** Arguments given here replace all the others, for this one attempt. */
  proceed(...newArguments: Args | []): Result;
}

/** The execution of a method or a function, or a call of one. */
export interface MethodInvocation<
  This = any,
  Args extends unknown[] = any[],
  Result = any,
> extends Invocation<This, Args, Result> {
  readonly kind: "execution" | "call";
  /** The static part. */
  getMethod(): StaticPart;
  /** The static part, as from `getMethod()`. */
  getFunction(): StaticPart;
}

/** A `MethodInvocation` whose `this` does not matter. */
export type FunctionInvocation<Args extends unknown[] = any[], Result = any> = MethodInvocation<
  any,
  Args,
  Result
>;

/** `getThis()` is undefined until the object has been constructed. */
export interface ConstructorInvocation<
  Instance = any,
  Args extends unknown[] = any[],
> extends Invocation<Instance | undefined, Args, Instance> {
  readonly kind: "initialization";
  /** The class after `new`. */
  getConstructor(): new (...args: Args) => Instance;
}

/** A read or a write of a field, which `access(...)` selects. */
export interface FieldAccess<This = any, Value = any> extends Joinpoint<This, Value> {
  readonly kind: "get" | "set";
  /** The static part. */
  getField(): StaticPart;
  /** Whether the field is being read or written. */
  getAccessType(): "read" | "write";
  /** The value that the field holds now. */
  getValue(): Value;
  /** On a write, the value that is being written. */
  getValueToSet(): Value;
  /** On a write, a value given here is written instead. */
  proceed(...value: [Value] | []): Value;
}

/**
 * The definition of a class, which `staticinitialization(...)` selects. `getThis()` is the class.
 */
export interface StaticInitialization<Class = any> extends Joinpoint<Class, void> {
  readonly kind: "staticinitialization";
}

/** The functions that `advise` takes. They are called with this object as `this`. */
export interface Advice<Point extends Joinpoint = MethodInvocation> {
  /** Runs first. It may change the arguments, or throw. */
  before?(point: Point): unknown;
  /** Runs instead of the join point, which `point.proceed()` runs. It returns the result. */
  around?(point: Point): unknown;
  /** Runs when the join point has returned or thrown, or its promise has settled. */
  after?(point: Point): unknown;
  /** Gets the result, or the value of its promise. What this returns is ignored. */
  afterReturning?(point: Point, result: any): unknown;
  /** Gets the error, or the reason of a rejection, which is then thrown on. */
  afterThrowing?(point: Point, error: any): unknown;
  /** Lower is further out. The default is 0. */
  order?: number;
  /** A string labels the advice in messages, `weft list` and `weft report`. */
  name?: unknown;
}

/** What `advise` gives. Disposing of it, as `using` does, removes the advice. */
export interface AdviceHandle extends Disposable {
  /** Takes the advice off every join point. */
  remove(): void;
}
