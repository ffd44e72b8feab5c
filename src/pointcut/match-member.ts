/** Matches the pattern inside one designator against a class, a function or a field. */
import { spelledOut } from "./demand";
import { matchesModule, matchesName } from "./names";
import { all, any, type Residue } from "./residue";
import type { ModuleName, Shadow, Signature, TypeFacts } from "./shadow";
import type { MemberPattern, Modifier, TypePattern } from "./tree";

export const INHERITS: Residue = { type: "inherits" };

/**
 * Whether `pattern` names this very class, or an interface that it declares. `location` is
 * undefined if not known.
 */
export function namesType(
  pattern: TypePattern,
  type: TypeFacts,
  location: ModuleName | undefined,
): boolean {
  const inModule =
    pattern.module === undefined ||
    (location !== undefined && matchesModule(pattern.module, location));
  if (inModule && matchesName(pattern.names, type.name)) return true;
  // An interface has no module at run time, so with a module only its full name counts.
  const names = pattern.module === undefined ? pattern.names : spelledOut(pattern.names);
  return pattern.subtypes && (type.implements ?? []).some((name) => matchesName(names, name));
}

export function matchType(pattern: TypePattern, type: TypeFacts, location: ModuleName): Residue {
  if (namesType(pattern, type, location)) return true;
  return pattern.subtypes && type.parent !== undefined
    ? { type: "subtype", of: type, pattern }
    : false;
}

function hasModifier(shadow: Shadow, modifier: Modifier): boolean {
  if (modifier === "final") return shadow.isFinal === true;
  if (modifier === "async") return shadow.isAsync === true;
  return (shadow.visibility ?? "public") === modifier;
}

/** A generic type also answers to its bare name: `Promise` matches `Promise<User>`. */
function matchesReturnType(pattern: string, declared: string | undefined): boolean {
  if (declared === undefined) return false;
  const patterns = [pattern].concat(pattern.split("|"));
  return matchesName(patterns, declared) || matchesName(patterns, declared.replace(/\.?<.*>$/, ""));
}

/** Whether the member has the modifiers and the return type that the pattern asks for. */
export function hasTraits({ modifiers, returns }: MemberPattern, shadow: Shadow): boolean {
  return (
    modifiers.every((group) => group.some((modifier) => hasModifier(shadow, modifier))) &&
    (returns === undefined || matchesReturnType(returns, shadow.returns))
  );
}

function hasName({ names }: MemberPattern, signature: Signature): boolean {
  return matchesName(signature.exact ? spelledOut(names) : names, signature.name);
}

/** Whether a callee comes from the module that the pattern names, if it names one. */
export function isFromModule({ module }: MemberPattern, callee: Signature): boolean {
  if (module === undefined) return true;
  const glob = module.replace(/\.[cm]?[jt]sx?$/, "");
  return callee.module !== undefined && matchesModule(glob, { module: callee.module });
}

/** A call site does not know whether its callee is static, so every operator matches. */
export function matchesCallee(member: MemberPattern, callee: Signature): boolean {
  const { owner } = member;
  const { className } = callee;
  const hasOwner = owner
    ? className !== undefined && matchesName(owner.names, className)
    : className === undefined;
  return hasOwner && hasName(member, callee) && isFromModule(member, callee);
}

export function matchSignature(
  member: MemberPattern,
  signature: Signature,
  shadow: Shadow,
): Residue {
  if (shadow.kind === "call") return matchesCallee(member, signature);
  const { owner, module } = member;
  const { className } = signature;
  const isKnown = shadow.inherited !== "unknown";
  if ((owner === undefined) !== (className === undefined)) return false;
  if (isKnown && !hasName(member, signature)) return false;
  if (!owner || className === undefined) return matchesModule(module, shadow.location);

  const isStatic = signature.isStatic ?? shadow.isStatic ?? false;
  if (isKnown && owner.operator === (isStatic ? "->" : "::")) return false;
  const declaring = shadow.types?.[0];
  const type = declaring?.name === className ? declaring : { name: className };
  return matchType({ module, names: owner.names, subtypes: owner.subtypes }, type, shadow.location);
}

/** Matches by the name that the member is declared with, or one of its aliases. */
export function matchMember(member: MemberPattern, shadow: Shadow): Residue {
  const { from: module, className, name, aliases } = shadow;
  const main = matchSignature(member, { module, className, name }, shadow);
  const named = aliases
    ? any([main].concat(aliases.map((alias) => matchSignature(member, alias, shadow))))
    : main;
  if (named === false) return false;
  if (shadow.inherited === "unknown") return all([named, INHERITS]);
  return hasTraits(member, shadow) && named;
}
