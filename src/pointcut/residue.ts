/** What is left of a pointcut after everything that the source can answer has been answered. */
import type { TypeFacts } from "./shadow";
import type { Pointcut, TypePattern } from "./tree";

export type Question =
  /** Does the class `of` descend from one that `pattern` matches? */
  | { readonly type: "subtype"; readonly of: TypeFacts; readonly pattern: TypePattern }
  /** Does `pattern` match the constructor behind this `new`? */
  | { readonly type: "constructs"; readonly pattern: TypePattern }
  /** Is a join point of `pointcut` running? */
  | { readonly type: "cflow" | "cflowbelow"; readonly pointcut: Pointcut }
  /** Has the call that this function is written in given a function, as a wrapper does? */
  | { readonly type: "gaveFunction" }
  /** It depends on which methods the class turns out to inherit. */
  | { readonly type: "inherits" };

export type Residue =
  | boolean
  | Question
  | { readonly type: "not"; readonly operand: Residue }
  | { readonly type: "all" | "any"; readonly operands: readonly Residue[] };

function combine(type: "all" | "any", operands: readonly Residue[]): Residue {
  const decisive = type === "any";
  if (operands.includes(decisive)) return decisive;
  const open = operands.filter(
    (operand, index) => typeof operand !== "boolean" && operands.indexOf(operand) === index,
  );
  return open.length > 1 ? { type, operands: open } : (open[0] ?? !decisive);
}

export const all = (operands: readonly Residue[]): Residue => combine("all", operands);
export const any = (operands: readonly Residue[]): Residue => combine("any", operands);
export const not = (operand: Residue): Residue =>
  typeof operand === "boolean" ? !operand : { type: "not", operand };

/**
 * Simplifies a residue with the answers at hand. `answer` returns the question itself to leave it
 * open.
 */
export function reduce(residue: Residue, answer: (question: Question) => Residue): Residue {
  if (typeof residue === "boolean") return residue;
  if (residue.type === "not") return not(reduce(residue.operand, answer));
  if ("operands" in residue)
    return combine(
      residue.type,
      residue.operands.map((operand) => reduce(operand, answer)),
    );
  return answer(residue);
}

/** Decides a residue. Unlike `reduce` it builds nothing, since it may run at every call. */
export function holds(residue: Residue, answer: (question: Question) => boolean): boolean {
  if (typeof residue === "boolean") return residue;
  if (residue.type === "not") return !holds(residue.operand, answer);
  if (!("operands" in residue)) return answer(residue);
  const decisive = residue.type === "any";
  for (let i = 0; i < residue.operands.length; i++) {
    const operand = residue.operands[i];
    if (operand !== undefined && holds(operand, answer) === decisive) return decisive;
  }
  return !decisive;
}
