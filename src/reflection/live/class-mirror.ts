/** Changes a class while the program runs. */
import { inspect } from "node:util";
import { WeftError } from "../../errors";
import { idOfInstance, instanceWithId, trackedInstances } from "../../overrides/instances";
import { isUnder } from "../../overrides/member";
import { nameOf } from "../../runtime/ancestry";
import { isObject, type AnyClass } from "../../runtime/intrinsics";
import { addMixin, forgetMixin } from "../../runtime/mixins";
import { checkMethod, isClass, type Key } from "./arguments";
import { checkTracked } from "./instances";
import { Journal } from "./journal";
import { addMethod, redefine, removeMethods } from "./methods";

/* eslint-disable @typescript-eslint/no-explicit-any -- a mirror changes a class in ways that its type does not know */

/** Which method a `ClassMirror` is to redefine or add. */
export interface MethodOptions {
  /** Means the method of the class itself, and not that of its instances. */
  readonly static?: boolean;
}

type Method<This> = (this: This, ...args: any[]) => unknown;

/** Changes a class while the program runs, and can undo that. `reflectClass` gives it. */
export class ClassMirror<Instance = any> {
  /** The name of the class. */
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
    redefine(this.type, name, fn, options.static, this.journal);
    return this;
  }

  /** Adds a method, which may override an inherited one. */
  addMethod(name: Key, fn: Method<Instance>): this;
  addMethod(name: Key, fn: Method<any>, options: MethodOptions): this;
  addMethod(name: Key, fn: Method<any>, options: MethodOptions = {}): this {
    checkMethod("addMethod", name, fn);
    addMethod(this.type, name, fn, options.static === true, this.journal);
    return this;
  }

  /**
   * Removes the class's own methods, which uncovers any that it inherits. A static one is removed
   * only if no other has its name.
   */
  removeMethods(...names: (Key | readonly Key[])[]): this {
    removeMethods(this.type, names.flat(), this.journal);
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
  if (!isClass(type)) {
    const hint = typeof type === "string" ? " Use reflectFile() to read a file." : "";
    const given = inspect(type, { depth: 0 });
    throw new TypeError(`reflectClass() takes a class, but got ${given}.${hint}`);
  }
  const mirror = mirrors.get(type) ?? new ClassMirror(type);
  mirrors.set(type, mirror);
  return mirror as ClassMirror<Instance>;
}
