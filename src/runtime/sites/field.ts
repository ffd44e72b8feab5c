import { types } from "node:util";
import { any, type Residue } from "../../pointcut/residue";
import type { Shadow } from "../../pointcut/shadow";
import { assigneeFor, type Assignee } from "../assignee";
import { showFieldsAsValues, storageOf, withStorage } from "../field-storage";
import {
  defineProperty,
  findDescriptor,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  hasOwn,
  isObject,
  type AnyClass,
  type AnyFunction,
} from "../intrinsics";
import { JoinPoint } from "../join-point";
import type { Binding } from "../registry";

const { isExtensible, isFrozen } = Object;
const DATA = { writable: true, enumerable: true, configurable: true };
const privateFields = new WeakMap<object, Map<string, AnyFunction>>();

/**
 * The storage of an open private field that `type` declares. Call it on an object with no value to
 * read, or one to write.
 */
export function privateFieldOf(type: object, name: string): AnyFunction | undefined {
  return privateFields.get(type)?.get(name);
}

/** Reading or writing a field, with the advice of any parent class's field that it replaces. */
class FieldJoinPoint extends JoinPoint {
  private replaced: readonly JoinPoint[] = [];

  /**
   * The default constructor would spread its arguments, with an iterator that the program may have
   * replaced.
   */
  constructor(field: Shadow, kind: "get" | "set") {
    super({ ...field, kind });
  }

  replace(others: readonly JoinPoint[]): void {
    const added = others.filter((other) => !this.replaced.includes(other));
    if (added.length === 0) return;
    this.replaced = this.replaced.concat(added);
    this.unbind();
  }

  override residueOf(binding: Binding): Residue {
    return any(
      [this.selectedBy(binding)].concat(this.replaced.map((other) => other.selectedBy(binding))),
    );
  }
}

/** A field. Reading and writing it are two join points, whose body is its storage. */
export class FieldSite {
  readonly reads: FieldJoinPoint;
  readonly writes: FieldJoinPoint;
  private readonly name: string;
  private readonly Assignee: Assignee;

  constructor(
    readonly shadow: Shadow,
    private readonly details: { seals?: boolean; sloppy?: boolean },
  ) {
    this.reads = new FieldJoinPoint(shadow, "get");
    this.writes = new FieldJoinPoint(shadow, "set");
    this.name = shadow.name;
    this.Assignee = assigneeFor(this.name, this.assign.bind(this));
  }

  read(storage: AnyFunction, self: unknown): unknown {
    const run = this.reads.runner();
    return run === null ? storage.call(self) : run(self, storage, 0);
  }

  write(storage: AnyFunction, self: unknown, value: unknown): void {
    this.writes.run(self, storage, 1, value);
  }

  expose(type: AnyClass, storage: AnyFunction): void {
    privateFields.set(
      type,
      (privateFields.get(type) ?? new Map<string, AnyFunction>()).set(this.name, storage),
    );
  }

  /** Replaces the object's data property with an accessor, which keeps its place among the keys. */
  attach(owner: object): void {
    const { name } = this;
    const own = getOwnPropertyDescriptor(owner, name);
    const earlier = storageOf(own);
    if (own && !(own.configurable && (own.writable || earlier))) return;
    if (!this.shadow.isStatic) this.takeOver(owner);
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the accessors need their own `this`
    const site = this;
    // The value lives in a closure and not under the object, so it is found through proxies and
    // prototypes too.
    let value: unknown = earlier ? earlier() : own?.value;
    const storage = function (...written: unknown[]): unknown {
      return written.length === 0 ? value : (value = written[0]);
    };
    defineProperty(owner, name, {
      enumerable: own?.enumerable ?? true,
      configurable: true,
      get: withStorage(storage, function (this: unknown) {
        return site.read(storage, this);
      }),
      set(this: object, next: unknown) {
        const isOwner = this === owner || (types.isProxy(this) && hasOwn(this, name));
        if (!isOwner) return site.writeOn(this, next, storage);
        site.refuseIfFrozen(owner);
        site.write(storage, this, next);
      },
    });
    showFieldsAsValues(owner);
  }

  /** Freezing does not stop a setter. */
  private refuseIfFrozen(owner: object): void {
    if (isExtensible(owner) || this.details.seals || !isFrozen(owner)) return;
    const { name, className } = this.shadow;
    throw new TypeError(
      `Cannot assign to read only property '${name}' of object '#<${className}>'`,
    );
  }

  /**
   * A write that arrives through a prototype, a copied descriptor or `Reflect.set` belongs to the
   * receiver, as it would for data.
   */
  private writeOn(receiver: object, value: unknown, storage: AnyFunction): void {
    const own = getOwnPropertyDescriptor(receiver, this.name);
    if (own && storageOf(own) !== storage) return void Reflect.set(receiver, this.name, value);
    this.write(
      (...written) => {
        if (written.length === 0) return storageOf(findDescriptor(receiver, this.name))?.();
        Object.defineProperty(receiver, this.name, { ...DATA, value: written[0] });
        this.attach(receiver);
        return written[0];
      },
      receiver,
      value,
    );
  }

  /**
   * A subclass that declares or assigns its parent's field replaces the parent's accessor, and so
   * runs its advice too.
   */
  private takeOver(owner: object): void {
    const prototype = getPrototypeOf(owner) ?? owner;
    let sites = attached.get(prototype);
    if (!sites) attached.set(prototype, (sites = new Map()));
    const known = sites.get(this.name) ?? [];
    if (known.includes(this)) return;
    sites.set(this.name, known.concat(this));
    this.reads.replace(known.map((site) => site.reads));
    this.writes.replace(known.map((site) => site.writes));
  }

  /** What woven code assigns to in place of a constructor's `this`. */
  readonly assignee = (self: unknown): unknown => (isObject(self) ? new this.Assignee(self) : self);

  /** The same for an initialiser that TypeScript has turned into an assignment. */
  readonly initialisee = (self: object): unknown => new this.Assignee(self, true);

  /** Makes the field if assigning would make it, and assigns. */
  private assign(self: object, value: unknown, initialises: boolean): void {
    const found = findDescriptor(self, this.name);
    const isData = !found || found.writable;
    if (initialises && isData && Reflect.set(self, this.name, value)) return this.attach(self);
    if (isData || storageOf(found)) this.attach(self);
    if (Reflect.set(self, this.name, value) || this.details.sloppy) return;
    // The engine throws its own error.
    (self as Record<string, unknown>)[this.name] = value;
  }

  /**
   * For a TypeScript field that compiles to an accessor, or to nothing until it is first assigned.
   */
  expect(type: AnyClass): void {
    const { name } = this;
    const owner = (this.shadow.isStatic ? type : type.prototype) as object;
    const { get, set, writable } = getOwnPropertyDescriptor(owner, name) ?? {};
    if (writable) return this.attach(owner);
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the accessors need their own `this`
    const site = this;
    const storage = function (this: unknown, ...written: unknown[]): unknown {
      return written.length === 0 ? get?.call(this) : set?.call(this, written[0]);
    };
    if (!get && !set && findDescriptor(owner, name)) return;
    defineProperty(owner, name, {
      configurable: true,
      get() {
        return site.read(storage, this);
      },
      set(this: Record<string, unknown>, value: unknown) {
        if (set) return site.write(storage, this, value);
        Object.defineProperty(this, name, { ...DATA, value: undefined });
        site.attach(this);
        this[name] = value;
      },
    });
  }
}

/** For each prototype, the sites that have attached each field to its instances, parents first. */
const attached = new WeakMap<object, Map<string, FieldSite[]>>();
