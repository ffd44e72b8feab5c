/**
 * Which of the things that a function binds implicitly its code uses. Moving the body must keep
 * each of them intact.
 */
import type * as t from "@babel/types";
import {
  isDirectEval,
  isField,
  isFunction,
  isIdentifier,
  isMember,
  keyName,
  pathOf,
} from "../../source/syntax";
import { eachChild } from "../../source/walk";
import { endAt, startAt } from "../edits";

export interface Usage {
  /** Each mention of `arguments`, with its parent. */
  readonly arguments: { node: t.Identifier; parent: t.Node }[];
  this: boolean;
  super: boolean;
  newTarget: boolean;
  eval: boolean;
  /** `arguments.callee` is read, or could be by code that `arguments` is handed to. */
  callee: "read" | "possible" | undefined;
  /**
   * It asks the engine who called it: `arguments.callee.caller`, `name.caller` or `name.arguments`.
   */
  caller: boolean;
  /** It mentions `captureStackTrace`, to which it may give itself. */
  capturesStack: boolean;
}

/** False for the name of a property. */
export function isReference(node: t.Node, parent: t.Node): boolean {
  if (isMember(parent)) return parent.object === node || parent.computed;
  return (
    !("key" in parent) || parent.key !== node || ("computed" in parent && parent.computed === true)
  );
}

function calleeUse(node: t.Node, parent: t.Node): Usage["callee"] {
  if (isMember(parent) && parent.object === node) {
    const key = keyName(parent.property, parent.computed);
    if (key === "callee") return "read";
    return /^(?:length|\d+)$/.test(key ?? "") ? undefined : "possible";
  }
  const isForwarded =
    parent.type === "CallExpression" &&
    parent.arguments[1] === node &&
    pathOf(parent.callee)?.at(-1) === "apply";
  return isForwarded || parent.type === "SpreadElement" ? undefined : "possible";
}

function asksForCaller({
  property,
  computed,
}: t.MemberExpression | t.OptionalMemberExpression): boolean {
  const key = keyName(property, computed);
  return key === "caller" || key === "arguments";
}

function bindsItsOwn(node: t.Node): boolean {
  if (node.type === "ArrowFunctionExpression") return false;
  return isFunction(node) || isField(node) || node.type === "StaticBlock";
}

/** Most functions have none of these, and need no walk. Only for a generator does `this` matter. */
const SIGNS = /arguments|super|target|eval|caller|captureStackTrace|\\u/;

export function usageOf(fn: t.Function, name: string, text: string): Usage {
  const usage: Usage = {
    arguments: [],
    this: false,
    super: false,
    newTarget: false,
    eval: false,
    callee: undefined,
    caller: false,
    capturesStack: false,
  };
  if (!fn.generator && !SIGNS.test(text.slice(startAt(fn), endAt(fn)))) return usage;

  const ownNames = ["arguments.callee", name, "id" in fn && fn.id?.name];
  function visit(node: t.Node, parent: t.Node): void {
    if (node.type === "ThisExpression") usage.this = true;
    else if (node.type === "Super") usage.super = true;
    else if (node.type === "MetaProperty") usage.newTarget ||= node.meta.name === "new";
    else if (isIdentifier(node, "captureStackTrace")) usage.capturesStack = true;
    else if (isDirectEval(node)) usage.eval = true;
    else if (isMember(node) && asksForCaller(node)) {
      usage.caller ||= ownNames.includes(pathOf(node.object)?.join("."));
    } else if (isIdentifier(node, "arguments") && isReference(node, parent)) {
      usage.arguments.push({ node: node as t.Identifier, parent });
      if (usage.callee !== "read") usage.callee = calleeUse(node, parent) ?? usage.callee;
    }

    if (!bindsItsOwn(node)) eachChild(node, (child) => visit(child, node));
    else if ("key" in node) visit(node.key, node);
    else if (node.type === "FunctionDeclaration" && node.id) visit(node.id, node);
  }

  for (const node of [...fn.params, fn.body]) visit(node, fn);
  return usage;
}
