/** Lists the open members of a live class or object, inherited ones included. */
import {
  findDescriptor,
  getPrototypeOf,
  isObject,
  ownValue,
  type AnyClass,
} from "../runtime/intrinsics";
import type { JoinPoint } from "../runtime/join-point";
import { siteOfClass } from "../runtime/sites/class";
import { FieldSite } from "../runtime/sites/field";
import type { FunctionSite } from "../runtime/sites/function";
import { constructorOf } from "./construction";
import { classOf, declaredOn, keysOf, siteBehind, type Declared } from "./declared";
import { forwarderFor } from "./forwarded";
import { chainOf, isSameSite, isUnder, nameOfKey, type Member } from "./member";
import { privateNamesOn } from "./not-open";
import { inheritedArrow, isStaticArrow } from "./static-arrows";

/**
 * Whether the receiver has a function of its own from the same source, as the objects of one
 * factory do.
 */
function hasTwin(receiver: unknown, name: string, site: FunctionSite, original?: unknown): boolean {
  const { value, get, set } = (isObject(receiver) && findDescriptor(receiver, name)) || {};
  return [value, get, set].some(
    (fn) => typeof fn === "function" && fn !== original && isSameSite(siteBehind(fn), site),
  );
}

/**
 * `isOwn` says that the target itself declares the member, and not a prototype that it shares with
 * others.
 */
function membersAt(
  { name, site, isByText }: Declared,
  target: object,
  type: AnyClass | undefined,
  isOwn: boolean,
): Member[] {
  const facts = {
    name,
    target,
    isStatic: typeof target === "function",
    isPrivate: site.shadow.visibility === "private",
  };
  const onTarget = (receiver: unknown): boolean => isUnder(receiver, target);
  if (site instanceof FieldSite) {
    return [site.reads, site.writes].map((point) => ({
      ...facts,
      role: point === site.reads ? "get" : "set",
      runsAt: (other) => other === point,
      accepts: onTarget,
    }));
  }
  const { kind, className } = site.shadow;
  const member: Member = {
    ...facts,
    role: kind === "get" || kind === "set" ? kind : "method",
    runsAt: (point: JoinPoint) => (isByText ? isSameSite(point.site, site) : point.site === site),
    accepts: onTarget,
  };
  // These hold for a function that was taken off its object too, which has no receiver to go by.
  if (isOwn && !isByText && type && siteOfClass(type)?.once)
    return [{ ...member, accepts: () => true }];
  if (!isOwn || !isByText || (type && type !== target)) return [member];
  if (className === undefined)
    return [
      {
        ...member,
        target: undefined,
        accepts: (receiver) =>
          !site.isRepeated || !hasTwin(receiver, name, site, ownValue(target, name)),
      },
    ];
  return [
    { ...member, accepts: (receiver) => onTarget(receiver) || !hasTwin(receiver, name, site) },
  ];
}

/** A method that is not woven, on the link that follows `heirs`, if one of them can forward it. */
function forwardedMember(name: string, target: object, heirs: readonly object[]): Member[] {
  const point = forwarderFor(name, heirs);
  if (!point) return [];
  const member: Member = {
    name,
    target,
    role: "method",
    isStatic: point.shadow.isStatic,
    runsAt: (other) => other === point,
    accepts: (receiver) => isUnder(receiver, target),
  };
  return [member];
}

/** A parent's public field is not hidden by a subclass's, since both are the one property. */
function isPublicField({ name, site }: Declared): boolean {
  return site instanceof FieldSite && name[0] !== "#";
}

/** `type` is given where the target may have lost its way back to its class. */
function membersAlong(target: object, type = classOf(target)): Member[] {
  const chain = chainOf(target);
  const hidden = new Set(["constructor"]);
  const members = chain.flatMap((link, depth) => {
    const isOwn = depth === 0;
    const owner = isOwn ? type : classOf(link);
    const declared = declaredOn(link, owner).filter(
      (entry) => !hidden.has(entry.name) || isPublicField(entry),
    );
    const open = declared.filter((entry) => !isPublicField(entry)).map(({ name }) => name);
    const closed = keysOf(link)
      .map(nameOfKey)
      .filter((name) => !hidden.has(name) && !open.includes(name));
    const forwarded = closed
      .filter((name) => typeof ownValue(link, name) === "function")
      .flatMap((name) => forwardedMember(name, target, chain.slice(0, depth)));

    // What an instance holds under a method's name is nearly always that method, bound or wrapped.
    const isInstance = isOwn && !owner && classOf(getPrototypeOf(link) ?? link) !== undefined;
    open.concat(isInstance ? [] : closed, privateNamesOn(link)).forEach((name) => hidden.add(name));

    const needsRelay = ({ name, role }: Member): boolean =>
      !isOwn && role === "method" && isStaticArrow(link, name);
    return declared
      .flatMap((entry) => membersAt(entry, target, owner, isOwn))
      .flatMap((member) => (needsRelay(member) ? inheritedArrow(member, target) : [member]))
      .concat(forwarded);
  });
  // A field that holds an open function counts as that function.
  return members.filter(
    ({ name, role }) =>
      role === "method" || !members.some((other) => other.name === name && other.role === "method"),
  );
}

/** For a class: its constructor, its instances' members and its static ones. */
export function membersOf(target: object): Member[] {
  const prototype = typeof target === "function" ? ownValue(target, "prototype") : undefined;
  if (!isObject(prototype)) return membersAlong(target);
  const type = target as AnyClass;
  return constructorOf(type).concat(membersAlong(prototype, type), membersAlong(type));
}
