/// <reference lib="esnext.disposable" preserve="true" />
/** The objects that advice receives. They follow the AOP Alliance interfaces. */
import type { JoinPointKind } from "../pointcut/shadow";
import type { StaticPart } from "../pointcut/static-part";

/* eslint-disable @typescript-eslint/no-explicit-any -- a pointcut is a string, so only the advice can say what it matches */

export interface Joinpoint<This = any, Result = any> {
  readonly kind: JoinPointKind;
  /** Runs the inner advice and then the join point itself. For Around advice. */
  proceed(): Result;
  getThis(): This;
  getStaticPart(): StaticPart;
  /** Such as `execution(Broker->buy)`. */
  toString(): string;
}

export interface Invocation<
  This = any,
  Args extends unknown[] = any[],
  Result = any,
> extends Joinpoint<This, Result> {
  /** The arguments as they were passed. Changes to the array take effect. */
  getArguments(): Args;
  setArguments(values: Args): void;
  /** The argument for the parameter of that name, an array for a rest parameter, or undefined. */
  getArgument(name: string): any;
  /** Arguments given here replace all the others, for this one attempt. */
  proceed(...newArguments: Args | []): Result;
}

export interface MethodInvocation<
  This = any,
  Args extends unknown[] = any[],
  Result = any,
> extends Invocation<This, Args, Result> {
  readonly kind: "execution" | "call";
  getMethod(): StaticPart;
  getFunction(): StaticPart;
}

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
  getConstructor(): new (...args: Args) => Instance;
}

export interface FieldAccess<This = any, Value = any> extends Joinpoint<This, Value> {
  readonly kind: "get" | "set";
  getField(): StaticPart;
  getAccessType(): "read" | "write";
  /** The value that the field holds now. */
  getValue(): Value;
  getValueToSet(): Value;
  /** On a write, a value given here is written instead. */
  proceed(...value: [Value] | []): Value;
}

export interface StaticInitialization<Class = any> extends Joinpoint<Class, void> {
  readonly kind: "staticinitialization";
}

/** The functions that `advise` takes. They are called with this object as `this`. */
export interface Advice<Point extends Joinpoint = MethodInvocation> {
  before?(point: Point): unknown;
  around?(point: Point): unknown;
  after?(point: Point): unknown;
  afterReturning?(point: Point, result: any): unknown;
  afterThrowing?(point: Point, error: any): unknown;
  /** Lower is further out. The default is 0. */
  order?: number;
  /** A string labels the advice in messages, `weft list` and `weft report`. */
  name?: unknown;
}

export interface AdviceHandle extends Disposable {
  remove(): void;
}
