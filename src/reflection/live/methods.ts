/** Redefines, adds and removes the methods of a live class. */
import { didYouMean } from "../../nearest";
import { keysOf } from "../../overrides/declared";
import { Layer } from "../../overrides/layer";
import { membersNamed, nameOfKey, type Member } from "../../overrides/member";
import { membersOf } from "../../overrides/members";
import { hasMember, memberNotOpen } from "../../overrides/not-open";
import { findDescriptor, type AnyClass, type AnyFunction } from "../../runtime/intrinsics";
import { checkKey, refusal, type Key } from "./arguments";
import { ownDescriptor, type Journal } from "./journal";

/** Innermost of all: a redefinition is the method now, so doubles and advice go around it. */
const redefinitions = new Layer("redefinitions", Infinity);

/** The object that has the class's static members, or those of its instances. */
function sideOf(type: AnyClass, isStatic: boolean): object {
  return isStatic ? type : (type.prototype as object);
}

function asMethod(value: unknown): PropertyDescriptor {
  return { value, writable: true, configurable: true };
}

/** An inherited static arrow function is left out, since giving the class its own is simpler. */
function openMembers(type: AnyClass, name: Key): Member[] {
  const named = membersNamed(membersOf(type), nameOfKey(name), (exact) => hasMember(type, exact));
  return named.filter((member) => member.role !== "set" && !("prepare" in member));
}

/** The property that puts `fn` in place of a method or getter, if there is one of that name. */
function replacing(side: object, name: Key, fn: AnyFunction): PropertyDescriptor | undefined {
  const { value, get, set } = (name !== "constructor" && findDescriptor(side, name)) || {};
  if (get) return { get: fn, set, configurable: true };
  return typeof value === "function" ? asMethod(fn) : undefined;
}

/** With `onlyStatic` undefined, a static method is meant if the instances have none of the name. */
export function redefine(
  type: AnyClass,
  name: Key,
  fn: AnyFunction,
  onlyStatic: boolean | undefined,
  journal: Journal,
): void {
  const open = openMembers(type, name);
  for (const isStatic of onlyStatic === undefined ? [false, true] : [onlyStatic]) {
    const members = open.filter((member) => (member.isStatic === true) === isStatic);
    if (members.length > 0) {
      journal.note(redefinitions.add(members.map((member) => ({ member, replacement: fn }))));
      return;
    }
    const side = sideOf(type, isStatic);
    const descriptor = replacing(side, name, fn);
    if (!descriptor) continue;
    if (journal.define(side, name, descriptor)) return;
    throw memberNotOpen("redefine", type, nameOfKey(name));
  }
  if (onlyStatic !== undefined && (open.length > 0 || name in sideOf(type, !onlyStatic)))
    throw refusal("redefine", type, name, `it is ${onlyStatic ? "not " : ""}static.`);
  throw memberNotOpen("redefine", type, nameOfKey(name));
}

export function addMethod(
  type: AnyClass,
  name: Key,
  fn: AnyFunction,
  isStatic: boolean,
  journal: Journal,
): void {
  const side = sideOf(type, isStatic);
  const refuse = (cause: string): Error => refusal("add", type, name, cause);
  if (nameOfKey(name).startsWith("#"))
    throw refuse("a private name exists only where the class's source declares it.");
  if (ownDescriptor(side, name)) throw refuse("the class has it already. Use redefine().");
  if (!journal.define(side, name, asMethod(fn))) throw refuse("the class is frozen.");
}

function methodsOn(side: object): Key[] {
  return keysOf(side).filter((key) => {
    const { value, get, set } = ownDescriptor(side, key) ?? {};
    return typeof (value ?? get ?? set) === "function";
  });
}

/** The object to delete the method from. It throws if that cannot be done. */
function sideToRemoveFrom(type: AnyClass, name: Key): object {
  checkKey("removeMethods", name);
  const refuse = (cause: string): Error => refusal("remove", type, name, cause);
  const sides = [sideOf(type, false), type];
  const side = sides.find((candidate) => methodsOn(candidate).includes(name));
  if (side && ownDescriptor(side, name)?.configurable) return side;
  if (side) throw refuse("the class is frozen.");
  if (name === "constructor" || nameOfKey(name).startsWith("#"))
    throw refuse("it is part of the class's source. Use redefine().");
  if (sides.some((candidate) => name in candidate))
    throw refuse(
      "it is not a method that the class itself has. Remove it from the class that declares it.",
    );
  const known = sides.flatMap(methodsOn).map(nameOfKey);
  throw refuse(`there is no such method.${didYouMean(nameOfKey(name), known)}`);
}

/** Removes all of them or none. */
export function removeMethods(type: AnyClass, names: readonly Key[], journal: Journal): void {
  const removals = names.map((name) => ({ name, side: sideToRemoveFrom(type, name) }));
  for (const { name, side } of removals) journal.define(side, name, undefined);
}
