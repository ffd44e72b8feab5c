/**
 * Weft reads these from the source before the file runs, exactly as it reads docblock tags. At run
 * time they change nothing: they exist to be imported and to check the types of what they decorate.
 */
import type { Joinpoint } from "./types";

/* eslint-disable @typescript-eslint/no-explicit-any -- advice says for itself what its pointcut gives it */

/** What a decorator such as `@Before` takes after its pointcut. */
export interface AdviceOptions {
  /** Lower is further out. The default is 0. */
  readonly order?: number;
}

/**
 * Methods, unlike function types, accept a parameter of a narrower type: any of the join point
 * interfaces.
 */
type PointAdvice = { advice(point: Joinpoint): unknown }["advice"];
type OutcomeAdvice = { advice(point: Joinpoint, outcome: any): unknown }["advice"];

/** Serves as a standard decorator and as one of TypeScript's experimental ones. */
export interface MethodDecoratorFor<Method> {
  (method: Method, context: ClassMethodDecoratorContext<any, any>): void;
  <Actual extends Method>(
    target: object,
    key: string,
    descriptor: TypedPropertyDescriptor<Actual>,
  ): void;
}

export interface FieldDecoratorFor<Value> {
  <Actual extends Value>(value: undefined, context: ClassFieldDecoratorContext<any, Actual>): void;
  <Key extends string>(target: Record<Key, Value>, key: Key): void;
}

type AdviceDecorator<Method> = (
  pointcut: string,
  options?: AdviceOptions,
) => MethodDecoratorFor<Method>;

const marked = new WeakSet<object>();

/** Whether a class has the `@Aspect` decorator. */
export function isMarkedAspect(type: object): boolean {
  return marked.has(type);
}

function mark(type: object): void {
  marked.add(type);
}

/**
 * Marks a class as an aspect. Export it, or an instance of it, from a file listed under `aspects`.
 */
export function Aspect(
  type: abstract new (...args: any[]) => object,
  context?: ClassDecoratorContext,
): void;
export function Aspect(): (
  type: abstract new (...args: any[]) => object,
  context?: ClassDecoratorContext,
) => void;
export function Aspect(type?: object): unknown {
  return type ? mark(type) : mark;
}

const inert = () => (): void => {};

/** Runs before the join point. It may change the arguments, or throw. */
export const Before: AdviceDecorator<PointAdvice> = inert;
/**
 * Runs instead of the join point, and calls `proceed()` to run it. What it returns is the result.
 */
export const Around: AdviceDecorator<PointAdvice> = inert;
/** Runs after the join point, whether it returned or threw. */
export const After: AdviceDecorator<PointAdvice> = inert;
/** Runs after the join point has returned, with its result. */
export const AfterReturning: AdviceDecorator<OutcomeAdvice> = inert;
/** Runs after the join point has thrown, with the error, which is then thrown on. */
export const AfterThrowing: AdviceDecorator<OutcomeAdvice> = inert;
/** Gives a pointcut the name of the method. */
export const Pointcut: (pointcut: string) => MethodDecoratorFor<() => unknown> = inert;
/** Gives the selected classes the methods of the class, or classes, that the field holds. */
export const DeclareParents: (classes: string) => FieldDecoratorFor<object> = inert;
/** Refuses code that the pointcut matches, with the message that the field holds. */
export const DeclareError: (pointcut: string) => FieldDecoratorFor<string> = inert;
/** Warns of code that the pointcut matches, with the message that the field holds. */
export const DeclareWarning: (pointcut: string) => FieldDecoratorFor<string> = inert;
