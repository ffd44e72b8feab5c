/** Changes a class while the program runs. */
import { inspect } from "node:util";
import { WeftError } from "../../errors";
import { didYouMean } from "../../nearest";
import { nameOf } from "../../runtime/ancestry";
import { idOfInstance, instanceWithId, trackedInstances } from "../../overrides/instances";
import {
  findDescriptor,
  isObject,
  type AnyClass,
  type AnyFunction,
} from "../../runtime/intrinsics";
import { addMixin, forgetMixin } from "../../runtime/mixins";
import { keysOf } from "../../overrides/declared";
import { Layer } from "../../overrides/layer";
import { isUnder, membersNamed, nameOfKey } from "../../overrides/member";
import { membersOf } from "../../overrides/members";
import { hasMember, memberNotOpen } from "../../overrides/not-open";
import { checkTracked } from "./instances";
import { Journal, ownDescriptor } from "./journal";

/* eslint-disable @typescript-eslint/no-explicit-any -- a mirror changes a class in ways that its type does not know */

export interface MethodOptions {
  /** Means the method of the class itself, and not that of its instances. */
  readonly static?: boolean;
}

type Key = string | symbol;
type Method<This> = (this: This, ...args: any[]) => unknown;

/** Innermost of all: a redefinition is the method now, so doubles and advice go around it. */
const redefinitions = new Layer("redefinitions", Infinity);

function isClass(value: unknown): value is AnyClass {
  return typeof value === "function" && isObject(value.prototype);
}

function checkKey(action: string, key: unknown): void {
  if (typeof key !== "string" && typeof key !== "symbol")
    throw new TypeError(`${action}() takes a method's name, but got ${inspect(key)}.`);
}

function checkMethod(action: string, key: unknown, fn: unknown): void {
  checkKey(action, key);
  if (typeof fn !== "function")
    throw new TypeError(
      `${action}(${inspect(key)}) takes a function second, but got ${inspect(fn)}.`,
    );
}

function asMethod(value: unknown): PropertyDescriptor {
  return { value, writable: true, configurable: true };
}

export class ClassMirror<Instance = any> {
  readonly name: string;
  private readonly prototype: object;
  private readonly journal: Journal;

  constructor(private readonly type: AnyClass) {
    this.name = nameOf(type);
    this.prototype = type.prototype as object;
    this.journal = new Journal(this.name);
  }

  /**
   * Replaces a method or a getter, for the class and its subclasses. A private one, a constructor,
   * or one of a frozen class must be open.
   */
  redefine(name: Key, fn: Method<Instance>): this;
  redefine(name: Key, fn: Method<any>, options: MethodOptions): this;
  redefine(name: Key, fn: Method<any>, options: MethodOptions = {}): this {
    checkMethod("redefine", name, fn);
    const open = membersNamed(membersOf(this.type), nameOfKey(name), (exact) =>
      hasMember(this.type, exact),
    ).filter((member) => member.role !== "set" && !("prepare" in member));
    for (const isStatic of options.static === undefined ? [false, true] : [options.static]) {
      const members = open.filter((member) => (member.isStatic === true) === isStatic);
      const holder = this.holder(isStatic);
      if (members.length > 0) {
        this.journal.note(
          redefinitions.add(members.map((member) => ({ member, replacement: fn as AnyFunction }))),
        );
        return this;
      }
      const { value, get, set } = (name !== "constructor" && findDescriptor(holder, name)) || {};
      if (typeof value !== "function" && !get) continue;
      if (
        this.journal.define(holder, name, get ? { get: fn, set, configurable: true } : asMethod(fn))
      )
        return this;
      throw memberNotOpen("redefine", this.type, nameOfKey(name));
    }
    if (options.static !== undefined && (open.length > 0 || name in this.holder(!options.static)))
      this.refuse("redefine", name, `it is ${options.static ? "not " : ""}static.`);
    throw memberNotOpen("redefine", this.type, nameOfKey(name));
  }

  /** Adds a method, which may override an inherited one. */
  addMethod(name: Key, fn: Method<Instance>): this;
  addMethod(name: Key, fn: Method<any>, options: MethodOptions): this;
  addMethod(name: Key, fn: Method<any>, options: MethodOptions = {}): this {
    checkMethod("addMethod", name, fn);
    const holder = this.holder(options.static === true);
    if (nameOfKey(name)[0] === "#")
      this.refuse("add", name, "a private name exists only where the class's source declares it.");
    if (ownDescriptor(holder, name))
      this.refuse("add", name, "the class has it already. Use redefine().");
    if (!this.journal.define(holder, name, asMethod(fn)))
      this.refuse("add", name, "the class is frozen.");
    return this;
  }

  /**
   * Removes the class's own methods, which uncovers any that it inherits. A static one is removed
   * only if no other has its name.
   */
  removeMethods(...names: (Key | readonly Key[])[]): this {
    const removals = names.flat().map((name) => ({ name, holder: this.removableFrom(name) }));
    for (const { name, holder } of removals) this.journal.define(holder, name, undefined);
    return this;
  }

