/** Join points for methods that a class inherits. The class gets a method of its own that passes the call on. */
import { all, not, type Residue } from "../pointcut/residue";
import type { Shadow } from "../pointcut/shadow";
import { defineMethod, defineProperty, findDescriptor, getOwnPropertyDescriptor, getPrototypeOf, ownKeys, ownValue, sourceOf, type AnyClass, type AnyFunction } from "./intrinsics";
import { JoinPoint } from "./join-point";
import type { Binding } from "./registry";
import { session } from "./session";

/** A binding that picks each of its join points itself, and so may want both a forwarder and the method behind it. */
export interface PinnedBinding extends Binding {
  readonly isPinned: true;
}

const forwarders = new WeakMap<object, InheritedMethod>();
let joinPointOfDeclared: (method: object) => JoinPoint | undefined = () => undefined;

/** Sets how the join point of a woven method is found. */
export function findDeclaredWith(find: typeof joinPointOfDeclared): void {
  joinPointOfDeclared = find;
}

/** The join point of a woven method, or of the forwarder for an inherited one. */
export function joinPointOfMethod(method: unknown): JoinPoint | undefined {
  return typeof method === "function" ? forwarders.get(method) ?? joinPointOfDeclared(method) : undefined;
}

export function isForwarder(value: unknown): boolean {
  return typeof value === "function" && forwarders.has(value);
}

/** What can be told of a method that is not woven. */
function describe(method: AnyFunction): Partial<Shadow> {
  const kind = (method as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] ?? "";
  const list = /^[^(]*\(([\w$\s,]*)\)/.exec(sourceOf(method))?.[1];
  return { isAsync: kind.startsWith("Async"), isGenerator: kind.includes("Generator"), parameters: list?.split(",").map((name) => name.trim()).filter(Boolean) };
}

export class InheritedMethod extends JoinPoint {
  private readonly forwarder: AnyFunction;

  /** `holder` is the subclass's prototype, or for a static method the subclass. */
  constructor(readonly type: AnyClass, private readonly holder: object, name: string, method: AnyFunction, declaration: Shadow) {
    super({
      ...(joinPointOfMethod(method)?.shadow ?? describe(method)),
      kind: "execution", name, className: declaration.name, isStatic: holder === type, inherited: "known",
      home: declaration.home, line: declaration.line, types: declaration.types, aliases: undefined,
    });
    const run = (self: unknown, args: unknown[]): unknown => this.run(Reflect.get(getPrototypeOf(holder)!, name, self) as AnyFunction, self, args);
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

  private below(): JoinPoint | undefined {
    return joinPointOfMethod(findDescriptor(getPrototypeOf(this.holder), this.shadow.name)?.value);
  }

  /** Advice that the parent's method runs anyway is left to it, so that it fires once. */
  override residueOf(binding: Binding): Residue {
    const own = super.residueOf(binding);
    if ("isPinned" in binding) return own;
    const residues = [own];
    for (let point = own === false ? undefined : this.below(); point; point = point instanceof InheritedMethod ? point.below() : undefined) {
      residues.push(not(point.settle(binding.select(point))));
    }
    return all(residues);
  }

  /** The forwarder is there only while it has advice to run, and a method to pass the call to. */
  update(): void {
    const { holder, forwarder, shadow } = this, own = getOwnPropertyDescriptor(holder, shadow.name);
    if (this.runner() === null || typeof findDescriptor(getPrototypeOf(holder), shadow.name)?.value !== "function") {
      if (own?.value === forwarder) Reflect.deleteProperty(holder, shadow.name);
    } else if (!own && !defineMethod(holder, shadow.name, forwarder)) {
      session.warn(`${shadow.home.file}:${shadow.line}: ${shadow.className} is frozen, so no advice runs on its inherited method ${shadow.name}. Advise it before it is frozen, or advise the parent class.`);
    }
  }
}

/** Adds the methods that `holder` inherits to `known`, by name. */
export function findInherited(type: AnyClass, holder: object, declaration: Shadow, known: Map<string, InheritedMethod>): void {
  for (let link = getPrototypeOf(holder); link && link !== Function.prototype && getPrototypeOf(link) !== null; link = getPrototypeOf(link)) {
    ownKeys(link).forEach((name) => {
      if (typeof name !== "string" || name === "constructor" || name === "prototype" || known.has(name) || getOwnPropertyDescriptor(holder, name)) return;
      const method: unknown = findDescriptor(holder, name)?.value;
      const isClass = typeof method === "function" && ownValue(method, "prototype") !== undefined && /^(?:class\b|function [A-Z])/.test(sourceOf(method));
      if (typeof method === "function" && !isClass) known.set(name, new InheritedMethod(type, holder, name, method as AnyFunction, declaration));
    });
  }
}
