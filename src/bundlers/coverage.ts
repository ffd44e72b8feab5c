/** Keeps the code that weaving added out of Vitest's coverage reports. */
import type * as t from "@babel/types";
import type MagicString from "magic-string";
import { isFunction, keyName } from "../source/syntax";
import { walk } from "../source/walk";
import { endAt, startAt } from "../weaver/edits";

/** Both providers read it, and `@preserve` takes it through the compilers. */
const HINT = "/* istanbul ignore next -- @preserve */ ";
const COUNTED = /Statement$|Declaration$|^(?:Conditional|Logical)Expression$/;

function hasFunction(node: t.Node): boolean {
  let isFound = false;
  walk(node, (inner) => !(isFound ||= isFunction(inner)));
  return isFound;
}

/** Such a statement gives a parameter its default, which the parameter's list counts already. */
function setsParameter(node: t.Node): boolean {
  return (node.type === "IfStatement" || node.type === "VariableDeclaration") && !hasFunction(node);
}

/** `added` holds the start and the end of each run of added text. */
export function hideAddedCode(code: MagicString, ast: t.File, added: readonly number[]): void {
  const runEnds = new Uint32Array(code.original.length);
  for (let i = 0; i < added.length; i += 2) runEnds.fill(added[i + 1] ?? 0, added[i], added[i + 1]);

  walk(ast.program, (node) => {
    const runEnd = runEnds[startAt(node)];
    // A generator asks for its advice in `{ name = ... }`, where a hint would go to the property.
    if (runEnd && node.type === "ObjectProperty" && node.shorthand) {
      code.appendLeft(startAt(node), `${keyName(node.key, false)}: ${HINT}`);
      return false;
    }
    if (!runEnd || !(COUNTED.test(node.type) || isFunction(node))) return true;
    if (endAt(node) > runEnd && !setsParameter(node)) return true;
    code.appendLeft(startAt(node), HINT);
    return false;
  });
}
