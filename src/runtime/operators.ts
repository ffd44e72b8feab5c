/** What an operator does, in a module under `operators`, when an operand may be an object. */
import { apply, findDescriptor, getPrototypeOf, isObject, type AnyFunction } from "./intrinsics";

type Hook = "__doOperation" | "__compare" | "__cast";
type Hint = "string" | "number" | "default";
/** The language's own operator. It is written in the module, so that its errors point there. */
type Plain = (left: unknown, right?: unknown) => unknown;

/** Found through the prototype, so that data with a `constructor` key cannot choose a class. */
function classWith(hook: Hook, value: unknown): Record<Hook, AnyFunction> | undefined {
  const type = isObject(value)
    ? (findDescriptor(getPrototypeOf(value), "constructor")?.value as
        Record<Hook, AnyFunction> | undefined)
    : undefined;
  return typeof type?.[hook] === "function" ? type : undefined;
}

/**
 * Asks the class of the left operand, then that of the right. A hook declines by returning
 * undefined.
 */
function ask(hook: Hook, left: unknown, right: unknown, args: unknown[]): unknown {
  const first = classWith(hook, left);
  const answer = first && apply(first[hook], first, args);
  if (answer !== undefined) return answer;
  const second = classWith(hook, right);
  return second && second[hook] !== first?.[hook] ? apply(second[hook], second, args) : undefined;
}

function cast(value: unknown, hint: Hint): unknown {
  const result = ask("__cast", value, undefined, [value, hint]);
  return result === undefined ? value : result;
}

function binary(operator: string, left: unknown, right: unknown, plain: Plain): unknown {
  const result = ask("__doOperation", left, right, [operator, left, right]);
  const hint = operator === "+" ? "default" : "number";
  return result === undefined ? plain(cast(left, hint), cast(right, hint)) : result;
}

/** Hooks see a unary operator as a binary one with a constant: `-x` is `x * -1`. */
function unary(operator: string, value: unknown, constant: number, plain: Plain): unknown {
  const result = ask("__doOperation", value, undefined, [operator, value, constant]);
  return result === undefined ? plain(cast(value, "number")) : result;
}

function compare(left: unknown, right: unknown, plain: Plain): unknown {
  const order = ask("__compare", left, right, [left, right]);
  return order === undefined ? plain(cast(left, "number"), cast(right, "number")) : plain(order, 0);
}

/**
 * The result of `x++`: an object that can add stays as it is, and anything else becomes a number.
 */
function previous(value: unknown, plain: Plain): unknown {
  return classWith("__doOperation", value) ? value : plain(cast(value, "number"));
}

export const operators = Object.freeze({ binary, unary, compare, previous, cast });
