/**
 * Rewrites a designator that matches nothing, with as few changes as it takes to match a given
 * place.
 */
import type { ModuleName, Shadow } from "../../pointcut/shadow";
import type { TagDesignator } from "../../pointcut/targets";
import type { Pointcut, TypePattern } from "../../pointcut/tree";
import { memberRepairs } from "./member-repairs";
import { COST, isAnything, Mending, type Repair } from "./mending";

type TypeDesignator = Extract<Pointcut, { pattern: TypePattern }>;

function mendType(
  { type, pattern }: TypeDesignator,
  name: string,
  location: ModuleName | undefined,
): Repair[] {
  const mending = new Mending();
  const names = mending.names(pattern.names, name);
  if (!names) return [];
  const module = mending.module(pattern.module, location, !isAnything(names));
  return mending.result({ type, pattern: { ...pattern, names, module } });
}

function typeRepairs(designator: TypeDesignator, shadow: Shadow): Repair[] {
  if (shadow.kind === "initialization") {
    const from = shadow.from === undefined ? undefined : { module: shadow.from };
    return mendType(designator, shadow.name, from);
  }
  const declared = shadow.types?.[0];
  if (!declared) return [];
  const supertypes = [declared.parent ?? "", ...(declared.implements ?? [])];
  const names = [declared.name, ...(designator.pattern.subtypes ? supertypes : [])];
  return names.flatMap((name) => mendType(designator, name, shadow.location));
}

/** The designator that sees the tags of such a place, and what the places are called. */
function seenBy({ kind }: Shadow): [TagDesignator["type"], string] {
  if (kind === "execution") return ["@execution", "methods"];
  return kind === "staticinitialization" ? ["@within", "classes"] : ["@access", "fields"];
}

function tagRepairs(designator: TagDesignator, shadow: Shadow): Repair[] {
  const [type, places] = seenBy(shadow);
  return (shadow.annotations ?? []).flatMap(({ name }) => {
    const mending = new Mending();
    const names = mending.names(designator.names, name);
    if (!names) return [];
    if (type !== designator.type) mending.change(COST.form, type, `@${name} is on ${places}.`);
    return mending.result({ type, names });
  });
}

/** The ways to make `designator` match at `shadow`. */
export function repairsAt(designator: Pointcut, shadow: Shadow): Repair[] {
  if ("member" in designator) return memberRepairs(designator, shadow);
  if ("names" in designator) return tagRepairs(designator, shadow);
  return "pattern" in designator ? typeRepairs(designator, shadow) : [];
}

/** `within(services)` names a class, where a folder or a module was meant. */
function moduleForClass(
  { module, names: [name = ""] }: TypePattern,
  location: ModuleName,
): Repair[] {
  const parts = location.module.split("/");
  const index = parts.indexOf(name);
  if (module !== undefined || index < 0) return [];
  const isFolder = index < parts.length - 1;
  const glob = parts.slice(0, index + 1).join("/") + (isFolder ? "/**" : "");
  const mending = new Mending();
  mending.change(COST.form, glob, `${name} is a ${isFolder ? "folder" : "module"}, not a class.`);
  return mending.result({ type: "withinModule", module: glob });
}

/** The ways to make a `within` match the module `location`. */
export function repairsFor(designator: Pointcut, location: ModuleName): Repair[] {
  if (designator.type === "within") return moduleForClass(designator.pattern, location);
  if (designator.type !== "withinModule") return [];
  const mending = new Mending();
  const module = mending.module(designator.module, location, false);
  return module === undefined ? [] : mending.result({ ...designator, module });
}
