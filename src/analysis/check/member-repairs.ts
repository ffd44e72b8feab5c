/** Rewrites a designator of methods, functions or fields so that it matches a given place. */
import { evaluate } from "../../pointcut/match";
import { matchesName } from "../../pointcut/names";
import type { ModuleName, Shadow, Signature } from "../../pointcut/shadow";
import type { MemberPattern, MemberPointcut, Operator } from "../../pointcut/tree";
import { COST, isAnything, Mending, type Repair } from "./mending";

type Fits = (more: Partial<MemberPattern>) => boolean;

const WHAT = {
  execution: "function that is declared in scope",
  call: "built-in, global or imported function, whose calls can be advised",
  access: "field or accessor",
};

function operatorFor({ kind, isStatic }: Shadow): Operator {
  if (kind === "call") return ".";
  return isStatic ? "::" : "->";
}

function mendOwner(
  mending: Mending,
  { owner, names }: MemberPattern,
  { className, name }: Signature,
  shadow: Shadow,
): MemberPattern["owner"] {
  const isSingledOut = !isAnything(names) && matchesName(names, name);
  const costOfMove = isSingledOut ? COST.place : Infinity;
  if (className === undefined)
    return owner && mending.change(costOfMove, undefined, `${name} is a function, not a method.`);
  const operator = operatorFor(shadow);
  if (!owner) {
    const added = { names: [className], subtypes: false, operator };
    const cost = isAnything(names) ? Infinity : COST.form;
    return mending.change(cost, added, `${name} is a method, not a function.`);
  }

  const classNames =
    mending.names(owner.names, className) ??
    mending.change(costOfMove, [className], `${name} belongs to ${className}.`);
  if (owner.operator === "." || operator === "." || owner.operator === operator)
    return { ...owner, names: classNames };
  const reason = `${name} is ${shadow.isStatic ? "" : "not "}static, which is written "${operator}".`;
  return { ...owner, names: classNames, operator: mending.change(COST.detail, operator, reason) };
}

function mendModifiers(
  mending: Mending,
  { modifiers }: MemberPattern,
  name: string,
  { visibility = "public" }: Shadow,
  fits: Fits,
): MemberPattern["modifiers"] {
  return modifiers.flatMap((group) => {
    if (fits({ modifiers: [group] })) return [group];
    const isVisibility = group.some((modifier) => modifier !== "async" && modifier !== "final");
    const reason = `${name} is ${isVisibility ? `${visibility}, ` : ""}not ${group.join(" or ")}.`;
    return mending.change(COST.detail, isVisibility ? [[visibility]] : [], reason);
  });
}

function mendReturns(
  mending: Mending,
  { returns }: MemberPattern,
  name: string,
  shadow: Shadow,
  fits: Fits,
): string | undefined {
  if (returns === undefined || fits({ returns })) return returns;
  const declared =
    shadow.returns === undefined ? "no return type" : `the return type ${shadow.returns}`;
  return mending.change(COST.detail, shadow.returns, `${name} declares ${declared}.`);
}

/** For a call that is where the callee comes from, and a global has none. */
function moduleNamed({ module }: Signature, shadow: Shadow): ModuleName | undefined {
  if (shadow.kind !== "call") return shadow.location;
  return module === undefined ? undefined : { module };
}

function mendMember(
  { type: written, member }: MemberPointcut,
  signature: Signature,
  shadow: Shadow,
): Repair[] {
  const { kind } = shadow;
  const { name } = signature;
  const mending = new Mending();
  const names = mending.names(member.names, name);
  if (!names || kind === "initialization" || kind === "staticinitialization") return [];

  const family = kind === "get" || kind === "set" ? "access" : kind;
  const isNamed = !isAnything(names) || !isAnything(member.owner?.names ?? ["*"]);
  const costOfKind = isNamed || member.module ? COST.form : Infinity;
  const type =
    written === kind || written === family
      ? written
      : mending.change(costOfKind, family, `${name} is a ${WHAT[family]}.`);
  const mended = mendOwner(mending, member, signature, shadow);
  const owner = mended && type === "call" ? { ...mended, subtypes: false } : mended;
  const module = mending.module(member.module, moduleNamed(signature, shadow), isNamed);

  const bare: MemberPattern = { modifiers: [], module, owner, names };
  const fits: Fits = (more) => evaluate({ type, member: { ...bare, ...more } }, shadow) !== false;
  const modifiers = mendModifiers(mending, member, name, shadow, fits);
  const returns = mendReturns(mending, member, name, shadow, fits);
  return mending.result({ type, member: { ...bare, modifiers, returns } });
}

/** `Base+` may be misspelt where Base itself does not declare the member. */
function mendBase({ type, member }: MemberPointcut, shadow: Shadow): Repair[] {
  const { owner } = member;
  const parent = shadow.types?.[0]?.parent;
  if (!owner?.subtypes || !parent || !matchesName(member.names, shadow.name)) return [];
  const mending = new Mending();
  const names = mending.names(owner.names, parent);
  return names ? mending.result({ type, member: { ...member, owner: { ...owner, names } } }) : [];
}

export function memberRepairs(designator: MemberPointcut, shadow: Shadow): Repair[] {
  const main = { module: shadow.from, className: shadow.className, name: shadow.name };
  const signatures = [main, ...(shadow.aliases ?? [])];
  return [
    ...signatures.flatMap((signature) => mendMember(designator, signature, shadow)),
    ...mendBase(designator, shadow),
  ];
}
