/** A member of a live class, object or module, tied to the join points at which it runs. */
import { getPrototypeOf, isObject, type AnyFunction } from "../runtime/intrinsics";
import type { JoinPoint, WovenFunction } from "../runtime/join-point";

export interface Member {
  readonly name: string;
  readonly role: "method" | "constructor" | "get" | "set";
  readonly isStatic?: boolean;
  readonly isPrivate?: boolean;
  /**
   * The object that it was looked up on: an instance, a prototype or a class. A function has none.
   */
  readonly target?: object;
  runsAt(joinPoint: JoinPoint): boolean;
  /**
   * Whether one call there is a call of this member. Many classes and objects can share a join
   * point.
   */
  accepts(receiver: unknown, joinPoint: JoinPoint, body: AnyFunction): boolean;
  /** What has to be done for `accepts` to tell. It returns a function that undoes it. */
  prepare?(): () => void;
}

/** Whether `value` is `target`, or inherits from it. */
export function isUnder(value: unknown, target: object): boolean {
  for (let link = value; isObject(link); link = getPrototypeOf(link))
    if (link === target) return true;
  return false;
}

/** The object and its prototypes, nearest first, without those that everything has. */
export function chainOf(object: object | null): object[] {
  return object === null || object === Object.prototype || object === Function.prototype
    ? []
    : [object].concat(chainOf(getPrototypeOf(object)));
}

/** Whether two sites are one function, in any copy of its module. */
export function isSameSite(a: WovenFunction | undefined, b: WovenFunction): boolean {
  return a?.moduleId === b.moduleId && a.index === b.index;
}

/** A key as pointcuts spell it. */
export function nameOfKey(key: string | symbol): string {
  return typeof key === "string" ? key : `[${key.description ?? ""}]`;
}

/**
 * The members of that name. A private one may be named with or without a `#`, unless another member
 * has that very name.
 */
export function membersNamed(
  members: readonly Member[],
  name: string,
  exists: (name: string) => boolean,
): Member[] {
  const exact = members.filter((member) => member.name === name);
  const other = name[0] === "#" ? name.slice(1) : `#${name}`;
  return exact.length > 0 || exists(name)
    ? exact
    : members.filter((member) => member.isPrivate && member.name === other);
}
