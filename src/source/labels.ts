/**
 * Rules out, at a glance, that a name or a tag leads to a function. That holds for most callbacks,
 * so a module with thousands of them need not have each one followed outwards.
 */
import type * as t from "@babel/types";
import { oneOf } from "./one-of";

const GIVES_NAME = oneOf(`
  VariableDeclarator AssignmentExpression ObjectProperty ObjectExpression Class.*Property
  ExportDefaultDeclaration TSExportAssignment
`);
const ENDS_EXPRESSION = /Statement$|Function/;

/** Where the code starts that follows each comment with an `@` in it, in ascending order. */
function positionsBelowTags({ comments }: t.File, text: string): number[] {
  const positions: number[] = [];
  const space = /\s*/y;
  let hasTag = false;
  (comments ?? []).forEach(({ value, end }, i) => {
    hasTag ||= value.includes("@");
    if (!hasTag) return;
    space.lastIndex = end ?? 0;
    space.test(text);
    if (comments?.[i + 1]?.start === space.lastIndex) return;
    positions.push(space.lastIndex);
    hasTag = false;
  });
  return positions;
}

/** The first of the ascending `positions` that is not before `start`. */
function firstFrom(positions: readonly number[], start: number): number {
  let low = 0;
  for (let high = positions.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((positions[middle] ?? Infinity) < start) low = middle + 1;
    else high = middle;
  }
  return positions[low] ?? Infinity;
}

/** The test is false only for a function that has neither. `ancestors` ends with its parent. */
export function mayBeLabelledIn(
  ast: t.File,
  text: string,
): (node: t.Function, ancestors: readonly t.Node[]) => boolean {
  const tagged = positionsBelowTags(ast, text);
  return (node, ancestors) => {
    const outer = ancestors.findLast(
      ({ type }) => GIVES_NAME.test(type) || ENDS_EXPRESSION.test(type),
    );
    if (!outer || GIVES_NAME.test(outer.type)) return true;
    return firstFrom(tagged, outer.start ?? 0) <= (node.start ?? 0);
  };
}
