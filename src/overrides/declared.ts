/** The open sites of one link in a prototype chain. */
import { moduleVariable } from "../pointcut/site-record";
import { nameOf } from "../runtime/ancestry";
import { isForwarder } from "../runtime/inherited";
import {
  getOwnPropertyDescriptor,
  ownKeys,
  ownValue,
  sourceOf,
  type AnyClass,
} from "../runtime/intrinsics";
import { loadedModules } from "../runtime/loaded-modules";
import type { Site } from "../runtime/woven-module";
import { siteOfClass } from "../runtime/sites/class";
import { FieldSite } from "../runtime/sites/field";
import { siteOfFunction, FunctionSite, siteBehindWrapper } from "../runtime/sites/function";
import { nameOfKey } from "./member";
import { isRelay } from "./static-arrows";

export interface Declared {
  readonly name: string;
  readonly site: FunctionSite | FieldSite;
  /** It was found through a function's text, which every copy of its module shares. */
  readonly isByText?: boolean;
}

/** The names on an object that no longer lead to what its class declared. */
export const displaced = new WeakMap<object, Set<string>>();

/** The class that `link` is, or is the prototype of. */
export function classOf(link: object): AnyClass | undefined {
  const type = typeof link === "function" ? link : ownValue(link, "constructor");
  return typeof type === "function" && (type === link || ownValue(type, "prototype") === link)
    ? (type as AnyClass)
    : undefined;
}

/**
 * The link's own keys, without those that every class has and those that only pass a call on to the
 * parent.
 */
export function keysOf(link: object): (string | symbol)[] {
  const given =
    typeof link === "function"
      ? ["length", "name", "prototype", "arguments", "caller"]
      : ["constructor"];
  return ownKeys(link).filter((key) => {
    const value = ownValue(link, key);
    if (isForwarder(value) || isRelay(value)) return false;
    return !given.includes(key as string) || (key !== "constructor" && typeof value === "function");
  });
}

/**
 * A constructor function cannot register itself, but its text names the sites of what it assigns to
 * `this`.
 */
function sitesInside(type: AnyClass): Site[] {
  const text = sourceOf(type);
  const name = nameOf(type);
  return loadedModules()
    .filter(({ id }) => text.includes(moduleVariable(id)))
    .flatMap((module) => module.sites())
    .filter(
      (site) =>
        site.shadow.className === name &&
        (!(site instanceof FunctionSite) ||
          text.includes(`${moduleVariable(site.moduleId)}_${site.index}(`)),
    );
}

/**
 * A wrapper stands for the function that it was given. Its own text, like that of any callback, is
 * shared by all that its factory made, and so tells nothing about this one.
 */
export function siteBehind(fn: object): FunctionSite | undefined {
  const site = siteOfFunction(fn);
  const { isUnnamed, names } = site?.shadow.reach ?? {};
  return siteBehindWrapper(fn) ?? (isUnnamed && !names ? undefined : site);
}

function heldBy(link: object, key: string | symbol): Declared[] {
  const { value, get, set } = getOwnPropertyDescriptor(link, key) ?? {};
  // Compilers turn ES exports into getters.
  const functions: unknown[] =
    get && ownValue(link, "__esModule") ? [get.call(link)] : [value, get, set];
  return functions.flatMap((fn) => {
    const site = typeof fn === "function" ? siteBehind(fn) : undefined;
    return site ? [{ name: nameOfKey(key), site, isByText: true }] : [];
  });
}

/**
 * `type` is the class that `link` is, or is the prototype of. Its source knows private members, and
 * those behind a decorator.
 */
export function declaredOn(link: object, type: AnyClass | undefined): Declared[] {
  const written = (type ? (siteOfClass(type)?.members() ?? sitesInside(type)) : [])
    .filter((site) => site instanceof FunctionSite || site instanceof FieldSite)
    .filter(
      ({ shadow }) =>
        (shadow.isStatic === true) === (link === type) && !displaced.get(link)?.has(shadow.name),
    )
    .map((site) => ({ name: site.shadow.name, site }));
  const isWritten = (key: string | symbol): boolean =>
    written.some(({ name, site }) => name === nameOfKey(key) && site instanceof FunctionSite);
  return (written as Declared[]).concat(
    keysOf(link)
      .filter((key) => !isWritten(key))
      .flatMap((key) => heldBy(link, key)),
  );
}
