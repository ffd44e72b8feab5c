import type * as t from "@babel/types";
import type { FunctionModel } from "../../source/model";
import { hasUseStrict } from "../../source/syntax";
import { endAt, startAt } from "../edits";
import type { Scope } from "../outline";
import type { Weaving } from "../weaving";
import { signatureOf, type Signature } from "./signature";
import { usageOf, type Usage } from "./usage";

/** A function that is being opened, with all that is known about it. */
export interface Subject {
  readonly weaving: Weaving;
  /** The site's place in the module's table. */
  readonly index: number;
  readonly model: FunctionModel;
  readonly node: t.Function;
  readonly scope: Scope;
  readonly usage: Usage;
  readonly signature: Signature;
  readonly isArrow: boolean;
  readonly isStrict: boolean;
  /** Only its own `"use strict"` makes it strict. */
  readonly isStrictAlone: boolean;
  /** The position of the parenthesis before the parameters, or of an arrow function's start. */
  readonly start: number;
}

function startOf({ edits }: Weaving, node: t.Function): number {
  if (node.type === "ArrowFunctionExpression") return startAt(node);
  const name = "key" in node ? node.key : node.id;
  return edits.find("(", name ? endAt(name) : startAt(node));
}

export function subjectOf(
  weaving: Weaving,
  index: number,
  model: FunctionModel,
  node: t.Function,
): Subject {
  const { text, ast } = weaving.runnable;
  const inStrictCode = model.place.strict || hasUseStrict(ast.program);
  const isStrictAlone = !inStrictCode && hasUseStrict(node.body);
  return {
    weaving,
    index,
    model,
    node,
    scope: weaving.outline.scopeOf(node),
    usage: usageOf(node, model.name, text),
    signature: signatureOf(node, weaving),
    isArrow: node.type === "ArrowFunctionExpression",
    isStrict: inStrictCode || isStrictAlone,
    isStrictAlone,
    start: startOf(weaving, node),
  };
}

/** The position of the parenthesis after the parameters. */
export function endOfParameters({ weaving, node, start }: Subject): number {
  const last = node.params.at(-1);
  return weaving.edits.find(")", last ? endAt(last) : start);
}
