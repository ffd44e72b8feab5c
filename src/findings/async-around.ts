/** An async Around makes a promise of a result that callers use at once. */
import type * as t from "@babel/types";
import { holdsAsWritten, match } from "../pointcut/match";
import { printPointcut } from "../pointcut/print";
import { describeShadow } from "../pointcut/shadow";
import type { FunctionModel, ModuleModel } from "../source/model";
import { oneOf } from "../source/one-of";
import { isFunction, isMember, keyName, pathOf, unwrap } from "../source/syntax";
import { walk } from "../source/walk";
import type { Finding } from "./finding";
import { executionsIn, type Subject } from "./subject";

const PLAIN_TYPE =
  /^(?:string|number|boolean|bigint|symbol|\{.*\}|.*\[\]|(?:Array|Map|Set|Record)<.*)$/;
const PLAIN_GLOBAL =
  /^(?:Array|BigInt|Boolean|Date|JSON|Math|Number|Object|String|parse(?:Int|Float))$/;
/**
 * Methods of strings, numbers and collections, whose names no asynchronous API is likely to have.
 */
const PLAIN_METHOD = oneOf(`
  to[A-Z].*(?:Case|String) toString toFixed trim.* pad.+ startsWith endsWith includes indexOf
  join split slice concat replace replaceAll map flatMap filter reduce some every test
`);
const PLAIN_NODE =
  /Literal$|^(?:Object|Array|Binary|Unary|Update|This|Class|(?:Arrow)?Function)Expression$|^JSX/;
const SIGN_OF_PROMISE = /promise|\.then\b|pending|ready/i;
/** How many variables and calls are followed. It also ends a recursion. */
const DEEPEST = 4;

interface Body {
  readonly results: t.Node[];
  readonly variables: Map<string, t.Node | null | undefined>;
  throws: boolean;
}

function bodyOf({ body }: t.Function): Body {
  const results = body.type === "BlockStatement" ? [] : [body];
  const found: Body = { results, variables: new Map(), throws: false };
  walk(body, (node) => {
    if (node.type === "ReturnStatement" && node.argument) found.results.push(node.argument);
    if (node.type === "ThrowStatement") found.throws = true;
    if (node.type === "VariableDeclarator" && node.id.type === "Identifier")
      found.variables.set(node.id.name, node.init);
    if (node.type === "AssignmentExpression" && node.left.type === "Identifier")
      found.variables.set(node.left.name, node.operator === "+=" ? node : node.right);
    return !isFunction(node);
  });
  return found;
}

/** False where it could be a promise, as the result of an unknown function could. */
function givesPlainValue(model: ModuleModel, fn: FunctionModel, depth = 0): boolean {
  const { node, returns } = fn;
  if (node.generator || fn.role === "constructor") return true;
  if (node.async) return false;
  if (returns !== undefined && PLAIN_TYPE.test(returns)) return true;
  if (SIGN_OF_PROMISE.test(model.text.slice(node.start ?? 0, node.end ?? 0) + returns))
    return false;
  const { results, variables, throws } = bodyOf(node);

  const isPlainCall = (callee: t.Node, level: number): boolean => {
    const path = pathOf(callee) ?? [];
    const isOwn = path.length === 2 && path[0] === "this";
    const owner = isOwn ? fn.owner : undefined;
    const local =
      (isOwn || path.length === 1) &&
      model.functions.find((other) => other.name === path.at(-1) && other.owner === owner);
    if (local) return givesPlainValue(model, local, level);
    const method = isMember(callee) ? keyName(callee.property, callee.computed) : undefined;
    return PLAIN_GLOBAL.test(path[0] ?? "") || PLAIN_METHOD.test(method ?? "");
  };
  const isPlain = (expression: t.Node, level: number): boolean => {
    const value = unwrap(expression);
    if (level > DEEPEST) return false;
    switch (value.type) {
      case "Identifier": {
        const held = variables.get(value.name);
        return !held || isPlain(held, level + 1);
      }
      case "ConditionalExpression":
        return isPlain(value.consequent, level) && isPlain(value.alternate, level);
      case "LogicalExpression":
        return isPlain(value.left, level) && isPlain(value.right, level);
      case "AssignmentExpression":
        return value.operator === "+=" || isPlain(value.right, level);
      case "CallExpression":
      case "OptionalCallExpression":
        return isPlainCall(value.callee, level + 1);
      default:
        return value.type === "NewExpression" || isMember(value) || PLAIN_NODE.test(value.type);
    }
  };
  // With no result, what callers lose is an error that no longer stops them.
  return results.length === 0 ? throws : results.every((result) => isPlain(result, depth));
}

export function asyncArounds({ model, plan, sites }: Subject): Finding[] {
  const pointcuts = plan.advice?.asyncAround ?? [];
  return executionsIn(sites).flatMap(({ model: fn, shadow }): Finding[] => {
    const pointcut = pointcuts.find((one) => holdsAsWritten(match(one, shadow), shadow));
    if (!pointcut || !givesPlainValue(model, fn)) return [];
    return [
      {
        code: "async-around",
        file: model.source.file,
        line: shadow.line,
        message:
          `${describeShadow(shadow)} gives no promise, ` +
          `but the async Around on ${printPointcut(pointcut)} hands its callers one`,
        remedy:
          'Put "async" in the pointcut, as in execution(async *(*)), or take it off the advice.',
      },
    ];
  });
}
