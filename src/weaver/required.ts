/** Drops each import of `weft-aop/required`, a module that only throws. */
import type * as t from "@babel/types";
import { REQUIRED } from "../pointcut/targets";
import type { ModuleModel } from "../source/model";
import { keyName, pathOf } from "../source/syntax";
import { walk } from "../source/walk";

function isRequired(specifier: t.Node | undefined): boolean {
  return specifier !== undefined && keyName(specifier, true) === REQUIRED;
}

/** What takes the node's place. An import may be all that makes the file a module. */
function standInFor(node: t.Node): string | undefined {
  switch (node.type) {
    case "ImportDeclaration":
      return isRequired(node.source) ? "export {};" : undefined;
    case "TSImportEqualsDeclaration": {
      const { moduleReference: from } = node;
      const isExternal = from.type === "TSExternalModuleReference";
      return isExternal && isRequired(from.expression) ? ";" : undefined;
    }
    case "CallExpression":
      if (!isRequired(node.arguments[0])) return undefined;
      if (node.callee.type === "Import") return "Promise.resolve()";
      return /require$/i.test(pathOf(node.callee)?.at(-1) ?? "") ? "void 0" : undefined;
    default:
      return undefined;
  }
}

/** The text with all else at the position that it had, or undefined if there is no such import. */
export function withoutRequired({ ast, text }: ModuleModel): string | undefined {
  if (!text.includes(REQUIRED)) return undefined;
  let result = text;
  walk(ast.program, (node) => {
    const standIn = standInFor(node);
    if (standIn === undefined) return;
    const start = node.start ?? 0;
    const blank = text.slice(start, node.end ?? start).replace(/[^\r\n]/g, " ");
    // It goes on the first line that has room, and that of the specifier does.
    const filled = blank.replace(" ".repeat(standIn.length), standIn);
    result = result.slice(0, start) + filled + result.slice(start + filled.length);
  });
  return result === text ? undefined : result;
}
