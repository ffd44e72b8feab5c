/**
 * Join points for methods that a class inherits. The class gets a method of its own that passes the
 * call on.
 */
import { all, any, not, type Residue } from "../pointcut/residue";
import type { Shadow } from "../pointcut/shadow";
import type { Pointcut } from "../pointcut/tree";
import { declarations } from "./ancestry";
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
import { siteOfFunction } from "./loaded-modules";
import { parametersOf } from "./parameters";
import { isInternal, type Binding } from "./registry";
import { session } from "./session";

const forwarders = new WeakMap<object, InheritedMethod>();

/** The join point of a woven method, or of the forwarder for an inherited one. */
export function joinPointOfMethod(method: unknown): JoinPoint | undefined {
  return typeof method === "function"
    ? (forwarders.get(method) ?? siteOfFunction(method)?.joinPoint)
    : undefined;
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

/**
 * The join point that `holder` inherits under `name`. A decorator or a patch may have wrapped the
 * woven method.
 */
function inheritedPoint(
  holder: object,
  name: string,
): { point: JoinPoint; isWrapped: boolean } | undefined {
  const link = getPrototypeOf(holder);
  if (link === null || !hasOwn(link, name)) return link ? inheritedPoint(link, name) : undefined;
  const direct = joinPointOfMethod(ownValue(link, name));
  const isStatic = typeof link === "function";
  const point =
    direct ??
    declarations
      .get((isStatic ? link : ownValue(link, "constructor")) as object)
      ?.methodNamed?.(name, isStatic);
  return point && { point, isWrapped: !direct };
}

export class InheritedMethod extends JoinPoint {
  private readonly forwarder: AnyFunction;
  /**
   * The parents' advice normally runs where it is, inside this join point's. If some of it belongs
   * outside, such as an access check under a subclass's cache, all of it runs here instead, and
   * these are the join points that it comes from.
   */
  private relieved: readonly JoinPoint[] = [];

  /** `holder` is the subclass's prototype, or for a static method the subclass. */
  constructor(
    readonly type: AnyClass,
    private readonly holder: object,
    name: string,
    method: AnyFunction,
    declaration: Shadow,
  ) {
    super({
      ...(inheritedPoint(holder, name)?.point.shadow ?? describe(method)),
      kind: "execution",
      name,
      className: declaration.name,
      isStatic: holder === type,
      inherited: "known",
      location: declaration.location,
      line: declaration.line,
      types: declaration.types,
      aliases: undefined,
    });
    const run = (self: unknown, args: unknown[]): unknown =>
      this.forward(Reflect.get(getPrototypeOf(holder)!, name, self) as AnyFunction, self, args);
    this.forwarder = {
      [name](this: unknown, ...args: unknown[]) {
        return run(this, args);
      },
    }[name]!;
    defineProperty(this.forwarder, "length", { value: method.length });
    // This shows the inherited method's kind and properties.
    Object.setPrototypeOf(this.forwarder, method);
    forwarders.set(this.forwarder, this);
  }

  private forward(method: AnyFunction, self: unknown, args: unknown[]): unknown {
    this.currentChain();
    const { relieved } = this;
    return this.run(
      relieved.length === 0
        ? method
        : function (this: unknown, ...passed) {
            relieved.forEach((point) => (point.isRelieved = point.runner() !== null));
            try {
              return apply(method, this, passed);
            } finally {
              relieved.forEach((point) => (point.isRelieved = false));
            }
          },
      self,
      args,
    );
  }

  /** The join points that a call passes after this one, nearest first. */
  private below(): { point: JoinPoint; isWrapped: boolean }[] {
    const next = inheritedPoint(this.holder, this.shadow.name);
    return next
      ? [next].concat(next.point instanceof InheritedMethod ? next.point.below() : [])
      : [];
  }

  /** What the parents' join points do anyway is left to them, so that it happens once. */
  private leftHere(test: (point: JoinPoint) => Residue): Residue {
    const own = test(this);
    if (this.relieved.length > 0) return any([own].concat(this.relieved.map(test)));
    return own !== false && all([own, not(any(this.below().map(({ point }) => test(point))))]);
  }

  override residueOf(binding: Binding): Residue {
    return isInternal(binding)
      ? this.selectedBy(binding)
      : this.leftHere((point) => point.selectedBy(binding));
  }

  protected override starts(pointcut: Pointcut): Residue {
    return this.leftHere((point) => point.matches(pointcut));
  }

  override originOf(binding: Binding): JoinPoint | undefined {
    return isInternal(binding)
      ? undefined
      : this.relieved.findLast((point) => point.selectedBy(binding) !== false);
  }

  protected override bind(bindings: readonly Binding[]): void {
    this.relieved = [];
    const advice = bindings.filter((binding) => !isInternal(binding));
    const lastOwn = advice.findLastIndex((binding) => this.residueOf(binding) !== false);
    const below = lastOwn > 0 ? this.below() : [];
    const isOutOfOrder = advice
      .slice(0, lastOwn)
      .some((binding) => below.some(({ point }) => point.selectedBy(binding) !== false));
    // A wrapper may call the method later, or twice, when it would no longer know that its advice
    // has run.
    if (isOutOfOrder && below.every(({ isWrapped }) => !isWrapped))
      this.relieved = below.map(({ point }) => point);
    this.relieved.forEach((point) => point.expectRelief());
    super.bind(bindings);
  }

  /** The forwarder is there only while it has advice to run, and a method to pass the call to. */
  update(): void {
    const { holder, forwarder, shadow } = this;
    const own = getOwnPropertyDescriptor(holder, shadow.name);
    const inherited = findDescriptor(getPrototypeOf(holder), shadow.name);
    if (this.runner() === null || typeof inherited?.value !== "function") {
      if (own?.value === forwarder) Reflect.deleteProperty(holder, shadow.name);
    } else if (
      !own &&
      !defineProperty(holder, shadow.name, {
        value: forwarder,
        writable: true,
        configurable: true,
        enumerable: inherited.enumerable,
      })
    ) {
      session.warn(
        `${shadow.location.file}:${shadow.line}: ${shadow.className} is frozen, so no advice runs on its inherited method ${shadow.name}. Advise it before it is frozen, or advise the parent class.`,
      );
    }
  }
}

/** Adds the methods that `holder` inherits to `known`, by name. */
export function findInherited(
  type: AnyClass,
  holder: object,
  declaration: Shadow,
  known: Map<string, InheritedMethod>,
): void {
  for (
    let link = getPrototypeOf(holder);
    link && link !== Function.prototype && getPrototypeOf(link) !== null;
    link = getPrototypeOf(link)
  ) {
    ownKeys(link).forEach((name) => {
      if (
        typeof name !== "string" ||
        name === "constructor" ||
        name === "prototype" ||
        known.has(name) ||
        getOwnPropertyDescriptor(holder, name)
      )
        return;
      const method: unknown = findDescriptor(holder, name)?.value;
      const isClass =
        typeof method === "function" &&
        ownValue(method, "prototype") !== undefined &&
        /^(?:class\b|function [A-Z])/.test(sourceOf(method));
      if (typeof method === "function" && !isClass)
        known.set(
          name,
          new InheritedMethod(type, holder, name, method as AnyFunction, declaration),
        );
    });
  }
}
