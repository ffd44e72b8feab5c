/** The one matcher, used when weaving, when binding advice and by the command. */
import { selectsByReach, spelledOut, spelledOutMember } from "./demand";
import { kindsOf, selectsImports } from "./kinds";
import { INHERITS, matchMember, matchType, namesType } from "./match-member";
import { isPassedTo, matchAnyName, matchGivenNames, matchReturnedBy } from "./match-reach";
import { hasWildcard, matchesImport, matchesModule, matchesName } from "./names";
import { all, any, holds, not, type Residue } from "./residue";
import { annotationsOf, type AnnotationFacts, type Shadow, type Signature } from "./shadow";
import type { MemberPattern, Names, Pointcut } from "./tree";

export { namesType };

function hasAnnotation(names: Names, annotations: readonly AnnotationFacts[] = []): boolean {
  return annotations.some(
    ({ name, aliases = [] }) =>
      matchesName(names, name) || aliases.some((alias) => matchesName(names, alias)),
  );
}

function matchAnnotation(names: Names, shadow: Shadow, isAskedFor: boolean): Residue {
  if (shadow.inherited === "unknown") return INHERITS;
  return hasAnnotation(names, isAskedFor ? annotationsOf(shadow) : shadow.annotations);
}

/** Once a function `isAskedFor`, wildcards also see the names and tags in its `reach`. */
function test(pointcut: Pointcut, shadow: Shadow, isAskedFor = false): Residue {
  const { kind, location, imported, types = [] } = shadow;
  const isAccess = kind === "get" || kind === "set";
  switch (pointcut.type) {
    case "execution":
      if (kind !== "execution") return false;
      return (isAskedFor ? matchAnyName : matchMember)(pointcut.member, shadow);
    case "imports":
      return (
        imported !== undefined && pointcut.modules.some((glob) => matchesImport(glob, imported))
      );
    case "call":
      return kind === "call" && imported === undefined && matchMember(pointcut.member, shadow);
    case "get":
    case "set":
      return kind === pointcut.type && matchMember(pointcut.member, shadow);
    case "access":
      return isAccess && matchMember(pointcut.member, shadow);
    case "passedTo":
      return isPassedTo(pointcut.member, shadow);
    case "returnedBy":
      return matchReturnedBy(pointcut.member, shadow);
    case "@execution":
      return kind === "execution" && matchAnnotation(pointcut.names, shadow, isAskedFor);
    case "@access":
      return isAccess && matchAnnotation(pointcut.names, shadow, false);
    case "initialization":
      return kind === "initialization" && { type: "constructs", pattern: pointcut.pattern };
    case "staticinitialization":
      if (kind !== "staticinitialization" || !types[0]) return false;
      return matchType(pointcut.pattern, types[0], location);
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
      return not(test(pointcut.operand, shadow, isAskedFor));
    case "and":
      return all(pointcut.operands.map((operand) => test(operand, shadow, isAskedFor)));
    case "or":
      return any(pointcut.operands.map((operand) => test(operand, shadow, isAskedFor)));
    case "reference":
      throw new Error(`The named pointcut ${pointcut.name} was not resolved`);
  }
}

/**
 * The expression holds, and some part of it asks for the function: by `passedTo`, `returnedBy`, or
 * a name or tag without wildcards. A part under `!` asks for nothing.
 */
function askFor(pointcut: Pointcut, shadow: Shadow): Residue {
  switch (pointcut.type) {
    case "passedTo":
    case "returnedBy":
      return test(pointcut, shadow);
    case "execution":
      return matchGivenNames(spelledOutMember(pointcut.member), shadow);
    case "@execution":
      return hasAnnotation(spelledOut(pointcut.names), annotationsOf(shadow));
    case "or":
      return any(pointcut.operands.map((operand) => askFor(operand, shadow)));
    case "and": {
      const asked = any(pointcut.operands.map((operand) => askFor(operand, shadow)));
      return asked !== false && all([asked, test(pointcut, shadow, true)]);
    }
    default:
      return false;
  }
}

/** A function that has a name of its own, and is also reached in some other way. */
function evaluateNamed(pointcut: Pointcut, shadow: Shadow): Residue {
  if (pointcut.type === "or")
    return any(pointcut.operands.map((operand) => evaluateNamed(operand, shadow)));
  if (selectsByReach(pointcut)) return test(pointcut, shadow, true);
  return any([test(pointcut, shadow), askFor(pointcut, shadow)]);
}

/**
 * Evaluates the expression without regard to the kinds that it names. `@DeclareParents` selects
 * classes this way.
 */
export function evaluate(pointcut: Pointcut, shadow: Shadow): Residue {
  if (!shadow.reach || shadow.kind !== "execution") return test(pointcut, shadow);
  return shadow.reach.isUnnamed ? askFor(pointcut, shadow) : evaluateNamed(pointcut, shadow);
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
  if (shadow.imported !== undefined) return selectsImports(pointcut) && test(pointcut, shadow);
  if (!kindsOf(pointcut).includes(shadow.kind)) return false;
  return shadow.inherited ? evaluateInherited(pointcut, shadow) : evaluate(pointcut, shadow);
}

/**
 * Decides a residue from the names written in the file: the one after `new`, and the one after
 * `extends`. A call whose result is given a name is taken to be a wrapper.
 */
export function holdsAsWritten(residue: Residue, shadow: Shadow): boolean {
  return holds(residue, (question) => {
    if (question.type === "gaveFunction") return true;
    if (question.type === "subtype") {
      const { parent } = question.of;
      return parent ? matchesName(question.pattern.names, parent) : false;
    }
    if (question.type !== "constructs") return false;
    const signatures = [{ module: shadow.from, name: shadow.name } as Signature].concat(
      shadow.aliases ?? [],
    );
    return signatures.some(({ module, name }) =>
      namesType(question.pattern, { name }, module === undefined ? undefined : { module }),
    );
  });
}
