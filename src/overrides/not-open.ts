/** Errors for what cannot be reached, each with the line that would open it. */
import { types } from "node:util";
import { WeftError } from "../errors";
import { didYouMean } from "../nearest";
import { nameOf } from "../runtime/ancestry";
import {
  getOwnPropertyDescriptor,
  isObject,
  ownValue,
  sourceOf,
  type AnyClass,
} from "../runtime/intrinsics";
import { loadedModules } from "../runtime/loaded-modules";
import { session } from "../runtime/session";
import { declaresConstructor } from "./construction";
import { classOf, declaredOn, keysOf } from "./declared";
import { chainOf, nameOfKey } from "./member";

/** A member as the object and the text of its class show it, open or not. */
interface Sighting {
  readonly name: string;
  readonly link: object;
  readonly isCallable: boolean;
  readonly value?: unknown;
}

export function remedy(...pointcuts: string[]): string {
  const line =
    `Add ${pointcuts.map((pointcut) => JSON.stringify(pointcut)).join(" or ")} to "open" in ` +
    "aop.config.json";
  if (!session.started && loadedModules().length === 0)
    return `${line}, and start the program with: node --import weft-aop/loader`;
  return (
    `${line}. If it is there already, check that the file is in scope: a package needs ` +
    '"includePaths".'
  );
}

const MODIFIERS = /(?<=^|[{;}])\s*((?:(?:static|async|get|set)\s+|\*\s*)*)/u.source;
const NAME = /#?[\p{ID_Continue}$]+/u.source;
const FUNCTION_VALUE = /=\s*(?:async\b|function\b|(?:\([^()]*\)|[\w$]+)\s*=>)/u.source;
/** A member of a class, or an assignment to `this`: its modifiers, its name and what follows. */
const DECLARATION = new RegExp(
  String.raw`(?:${MODIFIERS}|\bthis\.(?!#))(${NAME})\s*(\(|${FUNCTION_VALUE}|=(?!=)|[;}]|$)`,
  "gmu",
);

