/**
 * Join points for methods that a class inherits. The class gets a forwarder: a method of its own
 * that passes the call on.
 */
import { all, any, not, type Residue } from "../pointcut/residue";
import type { Shadow } from "../pointcut/shadow";
import type { Pointcut } from "../pointcut/tree";
import {
  apply,
  defineProperty,
  findDescriptor,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  hasOwn,
  ownKeys,
  ownValue,
  sourceOf,
  type AnyClass,
  type AnyFunction,
} from "./intrinsics";
import { JoinPoint } from "./join-point";
import { parametersOf } from "./parameters";
import { isInternal, type Binding } from "./registry";
import { session } from "./session";
import { siteOfFunction } from "./sites/function";

/** A join point that a call passes after a forwarder's. */
interface ParentPoint {
  readonly point: JoinPoint;
  /** A decorator or a patch has wrapped its method. */
  readonly isWrapped: boolean;
}

export interface DeclaredMethods {
  /** The join point of a method that the class declares, if that is open. */
  methodNamed(name: string, isStatic: boolean): JoinPoint | undefined;
}

/** By woven class. Its source knows the methods that a decorator or a patch has wrapped since. */
export const declaredMethods = new WeakMap<object, DeclaredMethods>();

const forwarders = new WeakMap<object, InheritedMethod>();

/** The join point of a woven method, or of the forwarder for an inherited one. */
export function joinPointOfMethod(method: unknown): JoinPoint | undefined {
  if (typeof method !== "function") return undefined;
  return forwarders.get(method) ?? siteOfFunction(method)?.joinPoint;
}

export function isForwarder(value: unknown): boolean {
  return typeof value === "function" && forwarders.has(value);
}

/** What can be told of a method that is not woven. */
function describe(method: AnyFunction): Partial<Shadow> {
  const kind = (method as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] ?? "";
  return {
    isAsync: kind.startsWith("Async"),
    isGenerator: kind.includes("Generator"),
    ...parametersOf(method),
  };
}

/** The join point that `heir` inherits under `name`. */
function parentPoint(heir: object, name: string): ParentPoint | undefined {
  const parent = getPrototypeOf(heir);
  if (parent === null) return undefined;
  if (!hasOwn(parent, name)) return parentPoint(parent, name);

  const direct = joinPointOfMethod(ownValue(parent, name));
  if (direct) return { point: direct, isWrapped: false };
  const isStatic = typeof parent === "function";
  const type = isStatic ? parent : (ownValue(parent, "constructor") as object);
  const declared = declaredMethods.get(type)?.methodNamed(name, isStatic);
  return declared && { point: declared, isWrapped: true };
}

/** Calls `method` so that `points` leave out their advice, this once. */
function withoutAdviceOf(points: readonly JoinPoint[], method: AnyFunction): AnyFunction {
  return function (...args) {
    points.forEach((point) => (point.adviceRanInSubclass = point.runner() !== null));
    try {
      return apply(method, this, args);
    } finally {
      points.forEach((point) => (point.adviceRanInSubclass = false));
    }
  };
}

export class InheritedMethod extends JoinPoint {
  private readonly forwarder: AnyFunction;
  /**
   * The parents' advice normally runs where it is, inside this join point's. If some of it belongs
   * outside, such as an access check under a subclass's cache, all of it runs here instead. These
   * are then the join points that it comes from.
   */
  private takenOver: readonly JoinPoint[] = [];

  /** `heir` is the subclass's prototype, or for a static method the subclass. */
  constructor(
    readonly type: AnyClass,
    private readonly heir: object,
    name: string,
    method: AnyFunction,
    declaration: Shadow,
  ) {
    super({
      ...(parentPoint(heir, name)?.point.shadow ?? describe(method)),
      kind: "execution",
      name,
      className: declaration.name,
      isStatic: heir === type,
      inherited: "known",
      location: declaration.location,
      line: declaration.line,
      types: declaration.types,
      aliases: undefined,
    });
    const forward = this.forward.bind(this);
    this.forwarder = {
      [name](this: unknown, ...args: unknown[]) {
        return forward(this, args);
      },
    }[name] as AnyFunction;
    defineProperty(this.forwarder, "length", { value: method.length });
    // This shows the inherited method's kind and properties.
    Object.setPrototypeOf(this.forwarder, method);
    forwarders.set(this.forwarder, this);
  }

