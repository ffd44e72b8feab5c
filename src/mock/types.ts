import type { PROCEED } from "../overrides/replacement";

/* eslint-disable @typescript-eslint/no-explicit-any, @typescript-eslint/no-unsafe-function-type --
   these types take other people's functions apart */

type Callable = (...args: any[]) => any;

/**
 * A function has a `name` and a `length`, so without the marker one with the wrong result could
 * pass for a value.
 */
type Plain<Value> = Value extends Function
  ? never
  : [keyof Value] extends [never]
    ? Value
    : Value extends object
      ? Value & { readonly [Symbol.hasInstance]?: never }
      : Value;

/** What may be given for a result: the value of a promise, or the items of a generator. */
type Outcome<Result> =
  | Result
  | (Result extends Promise<infer Value>
      ? Value | Promise<Value | typeof PROCEED>
      : Result extends Generator<infer Item, any, any>
        ? Iterable<Item>
        : Result extends AsyncGenerator<infer Item, any, any>
          ? Iterable<Item> | AsyncIterable<Item>
          : never);

type Answer<Args extends unknown[], Result, This> =
  Plain<Result> | typeof PROCEED | ((this: This, ...args: Args) => Result | typeof PROCEED);

/** Unlike `unknown`, this leaves the parameters of a function beside it their types. */
type Anything = NonNullable<unknown> | null | undefined;

/**
 * What can stand in for a function: its result, or a function that gives one. If there is no
 * result, that function may return anything.
 */
export type Stub<Fn extends Callable = Callable, This = any> =
  unknown extends ReturnType<Fn>
    ? Anything | ((this: This, ...args: Parameters<Fn>) => unknown)
    : [Awaited<ReturnType<Fn>>] extends [void]
      ? | Plain<Outcome<ReturnType<Fn>>>
        | typeof PROCEED
        | ((this: This, ...args: Parameters<Fn>) => unknown)
      : Answer<Parameters<Fn>, Outcome<ReturnType<Fn>>, This>;

/** Every object of stubs has a `toString` and the like, and has to fit all the same. */
type Given<Name> = Name extends keyof typeof Object.prototype
  ? (typeof Object.prototype)[Name]
  : never;

type MemberStub<Member, This> = unknown extends Member
  ? Stub<Callable, This>
  : [NonNullable<Member>] extends [Callable]
    ? Stub<NonNullable<Member>, This>
    : Answer<[], Member, This>;

type InstanceOf<Target> = Target extends Function & { prototype: infer Instance }
  ? 0 extends 1 & Instance
    ? unknown
    : Instance
  : unknown;

type MemberName<Target> = Exclude<keyof Target, "prototype"> | keyof InstanceOf<Target>;

type ConstructorArguments<Target> = Target extends abstract new (...args: infer Args) => unknown
  ? Args
  : any[];

/**
 * Private members are hidden from types. They are named with a `#`, whether `#` or TypeScript's
 * keyword makes them private.
 */
export type Stubs<Target> = {
  [Name in MemberName<Target>]?:
    | Given<Name>
    | (Name extends keyof Target ? MemberStub<Target[Name], Target> : never)
    | (Name extends keyof InstanceOf<Target>
        ? MemberStub<InstanceOf<Target>[Name], InstanceOf<Target>>
        : never);
} & {
  [name: `#${string}`]: Stub;
} & {
  /** Runs instead of the constructor. An object that it gives is the result of `new`. */
  constructor?:
    | Given<"constructor">
    | ((this: InstanceOf<Target>, ...args: ConstructorArguments<Target>) => unknown)
    | (unknown extends InstanceOf<Target> ? never : InstanceOf<Target> | null);
};

type Name<Target> = (MemberName<Target> & (string | symbol)) | "constructor" | `#${string}`;

type ArgumentsIn<Owner, Key> = Key extends keyof Owner
  ? NonNullable<Owner[Key]> extends (...args: infer Args) => unknown
    ? Args
    : [] | [Owner[Key]]
  : never;

type Arguments<Target, Key> = Key extends "constructor"
  ? ConstructorArguments<Target>
  : Key extends MemberName<Target>
    ? ArgumentsIn<Target, Key> | ArgumentsIn<InstanceOf<Target>, Key>
    : any[];

type Leading<Args> = Readonly<Partial<Args>>;

/**
 * Each verifier counts the calls that start with `args`, compared deeply, and throws an
 * `AssertionError` that shows all the calls.
 */
export interface Double<Target = any> extends Disposable {
  /** Throws unless the member was called at least once. */
  verifyInvoked<Key extends Name<Target>>(name: Key, args?: Leading<Arguments<Target, Key>>): void;
  /** Throws unless the member was called exactly once. */
  verifyInvokedOnce<Key extends Name<Target>>(
    name: Key,
    args?: Leading<Arguments<Target, Key>>,
  ): void;
  /** Throws unless the member was called exactly `times` times. */
  verifyInvokedMultipleTimes<Key extends Name<Target>>(
    name: Key,
    times: number,
    args?: Leading<Arguments<Target, Key>>,
  ): void;
  /** Throws if the member was called. */
  verifyNeverInvoked<Key extends Name<Target>>(
    name: Key,
    args?: Leading<Arguments<Target, Key>>,
  ): void;
  /** The arguments of each call, in order. */
  getCallsForMethod<Key extends Name<Target>>(name: Key): Arguments<Target, Key>[];
  /** Removes this double alone. What it has seen can still be verified. */
  restore(): void;
}

/** A `Double` for one function. */
export interface FunctionDouble<Fn extends Callable = Callable> extends Disposable {
  /** Throws unless the function was called at least once. */
  verifyInvoked(args?: Leading<Parameters<Fn>>): void;
  /** Throws unless the function was called exactly once. */
  verifyInvokedOnce(args?: Leading<Parameters<Fn>>): void;
  /** Throws unless the function was called exactly `times` times. */
  verifyInvokedMultipleTimes(times: number, args?: Leading<Parameters<Fn>>): void;
  /** Throws if the function was called. */
  verifyNeverInvoked(args?: Leading<Parameters<Fn>>): void;
  /** The arguments of each call, in order. */
  getCallsForMethod(): Parameters<Fn>[];
  /** Removes this double alone. What it has seen can still be verified. */
  restore(): void;
}
