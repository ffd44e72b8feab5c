/**
 * The parameter list of the outer function: the original's names and `length`, but none of its
 * defaults or patterns.
 */
import type * as t from "@babel/types";
import { parameterName } from "../../source/parameters";
import type { Weaving } from "../weaving";

export interface Signature {
  /** The parameters before any rest parameter, as declared. */
  readonly declared: readonly string[];
  /** Their names. */
  readonly names: readonly string[];
  /** The rest parameter's name. */
  readonly rest?: string;
  /** Only names, without defaults, patterns or a rest parameter. */
  readonly isSimple: boolean;
  /** Some name could not be kept: sloppy code may repeat one, or call one `arguments`. */
  readonly isRenamed: boolean;
}

export function signatureOf(fn: t.Function, weaving: Weaving): Signature {
  const params = fn.params as t.Node[];
  const targets = params.map((param) =>
    param.type === "AssignmentPattern"
      ? param.left
      : param.type === "RestElement"
        ? param.argument
        : param,
  );
  const written = targets.map(parameterName);
  const isKept = (i: number): boolean =>
    targets[i]!.type === "Identifier" &&
    written[i] !== "arguments" &&
    written.lastIndexOf(written[i]!) === i;
  const names = written.map((name, i) => (isKept(i) ? name : `${weaving.local("argument")}${i}`));
  const count = params.at(-1)?.type === "RestElement" ? params.length - 1 : params.length;
  return {
    declared: names
      .slice(0, count)
      .map(
        (name, i) =>
          name +
          (isKept(i) ? "" : ` /* ${written[i]} */`) +
          (params[i]!.type === "AssignmentPattern" ? " = void 0" : ""),
      ),
    names: names.slice(0, count),
    rest: names[count],
    isSimple: params.every((param) => param.type === "Identifier"),
    isRenamed: targets.some((target, i) => target.type === "Identifier" && !isKept(i)),
  };
}
