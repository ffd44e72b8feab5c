/** What `double` knows about its target: the open members, and what to say about the others. */
import { types } from "node:util";
import { WeftError } from "../errors";
import { didYouMean } from "../nearest";
import type { Shadow } from "../pointcut/shadow";
import { nameOf } from "../runtime/ancestry";
import { ownValue, sourceOf } from "../runtime/intrinsics";
import { loadedModules } from "../runtime/loaded-modules";
import { classOf, declaredOn } from "../overrides/declared";
import { chainOf, isSameSite, membersNamed, type Member } from "../overrides/member";
import { membersOf } from "../overrides/members";
import {
  describeTarget,
  hasMember,
  memberNotOpen,
  remedy,
  targetNotOpen,
} from "../overrides/not-open";
import { FunctionSite } from "../runtime/sites/function";
import {
  identifyBuiltIn,
  keysOfBuiltIn,
  membersOfBuiltIn,
  nameOfBuiltIn,
  type BuiltIn,
} from "./built-ins";

export interface Subject {
  readonly label: string;
  readonly members: readonly Member[];
  /** The open members of that name, of which there is at least one: otherwise it throws. */
  named(action: string, name: string): Member[];
  /** The error for a target with no open member. */
  closed(): WeftError;
}

/** Neither a method nor a callback, though it may have its name from a wrapper. */
function isModuleFunction({ className, reach }: Shadow): boolean {
  if (className !== undefined) return false;
  return !reach?.isUnnamed || (reach.wrappedIn !== undefined && reach.names !== undefined);
}

/**
 * The other functions of the modules that an object of exports comes from: unexported ones, and
 * those behind a wrapper.
 */
function innerFunctionsOf(target: object): Member[] {
  if (chainOf(target).some((link) => link !== target && classOf(link))) return [];
  const exported = declaredOn(target, undefined)
    .map(({ site }) => site)
    .filter((site) => site instanceof FunctionSite)
    .filter(
      ({ shadow }) => shadow.className === undefined || types.isModuleNamespaceObject(target),
    );
  const inner = loadedModules()
    .filter(({ id }) => exported.some(({ moduleId }) => moduleId === id))
    .flatMap((module) => module.sites())
    .filter((site) => site instanceof FunctionSite)
    .filter(({ shadow }) => isModuleFunction(shadow))
    .filter((site) => !exported.some((other) => isSameSite(other, site)));
  return inner
    .filter((site) =>
      inner.every((other) => other.shadow.name !== site.shadow.name || isSameSite(other, site)),
    )
    .filter((site, i, all) => all.findIndex((other) => isSameSite(other, site)) === i)
    .map((site) => ({
      name: site.shadow.name,
      role: "method",
      runsAt: (point) => isSameSite(point.site, site),
      accepts: () => true,
    }));
}

function builtInNotOpen(action: string, target: object, builtIn: BuiltIn, name: string): WeftError {
  const full = nameOfBuiltIn(builtIn, name);
  if (typeof Reflect.get(target, name) === "function")
    return new WeftError(`Cannot ${action} ${full}: it is not open. ${remedy(`call(${full}(*))`)}`);
  const isOnInstances =
    typeof target === "function" &&
    name in ((ownValue(target, "prototype") as object | undefined) ?? {});
  const cause = isOnInstances
    ? "it belongs to the instances of a class that is not woven. Double a subclass, or the constructor."
    : `there is no such function.${didYouMean(name, keysOfBuiltIn(target))}`;
  return new WeftError(`Cannot ${action} ${full}: ${cause}`);
}

/** `func` is the way to a plain function, and to one that an unwoven package exports. */
function pointingToFunc(error: WeftError, target: object, name = "name"): WeftError {
  const isFunction =
    typeof target === "function" &&
    !/^class\b/.test(sourceOf(target)) &&
    /^[a-z]/.test(nameOf(target));
  if (isFunction) error.message += ` To double the function itself, use func("${nameOf(target)}").`;
  else if (describeTarget(target) === "object")
    error.message += ` If an unwoven package exports it, use func("package#${name}").`;
  return error;
}

export function subjectOf(target: object): Subject {
  const woven = membersOf(target);
  const builtIn =
    woven.some(({ role }) => role !== "constructor") && target !== globalThis
      ? undefined
      : identifyBuiltIn(target);
  const more = builtIn ? membersOfBuiltIn(builtIn, target) : innerFunctionsOf(target);
  const members = woven.concat(
    more.filter(({ name }) => !woven.some((member) => member.name === name)),
  );
  return {
    label: builtIn ? (builtIn.module ?? builtIn.className ?? "globalThis") : describeTarget(target),
    members,
    named(action, name) {
      const found = membersNamed(members, name, (exact) => hasMember(target, exact));
      if (found.length > 0) return found;
      throw builtIn && name !== "constructor"
        ? builtInNotOpen(action, target, builtIn, name)
        : pointingToFunc(memberNotOpen(action, target, name), target, name);
    },
    closed() {
      if (!builtIn) return pointingToFunc(targetNotOpen("double", target), target);
      const all = nameOfBuiltIn(builtIn, "*");
      return new WeftError(`Cannot double ${all}: no call is open. ${remedy(`call(${all}(*))`)}`);
    },
  };
}