  /**
   * Adds the methods of classes or objects, unless the class has its own. `instanceof` then holds
   * for each class.
   */
  addMixins(...mixins: (object | readonly object[])[]): this {
    const all = mixins.flat() as object[];
    if (!all.every((mixin) => (typeof mixin === "function" ? isClass(mixin) : isObject(mixin))))
      throw new TypeError(
        `addMixins() takes classes or objects, but got ${inspect(all, { depth: 0 })}.`,
      );
    if (!Object.isExtensible(this.prototype))
      throw new WeftError(`Cannot add mixins to ${this.name}: the class is frozen.`);
    for (const mixin of all) {
      const keys = addMixin(this.type, mixin);
      this.journal.note(() => {
        forgetMixin(this.type, mixin);
        return keys.every((key) => Reflect.deleteProperty(this.prototype, key));
      });
    }
    return this;
  }

  /** Changes what the class extends, for `super`, static members and existing instances too. */
  setParent(parent: abstract new (...args: any[]) => unknown): this {
    if (!isClass(parent))
      throw new TypeError(`setParent() takes a class, but got ${inspect(parent)}.`);
    const { type, prototype } = this;
    const start = `Cannot make ${nameOf(parent)} the parent of ${this.name}`;
    if (isUnder(parent, type) || isUnder(parent.prototype, prototype))
      throw new WeftError(`${start}: the class would inherit from itself.`);
    if (!Object.isExtensible(type) || !Object.isExtensible(prototype))
      throw new WeftError(`${start}: the class is frozen.`);
    const link = (ofClass: object | null, ofPrototype: object | null): boolean =>
      Reflect.setPrototypeOf(type, ofClass) && Reflect.setPrototypeOf(prototype, ofPrototype);
    const undo = link.bind(
      undefined,
      Reflect.getPrototypeOf(type),
      Reflect.getPrototypeOf(prototype),
    );
    link(parent, parent.prototype as object);
    this.journal.note(undo);
    return this;
  }

  /** Undoes every change that was made to this class. */
  restore(): this {
    this.journal.undoAll();
    return this;
  }

  /**
   * The instances, those of subclasses included, that have not been collected. The class's
   * construction must be under `open`.
   */
  getInstances(): Instance[] {
    checkTracked(this.type);
    return trackedInstances().filter((object) => this.isInstance(object)) as Instance[];
  }

  /** A number that no other object gets, and that does not keep this one alive. */
  getInstanceId(instance: Instance): number | undefined {
    checkTracked(this.type);
    return this.isInstance(instance) ? idOfInstance(instance as object) : undefined;
  }

  /** Undefined once the object has been collected. */
  getInstanceById(id: number): Instance | undefined {
    checkTracked(this.type);
    const object = instanceWithId(id);
    return this.isInstance(object) ? (object as Instance) : undefined;
  }

  private isInstance(value: unknown): boolean {
    return isUnder(value, this.prototype);
  }

  private holder(isStatic: boolean): object {
    return isStatic ? this.type : this.prototype;
  }

  private removableFrom(name: Key): object {
    checkKey("removeMethods", name);
    const holders = [this.prototype, this.type];
    const methodsOf = (holder: object): Key[] =>
      keysOf(holder).filter((key) => {
        const { value, get, set } = ownDescriptor(holder, key)!;
        return typeof (value ?? get ?? set) === "function";
      });
    const holder = holders.find((candidate) => methodsOf(candidate).includes(name));
    if (holder)
      return ownDescriptor(holder, name)!.configurable
        ? holder
        : this.refuse("remove", name, "the class is frozen.");
    if (name === "constructor" || nameOfKey(name)[0] === "#")
      this.refuse("remove", name, "it is part of the class's source. Use redefine().");
    if (holders.some((candidate) => name in candidate))
      this.refuse(
        "remove",
        name,
        "it is not a method that the class itself has. Remove it from the class that declares it.",
      );
    return this.refuse(
      "remove",
      name,
      `there is no such method.${didYouMean(nameOfKey(name), holders.flatMap(methodsOf).map(nameOfKey))}`,
    );
  }

  private refuse(action: string, name: Key, cause: string): never {
    throw new WeftError(`Cannot ${action} ${this.name}.${nameOfKey(name)}: ${cause}`);
  }
}

const mirrors = new WeakMap<object, ClassMirror>();

/**
 * The mirror of a class or constructor function. It is the same object each time, so `restore()`
 * can be called from anywhere.
 */
export function reflectClass<Instance>(
  // A class with a private constructor has no construct signature.
  // eslint-disable-next-line @typescript-eslint/no-unsafe-function-type
  type: Function & { readonly prototype: Instance },
): ClassMirror<Instance> {
  if (!isClass(type))
    throw new TypeError(
      `reflectClass() takes a class, but got ${inspect(type, { depth: 0 })}.${typeof type === "string" ? " Use reflectFile() to read a file." : ""}`,
    );
  if (!mirrors.has(type)) mirrors.set(type, new ClassMirror(type));
  return mirrors.get(type)!;
}
