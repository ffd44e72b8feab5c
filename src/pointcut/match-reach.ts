/** Matches a function by how it is reached: through a call, a factory, or a wrapper's name. */
import {
  hasTraits,
  isFromModule,
  matchesCallee,
  matchMember,
  matchSignature,
} from "./match-member";
import { matchesName } from "./names";
import { all, any, type Residue } from "./residue";
import type { Shadow, Signature } from "./shadow";
import type { MemberPattern } from "./tree";

const GAVE_FUNCTION: Residue = { type: "gaveFunction" };

/** A wrapper's result leads to the function only if that result is a function itself. */
function ifLedTo({ reach }: Shadow, residue: Residue): Residue {
  return reach?.wrappedIn === undefined ? residue : all([residue, GAVE_FUNCTION]);
}

/** The pattern is `*(*)`, which is all that matches an empty name. */
function takesAnyFunction({ owner, names }: MemberPattern): boolean {
  return owner === undefined && matchesName(names, "");
}

export function isPassedTo(member: MemberPattern, { reach }: Shadow): boolean {
  const matches = (callee: Signature): boolean =>
    takesAnyFunction(member) ? isFromModule(member, callee) : matchesCallee(member, callee);
  return (reach?.passedTo ?? []).some(({ callees }) => callees.some(matches));
}

export function matchReturnedBy(member: MemberPattern, shadow: Shadow): Residue {
  const factory = shadow.reach?.returnedBy;
  // A name such as `list.map()` only describes a callback, and is not one to match.
  if (!factory || factory.name.endsWith(")")) return false;
  const { kind, location, line } = shadow;
  const types = shadow.types?.filter(({ name }) => name === factory.className);
  return ifLedTo(shadow, matchMember(member, { ...factory, kind, location, line, types }));
}

/** Matches by the variable, key or factory that leads to the function. */
export function matchGivenNames(member: MemberPattern, shadow: Shadow): Residue {
  const names = shadow.reach?.names ?? [];
  const named = any(names.map((name) => matchSignature(member, name, shadow)));
  return named !== false && hasTraits(member, shadow) && ifLedTo(shadow, named);
}

/** Matches by any name at all, for a function that the pointcut has asked for. */
export function matchAnyName(member: MemberPattern, shadow: Shadow): Residue {
  const { isUnnamed, names, passedTo } = shadow.reach ?? {};
  if (!isUnnamed || !names)
    return any([matchMember(member, shadow), matchGivenNames(member, shadow)]);
  // Whatever becomes of a call's result, its argument is still a function.
  const asArgument = { ...shadow, className: undefined, name: "" };
  const isArgument = passedTo !== undefined && matchMember(member, asArgument);
  return any([isArgument, matchGivenNames(member, shadow)]);
}
