/**
 * Answers what only the running program knows about classes: who descends from whom, and where each
 * was declared.
 */
import { namesType } from "../pointcut/match";
import type { ModuleName, TypeFacts } from "../pointcut/shadow";
import type { TypePattern } from "../pointcut/tree";
import { firstSiteIn } from "./function-index";
import { getPrototypeOf, isObject, ownKeys, ownValue, type AnyClass } from "./intrinsics";
import { LateThis } from "./late-this";
import { onChange } from "./registry";

/** A class as its source describes it. A mixin's source makes many classes. */
export interface Declaration {
  readonly facts: TypeFacts;
  readonly location: ModuleName;
  readonly once?: boolean;
  /** The class that was last made from it. */
  latest?: AnyClass;
}

/** The declarations of woven classes. */
export const declarations = new WeakMap<object, Declaration>();
/** Leads from a shadow's class to its declaration. */
export const declarationsByFacts = new WeakMap<TypeFacts, () => Declaration>();
/** The classes whose methods a prototype has been given. */
export const mixinsOf = new WeakMap<object, AnyClass[]>();

let answers = new WeakMap<TypePattern, WeakMap<object, boolean>>();
onChange("forget", () => void (answers = new WeakMap()));

/** A woven constructor function has no static block to register it, but its site describes it. */
function describeFunction(fn: object): Declaration | undefined {
  const shadow = firstSiteIn(fn)?.shadow;
  if (shadow?.kind !== "execution") return undefined;
  const facts = shadow.types?.[0];
  return facts && { facts, location: shadow.location };
}

export function nameOf(type: object): string {
  const name = declarations.get(type)?.facts.name ?? ownValue(type, "name");
  return typeof name === "string" ? name : "";
}

function isExportOfBuiltin(type: object, module: string): boolean {
  if (!(require("node:module") as typeof import("node:module")).isBuiltin(module)) return false;
  const exports = require(module) as Record<string, unknown>;
  return exports === type || exports[nameOf(type)] === type;
}

function isNamed(type: object, pattern: TypePattern): boolean {
  const declaration =
    declarations.get(type) ?? (pattern.module === undefined ? undefined : describeFunction(type));
  if (declaration) return namesType(pattern, declaration.facts, declaration.location);
  return (
    namesType({ ...pattern, module: undefined }, { name: nameOf(type) }, undefined) &&
    (pattern.module === undefined || isExportOfBuiltin(type, pattern.module))
  );
}

/** `Base.prototype = { ... }` leaves no `constructor`, but a woven method knows whose it is. */
function hasMethodOf(prototype: object, pattern: TypePattern): boolean {
  return ownKeys(prototype).some((key) => {
    const method = ownValue(prototype, key);
    const declaration = typeof method === "function" ? describeFunction(method) : undefined;
    return declaration !== undefined && namesType(pattern, declaration.facts, declaration.location);
  });
}

/** The same loss, made up for by `extends`, which also links the constructors. */
function extendsNamed(type: object, pattern: TypePattern): boolean {
  const parent = getPrototypeOf(type);
  return (
    typeof parent === "function" &&
    parent !== Function.prototype &&
    (isNamed(parent, pattern) || extendsNamed(parent, pattern))
  );
}

function isPrototypeOfNamed(prototype: object, pattern: TypePattern): boolean {
  const type = ownValue(prototype, "constructor");
  if (typeof type !== "function") return hasMethodOf(prototype, pattern);
  return isNamed(type, pattern) || extendsNamed(type, pattern);
}

function hasAncestor(prototype: unknown, pattern: TypePattern): boolean {
  if (!isObject(prototype)) return false;
  const known = answers.get(pattern) ?? new WeakMap<object, boolean>();
  answers.set(pattern, known);

  let answer = known.get(prototype);
  if (answer === undefined) {
    const mixins = mixinsOf.get(prototype) ?? [];
    answer =
      isPrototypeOfNamed(prototype, pattern) ||
      mixins.some((mixin) => hasAncestor(ownValue(mixin, "prototype"), pattern)) ||
      hasAncestor(getPrototypeOf(prototype), pattern);
    known.set(prototype, answer);
  }
  return answer;
}

export function constructs(type: AnyClass, pattern: TypePattern): boolean {
  return (
    isNamed(type, pattern) ||
    (pattern.subtypes && hasAncestor(ownValue(type, "prototype"), pattern))
  );
}

/** Whether `descends` gives the same answer for every receiver. */
export function isSettled(facts: TypeFacts): boolean {
  const declaration = declarationsByFacts.get(facts)?.();
  return declaration?.once === true && declaration.latest !== undefined;
}

/**
 * Whether the class that `facts` describes descends from one that `pattern` names. `self` tells
 * apart the classes of one mixin.
 */
export function descends(facts: TypeFacts, self: unknown, pattern: TypePattern): boolean {
  const declaration = declarationsByFacts.get(facts)?.();
  const receiver = self instanceof LateThis ? self.newTarget : self;
  const start = typeof receiver === "function" ? ownValue(receiver, "prototype") : receiver;
  for (let link = start; isObject(link); link = getPrototypeOf(link)) {
    const type = ownValue(link, "constructor");
    if (typeof type !== "function") continue;
    const isIt = declaration ? declarations.get(type) === declaration : nameOf(type) === facts.name;
    if (isIt) return hasAncestor(link, pattern);
  }
  if (declaration?.latest) return hasAncestor(ownValue(declaration.latest, "prototype"), pattern);
  // A prototype that was replaced without a `constructor` leaves only the receiver to go by.
  return isObject(start) && hasAncestor(getPrototypeOf(start), pattern);
}