  private forward(self: unknown, args: unknown[]): unknown {
    const parent = getPrototypeOf(this.heir) as object;
    const method = Reflect.get(parent, this.shadow.name, self) as AnyFunction;
    // Choosing the advice also decides what is taken over.
    const { run } = this;
    return run(
      self,
      this.takenOver.length === 0 ? method : withoutAdviceOf(this.takenOver, method),
      args,
    );
  }

  /** Nearest first. */
  private parentPoints(): ParentPoint[] {
    const next = parentPoint(this.heir, this.shadow.name);
    if (!next) return [];
    return [next].concat(next.point instanceof InheritedMethod ? next.point.parentPoints() : []);
  }

  /** What the parents' join points do anyway is left to them, so that it happens once. */
  private leftHere(test: (point: JoinPoint) => Residue): Residue {
    const here = test(this);
    if (this.takenOver.length > 0) return any([here].concat(this.takenOver.map(test)));
    if (here === false) return false;
    const inParents = any(this.parentPoints().map(({ point }) => test(point)));
    return all([here, not(inParents)]);
  }

  override residueOf(binding: Binding): Residue {
    if (isInternal(binding)) return this.selectedBy(binding);
    return this.leftHere((point) => point.selectedBy(binding));
  }

  protected override starts(pointcut: Pointcut): Residue {
    return this.leftHere((point) => point.matches(pointcut));
  }

  override originOf(binding: Binding): JoinPoint | undefined {
    if (isInternal(binding)) return undefined;
    return this.takenOver.findLast((point) => point.selectedBy(binding) !== false);
  }

  /** The parents' join points, if some of their advice belongs outside some of this one's. */
  private pointsOutOfOrder(advice: readonly Binding[]): JoinPoint[] {
    const innermostHere = advice.findLastIndex((binding) => this.residueOf(binding) !== false);
    if (innermostHere <= 0) return [];
    const parents = this.parentPoints();
    // A wrapper may call the method later, or twice, when it would no longer know that its advice
    // has run.
    if (parents.some(({ isWrapped }) => isWrapped)) return [];

    const points = parents.map(({ point }) => point);
    const runsInParent = (binding: Binding): boolean =>
      points.some((point) => point.selectedBy(binding) !== false);
    return advice.slice(0, innermostHere).some(runsInParent) ? points : [];
  }

  protected override bind(bindings: readonly Binding[]): void {
    // The question is what would happen with nothing taken over.
    this.takenOver = [];
    this.takenOver = this.pointsOutOfOrder(bindings.filter((binding) => !isInternal(binding)));
    this.takenOver.forEach((point) => point.letSubclassRunAdvice());
    super.bind(bindings);
  }

  /** The forwarder is there only while it has advice to run, and a method to pass the call to. */
  update(): void {
    const { heir, forwarder } = this;
    const { name, className, location, line } = this.shadow;
    const own = getOwnPropertyDescriptor(heir, name);
    const inherited = findDescriptor(getPrototypeOf(heir), name);
    if (this.runner() === null || typeof inherited?.value !== "function") {
      if (own?.value === forwarder) Reflect.deleteProperty(heir, name);
      return;
    }

    const { enumerable } = inherited;
    const descriptor = { value: forwarder, writable: true, configurable: true, enumerable };
    if (own || defineProperty(heir, name, descriptor)) return;
    session.warn(
      `${location.file}:${line}: ${className} is frozen, so no advice runs on its inherited ` +
        `method ${name}. Advise it before it is frozen, or advise the parent class.`,
    );
  }
}

function isMethod(value: unknown): value is AnyFunction {
  if (typeof value !== "function") return false;
  const isClass =
    ownValue(value, "prototype") !== undefined &&
    /^(?:class\b|function [A-Z])/.test(sourceOf(value));
  return !isClass;
}

/** The prototypes of `heir`, nearest first, without those that everything has. */
function ancestorsOf(heir: object): object[] {
  const parent = getPrototypeOf(heir);
  const isRoot =
    parent === null || parent === Function.prototype || getPrototypeOf(parent) === null;
  return isRoot ? [] : [parent].concat(ancestorsOf(parent));
}

/** Adds the methods that `heir` inherits to `known`, by name. */
export function findInherited(
  type: AnyClass,
  heir: object,
  declaration: Shadow,
  known: Map<string, InheritedMethod>,
): void {
  ancestorsOf(heir)
    .flatMap(ownKeys)
    .forEach((name) => {
      if (typeof name !== "string" || name === "constructor" || name === "prototype") return;
      if (known.has(name) || hasOwn(heir, name)) return;
      const method: unknown = findDescriptor(heir, name)?.value;
      if (isMethod(method))
        known.set(name, new InheritedMethod(type, heir, name, method, declaration));
    });
}
