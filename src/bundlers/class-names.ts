/**
 * The runtime knows an aspect, and a class that is not woven, by its `name`. Minifiers replace
 * that, and so does a bundler that finds two of one name. So the names that matter are set in the
 * source.
 */
import type * as t from "@babel/types";
import type MagicString from "magic-string";
import type { Plan } from "../pointcut/declarations";
import { matchesName } from "../pointcut/names";
import { targetsOf } from "../pointcut/targets";
import { nodesOf } from "../pointcut/tree";
import { isClass, keyName } from "../source/syntax";
import { walk } from "../source/walk";
import { endAt, startAt } from "../weaver/edits";
import { quote } from "../weaver/snippets";

export type NameTest = (name: string, isClass: boolean) => boolean;

/** The names that the plan's pointcuts compare with those of classes while the program runs. */
export function namesLookedFor(plan: Plan): NameTest {
  const { pointcuts, types } = targetsOf(plan);
  const constructed = pointcuts
    .flatMap(nodesOf)
    .flatMap((node) => (node.type === "initialization" ? [node.pattern] : []));
  const patterns = [...types, ...constructed].flatMap(({ names }) => names);
  // Only by its capital does a constructor function differ from all the others that `*` matches.
  return (name, isClass) =>
    patterns.includes(name) || ((isClass || /^[A-Z]/.test(name)) && matchesName(patterns, name));
}

const DECLARED = /\b(class|function)\s+([\w$]+)|(?<![\w$])([\w$]+)\s*=\s*(class|function)\b/g;

/** False when the text need not be parsed. */
export function mayDeclare(text: string, isWanted: NameTest): boolean {
  for (const [, keyword, name, variable = "", value] of text.matchAll(DECLARED)) {
    if (isWanted(name ?? variable, (keyword ?? value) === "class")) return true;
  }
  return false;
}

function nameOf(node: t.Node, parent: t.Node | undefined): string | undefined {
  if ("id" in node && node.id?.type === "Identifier") return node.id.name;
  if (parent?.type === "ExportDefaultDeclaration") return isClass(node) ? "default" : undefined;
  if (parent?.type === "VariableDeclarator" && parent.id.type === "Identifier")
    return parent.id.name;
  if (parent?.type === "AssignmentExpression" && parent.left.type === "Identifier")
    return parent.left.name;
  return undefined;
}

function hasStaticName({ body }: t.Class): boolean {
  return body.body.some(
    (member) => "key" in member && member.static && keyName(member.key, false) === "name",
  );
}

const HOLDS_STATEMENTS = /^(?:Program|BlockStatement|Export\w+Declaration)$/;

export function keepNames(code: MagicString, ast: t.File, isWanted: NameTest): void {
  const define = "globalThis.Object.defineProperty(";
  walk(ast.program, (node, parent) => {
    if ("declare" in node && node.declare) return false;
    const isFunction = node.type === "FunctionDeclaration" || node.type === "FunctionExpression";
    const name = isFunction || isClass(node) ? nameOf(node, parent) : undefined;
    if (name === undefined || !isWanted(name, !isFunction)) return;

    const rest = `, "name", { value: ${quote(name)} })`;
    if (isClass(node)) {
      if (!hasStaticName(node))
        code.appendLeft(startAt(node.body) + 1, ` static { ${define}this${rest}; }`);
    } else if (node.type === "FunctionDeclaration") {
      if (HOLDS_STATEMENTS.test(parent?.type ?? ""))
        code.appendLeft(endAt(node), ` ${define}${name}${rest};`);
    } else if (parent?.type !== "NewExpression") {
      code.appendRight(startAt(node), ` ${define}`).appendLeft(endAt(node), rest);
    }
  });
}
