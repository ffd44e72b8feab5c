/** Puts into words what is left for run time. */
import { printPointcut } from "../pointcut/print";
import { holds, type Question, type Residue } from "../pointcut/residue";
import type { TypePattern } from "../pointcut/tree";

const nameOf = ({ module, names }: TypePattern): string =>
  (module === undefined ? "" : `${module}#`) + names.join("|");

function phraseOf(question: Question, holds: boolean): string {
  switch (question.type) {
    case "subtype":
      return (
        `${question.of.name || "the class"} ${holds ? "extends" : "does not extend"} ` +
        `${nameOf(question.pattern)}`
      );
    case "constructs": {
      const subclass = question.pattern.subtypes ? " or a subclass" : "";
      return `the constructor is ${holds ? "" : "not "}${nameOf(question.pattern)}${subclass}`;
    }
    case "gaveFunction":
      return `the call around it ${holds ? "gives" : "does not give"} a function`;
    case "inherits":
      return "the class inherits such a method";
    default:
      return `${holds ? "" : "not "}in ${question.type}(${printPointcut(question.pointcut)})`;
  }
}

function clauseOf(residue: Exclude<Residue, boolean>, holds: boolean, isNested = false): string {
  if (residue.type === "not") return clauseOf(residue.operand as typeof residue, !holds, isNested);
  if (!("operands" in residue)) return phraseOf(residue, holds);
  const flat = (node: Residue): Residue[] =>
    typeof node === "object" && "operands" in node && node.type === residue.type
      ? node.operands.flatMap(flat)
      : [node];
  const parts = [
    ...new Set(flat(residue).map((operand) => clauseOf(operand as typeof residue, holds, true))),
  ];
  const text = parts.join((residue.type === "all") === holds ? " and " : " or ");
  return isNested && parts.length > 1 ? `(${text})` : text;
}

export function conditionOf(residue: Residue): string | undefined {
  return typeof residue === "boolean" ? undefined : `if ${clauseOf(residue, true)}`;
}

/**
 * Whether the residue needs an unknown parent or constructor to turn out to be the one that is
 * asked for.
 */
export function dependsOnUnknownClass(residue: Residue): boolean {
  return [true, false].every(
    (inFlow) =>
      !holds(
        residue,
        (question) => question.type === "gaveFunction" || ("pointcut" in question && inFlow),
      ),
  );
}