/** Private members, and the fields of instances that may not exist yet. */
function sightingsInText(link: object): Sighting[] {
  const type = classOf(link);
  if (!type) return [];
  const text = sourceOf(type);
  const found: Sighting[] = [];
  text.replace(
    DECLARATION,
    (whole, modifiers: string | undefined = "", name: string, rest: string) => {
      const isDeclared = name[0] === "#" ? !/^#\$weft_|_[0-9a-f]{10}$/.test(name) : rest[0] === "=";
      if (isDeclared && modifiers.includes("static") === (link === type))
        found.push({
          name,
          link,
          isCallable: /^\(|^=./s.test(rest) && !/\b[gs]et\b/.test(modifiers),
        });
      return whole;
    },
  );
  return found;
}

/** The `#names` that the text of the link's class declares for it, open or not. */
export function privateNamesOn(link: object): string[] {
  return sightingsInText(link)
    .map(({ name }) => name)
    .filter((name) => name.startsWith("#"));
}

function sightingsOf(target: object): Sighting[] {
  const prototype = typeof target === "function" ? ownValue(target, "prototype") : undefined;
  const links = (isObject(prototype) ? chainOf(prototype) : []).concat(chainOf(target));
  return links
    .flatMap((link) =>
      keysOf(link).map((key): Sighting => {
        const { value } = getOwnPropertyDescriptor(link, key) ?? {};
        return { name: nameOfKey(key), link, value, isCallable: typeof value === "function" };
      }),
    )
    .concat(links.flatMap(sightingsInText));
}

/** Whether the target has a member of that very name, open or not. */
export function hasMember(target: object, name: string): boolean {
  return sightingsOf(target).some((sighting) => sighting.name === name);
}

function isNative(fn: unknown): boolean {
  return typeof fn === "function" && /\{ \[native code\] \}$/.test(sourceOf(fn));
}

function nearestClass(object: object): AnyClass | undefined {
  return chainOf(object).map(classOf).find(Boolean);
}

/**
 * The name that pointcuts know the target by. An object literal's is known only from a member that
 * is open.
 */
function ownerOf(target: object): string | undefined {
  const type = nearestClass(target);
  return (
    (type
      ? nameOf(type)
      : declaredOn(target, undefined)
          .map(({ site }) => site.shadow.className)
          .find(Boolean)) || undefined
  );
}

function isModule(target: object): boolean {
  return (
    types.isModuleNamespaceObject(target) ||
    (!nearestClass(target) && !ownerOf(target) && declaredOn(target, undefined).length > 0)
  );
}

/** Names the target in messages. */
export function describeTarget(target: object): string {
  return isModule(target)
    ? "module"
    : (ownerOf(target) ?? (typeof target === "function" ? "class" : "object"));
}

function pointcutFor(target: object, { name, link, isCallable, value }: Sighting): string {
  const ownName = typeof value === "function" && ownValue(value, "name");
  const asFunction = `execution(${typeof ownName === "string" && /^[\w$]+$/.test(ownName) ? ownName : name}(*))`;
  if (isModule(target)) return asFunction;
  // Naming the subclass reaches a method of an unwoven parent too.
  const canForward =
    typeof value === "function" &&
    name[0] !== "[" &&
    Object.isExtensible(
      typeof link === "function" ? target : (nearestClass(target)?.prototype ?? target),
    );
  const owner = ownerOf(canForward ? target : link);
  const member = `${owner ?? "*"}${typeof link === "function" ? "::" : "->"}${name}`;
  if (!isCallable) return `access(${member})`;
  // A plain object may be an object literal or the exports of a CommonJS module.
  return owner === undefined && !nearestClass(target)
    ? `execution(${member}(*)) || ${asFunction}`
    : `execution(${member}(*))`;
}

/** A member that is not open, or does not exist. `action` is such as "double". */
export function memberNotOpen(
  action: string,
  target: object,
  name: string,
  isCallable = true,
): WeftError {
  const label = describeTarget(target);
  const start = `Cannot ${action} ${label}.${name}`;
  if (name === "constructor") {
    if (typeof target !== "function")
      return new WeftError(`${start}: the object has been constructed already. Use its class.`);
    return new WeftError(
      `${start}: it is not open. ${remedy(constructionPointcut(target as AnyClass))}`,
    );
  }
  const sightings = sightingsOf(target);
  const found =
    sightings.find((sighting) => sighting.name === name) ??
    sightings.find((sighting) => sighting.name === `#${name}`);
  if (typeof found?.value === "function" && /^class\b/.test(sourceOf(found.value)))
    return new WeftError(`${start}: it is a class. Pass the class itself as the target.`);
  if (found && !found.isCallable && isModule(target))
    return new WeftError(`${start}: it is not a function, and a variable is not a join point.`);
  if (
    found &&
    isNative(found.value) &&
    nearestClass(target) === classOf(found.link) &&
    isNative(classOf(found.link))
  ) {
    return new WeftError(`${start}: a built-in class cannot be woven. Use a subclass of it.`);
  }
  if (found)
    return new WeftError(`${start}: it is not open. ${remedy(pointcutFor(target, found))}`);

  const names = sightings.map((sighting) => sighting.name).concat("constructor");
  const link =
    typeof target === "function"
      ? ((ownValue(target, "prototype") as object | undefined) ?? target)
      : target;
  return new WeftError(
    `${start}: found no such member.${didYouMean(name, names)} If the name is right, ` +
      `it is not open. ${remedy(pointcutFor(target, { name, link, isCallable }))}`,
  );
}

export function constructionPointcut(type: AnyClass): string {
  const name = nameOf(type) || "*";
  return declaresConstructor(type) && !isNative(type)
    ? `execution(${name}->constructor(*))`
    : `initialization(${name})`;
}

/** A target with no open member at all. */
export function targetNotOpen(action: string, target: object): WeftError {
  const owner = ownerOf(target);
  const pointcut = owner
    ? `execution(${owner}.*(*))`
    : sightingsOf(target)
        .filter(({ isCallable }) => isCallable)
        .map((sighting) => pointcutFor(target, sighting))
        .join(" || ");
  const subject = owner ?? `this ${describeTarget(target)}`;
  const reason = pointcut
    ? `none of its members is open. ${remedy(pointcut)}`
    : "it has no methods.";
  return new WeftError(`Cannot ${action} ${subject}: ${reason}`);
}
