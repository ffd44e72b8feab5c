/**
 * The parameter list of a woven function: the original's names and `length`, but none of its
 * defaults or patterns.
 */
import type * as t from "@babel/types";
import { parameterName } from "../../source/parameters";
import type { Splicer } from "../splicer";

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

function targetOf(parameter: t.Node): t.Node {
  if (parameter.type === "AssignmentPattern") return parameter.left;
  return parameter.type === "RestElement" ? parameter.argument : parameter;
}

export function signatureOf(fn: t.Function, splicer: Splicer): Signature {
  const writtenNames = fn.params.map((node) => parameterName(targetOf(node)));
  const parameters = fn.params.map((node, i) => {
    const written = writtenNames[i] ?? "";
    const isName = targetOf(node).type === "Identifier";
    const isKept = isName && written !== "arguments" && writtenNames.lastIndexOf(written) === i;
    const name = isKept ? written : `${splicer.local("argument")}${i}`;
    const remark = isKept ? "" : ` /* ${written} */`;
    const initializer = node.type === "AssignmentPattern" ? " = void 0" : "";
    return { name, declared: name + remark + initializer, isRenamed: isName && !isKept };
  });
  const isRenamed = parameters.some((parameter) => parameter.isRenamed);
  const rest = fn.params.at(-1)?.type === "RestElement" ? parameters.pop() : undefined;
  return {
    declared: parameters.map(({ declared }) => declared),
    names: parameters.map(({ name }) => name),
    rest: rest?.name,
    isSimple: fn.params.every(({ type }) => type === "Identifier"),
    isRenamed,
  };
}

/** In parentheses, and ending with `rest` if that is given. */
export function parameterList({ declared }: Signature, rest: string | undefined): string {
  return `(${[...declared, ...(rest ? [`...${rest}`] : [])].join(", ")})`;
}
