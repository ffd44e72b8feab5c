/** The one matcher, used when weaving, when binding advice and by the command. */
import { kindsOf } from "./kinds";
import { hasWildcard, matchesModule, matchesName } from "./names";
import { all, any, holds, not, type Residue } from "./residue";
import type { ModuleName, Shadow, Signature, TypeFacts } from "./shadow";
import {
  ownerPattern,
  type MemberPattern,
  type Modifier,
  type Names,
  type Pointcut,
  type TypePattern,
} from "./tree";

const INHERITS: Residue = { type: "inherits" };

/**
 * Whether `pattern` names this very class, or an interface that it declares. `location` is undefined if
 * not known.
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
  const names =
    pattern.module === undefined
      ? pattern.names
      : pattern.names.filter((name) => !hasWildcard(name));
  return pattern.subtypes && (type.implements ?? []).some((name) => matchesName(names, name));
}

function matchType(pattern: TypePattern, type: TypeFacts, location: ModuleName): Residue {
  if (namesType(pattern, type, location)) return true;
  return pattern.subtypes && type.parent !== undefined
    ? { type: "subtype", of: type, pattern }
    : false;
}

function hasModifier(shadow: Shadow, modifier: Modifier): boolean {
  if (modifier === "final") return shadow.isFinal === true;
  return modifier === "async"
    ? shadow.isAsync === true
    : (shadow.visibility ?? "public") === modifier;
}

/** A generic type also answers to its bare name: `Promise` matches `Promise<User>`. */
function matchesReturnType(pattern: string, declared: string | undefined): boolean {
  const patterns = [pattern].concat(pattern.split("|"));
  return (
    declared !== undefined &&
    (matchesName(patterns, declared) || matchesName(patterns, declared.replace(/\.?<.*>$/, "")))
  );
}

function matchSignature(member: MemberPattern, signature: Signature, shadow: Shadow): Residue {
  const { owner } = member;
  if ((owner === undefined) !== (signature.className === undefined)) return false;
  const names = signature.exact ? member.names.filter((name) => !hasWildcard(name)) : member.names;
  if (shadow.inherited !== "unknown" && !matchesName(names, signature.name)) return false;
  if (shadow.kind === "call") {
    // A call site does not know whether its callee is static, so every operator matches.
    const inModule =
      member.module === undefined ||
      (signature.module !== undefined &&
        matchesModule(member.module.replace(/\.[cm]?[jt]sx?$/, ""), { module: signature.module }));
    return inModule && (!owner || matchesName(owner.names, signature.className!));
  }
  if (!owner) return matchesModule(member.module, shadow.location);
  if (
    shadow.inherited !== "unknown" &&
    owner.operator !== "." &&
    (owner.operator === "::") !== (shadow.isStatic === true)
  )
    return false;
  const declaring = shadow.types?.[0];
  return matchType(
    ownerPattern(member)!,
    declaring && declaring.name === signature.className
      ? declaring
      : { name: signature.className! },
    shadow.location,
  );
}

function matchMember(member: MemberPattern, shadow: Shadow): Residue {
  const main = matchSignature(
    member,
    { module: shadow.from, className: shadow.className, name: shadow.name },
    shadow,
  );
  const named = shadow.aliases
    ? any([main].concat(shadow.aliases.map((alias) => matchSignature(member, alias, shadow))))
    : main;
  if (named === false) return false;
  if (shadow.inherited === "unknown") return all([named, INHERITS]);
  if (!member.modifiers.every((group) => group.some((modifier) => hasModifier(shadow, modifier))))
    return false;
  return member.returns === undefined || matchesReturnType(member.returns, shadow.returns)
    ? named
    : false;
}

function matchAnnotation(names: Names, shadow: Shadow): Residue {
  if (shadow.inherited === "unknown") return INHERITS;
  return (shadow.annotations ?? []).some((annotation) => matchesName(names, annotation.name));
}

/**
 * Evaluates the expression without regard to the kinds that it names. `@DeclareParents` selects
 * classes this way.
 */
export function evaluate(pointcut: Pointcut, shadow: Shadow): Residue {
  const { kind, location, types = [] } = shadow;
  switch (pointcut.type) {
    case "execution":
    case "call":
    case "get":
    case "set":
      return kind === pointcut.type && matchMember(pointcut.member, shadow);
    case "access":
      return (kind === "get" || kind === "set") && matchMember(pointcut.member, shadow);
    case "@execution":
      return kind === "execution" && matchAnnotation(pointcut.names, shadow);
    case "@access":
      return (kind === "get" || kind === "set") && matchAnnotation(pointcut.names, shadow);
    case "initialization":
      return kind === "initialization" && { type: "constructs", pattern: pointcut.pattern };
    case "staticinitialization":
      return kind === "staticinitialization" && matchType(pointcut.pattern, types[0]!, location);
    case "within":
      return any(types.map((type) => matchType(pointcut.pattern, type, location)));
    case "withinModule":
      return matchesModule(pointcut.module, location);
    case "@within":
      return types.some((type) =>
        (type.annotations ?? []).some((name) => matchesName(pointcut.names, name)),
      );
    case "cflow":
    case "cflowbelow":
      return { type: pointcut.type, pointcut: pointcut.operand };
    case "matchInherited":
      return shadow.inherited !== undefined;
    case "not":
      return not(evaluate(pointcut.operand, shadow));
    case "and":
      return all(pointcut.operands.map((operand) => evaluate(operand, shadow)));
    case "or":
      return any(pointcut.operands.map((operand) => evaluate(operand, shadow)));
    case "reference":
      throw new Error(`The named pointcut ${pointcut.name} was not resolved`);
  }
}

/**
 * Whether the pattern names class and method without wildcards, which lets it reach an inherited
 * method.
 */
export function isExact({ owner, names }: MemberPattern): boolean {
  return owner !== undefined && !owner.names.some(hasWildcard) && !names.some(hasWildcard);
}

/** Like `evaluate`, but some part of the expression must ask for inherited methods. */
function evaluateInherited(pointcut: Pointcut, shadow: Shadow): Residue {
  if (pointcut.type === "matchInherited") return true;
  if (pointcut.type === "execution") return isExact(pointcut.member) && evaluate(pointcut, shadow);
  if (!("operands" in pointcut)) return false;
  const asked = any(pointcut.operands.map((operand) => evaluateInherited(operand, shadow)));
  return pointcut.type === "or" ? asked : all([asked, evaluate(pointcut, shadow)]);
}

/** `true` or `false` where the source decides it, otherwise the test that is left for run time. */
export function match(pointcut: Pointcut, shadow: Shadow): Residue {
  if (!kindsOf(pointcut).includes(shadow.kind)) return false;
  return shadow.inherited ? evaluateInherited(pointcut, shadow) : evaluate(pointcut, shadow);
}

/**
 * Decides a residue from the names written in the file: the one after `new`, and the one after
 * `extends`.
 */
export function holdsAsWritten(residue: Residue, shadow: Shadow): boolean {
  return holds(residue, (question) => {
    if (question.type === "subtype")
      return (
        Boolean(question.of.parent) && matchesName(question.pattern.names, question.of.parent!)
      );
    if (question.type !== "constructs") return false;
    const signatures = [{ module: shadow.from, name: shadow.name } as Signature].concat(
      shadow.aliases ?? [],
    );
    return signatures.some(({ module, name }) =>
      namesType(question.pattern, { name }, module === undefined ? undefined : { module }),
    );
  });
}
