/** Reads an aspect file's calls of `advise`, without running it. */
import type * as t from "@babel/types";
import { ADVICE_KINDS, type AdviceKind, type AdviseCall } from "../pointcut/declarations";
import { COMPUTED_POINTCUT, constantOf, refuse } from "./aspect-tags";
import { topLevelConstant } from "./literals";
import type { FunctionModel, ModuleModel } from "./model";
import { isFunction, lineOf, memberKeyName, pathOf, unwrap } from "./syntax";

/** The ready advice that is not Around advice. */
const READY_KINDS = new Map<string, AdviceKind[]>([
  ["authorize", ["before"]],
  ["log", ["before", "afterReturning", "afterThrowing"]],
]);

type Properties = ReadonlyMap<string | undefined, t.Node>;

const references = (): typeof import("./references") =>
  require("./references") as typeof import("./references");

/** The value or the method under each key of an object literal. */
function propertiesOf(node: t.Node | undefined): Properties {
  const written = node?.type === "ObjectExpression" ? node.properties : [];
  return new Map(
    written
      .filter((property) => property.type !== "SpreadElement")
      .map((property) => [
        memberKeyName(property),
        property.type === "ObjectProperty" ? property.value : property,
      ]),
  );
}

/** What a top-level constant holds, if the node names one. */
function followed(model: ModuleModel, expression: t.Node): t.Node {
  const node = unwrap(expression);
  const isTopLevel = node.type === "Identifier" && !references().localsOf(model).has(node);
  return unwrap((isTopLevel && topLevelConstant(model.ast.program, node.name)) || node);
}

function isAsyncFunction(model: ModuleModel, expression: t.Node | undefined): boolean {
  const node = expression && followed(model, expression);
  const fn =
    node?.type === "Identifier"
      ? model.functions.find(({ name, owner }) => name === node.name && !owner)?.node
      : node;
  return fn !== undefined && isFunction(fn) && fn.async === true && !fn.generator;
}

function kindsOf(model: ModuleModel, advice: t.Node | undefined): AdviceKind[] {
  const factory = advice?.type === "CallExpression" && references().referencesOf(model).get(advice);
  if (factory && factory.specifier === "weft-aop/aspects")
    return READY_KINDS.get(factory.path.at(-1) ?? "") ?? ["around"];
  const keys = [...propertiesOf(advice).keys()];
  return keys.filter((key): key is AdviceKind => ADVICE_KINDS.some((kind) => kind === key));
}

/** Whether the file itself, or Weft, may call the function. */
function mayBeCalled(model: ModuleModel, fn: FunctionModel): boolean {
  if (fn.role === "constructor" || fn.owner?.form === "object") return true;
  if (fn.node.type === "FunctionExpression" && fn.node.id) return true;
  if (fn.annotations.some(({ name }) => /^\p{Lu}/u.test(name))) return true;
  return model.calls.some(({ node }) => {
    const used = "callee" in node ? [node.callee, ...node.arguments] : [];
    return used.some((part) => pathOf(part)?.includes(fn.name));
  });
}

function outermostAround(model: ModuleModel, call: t.Node): FunctionModel | undefined {
  const position = call.start ?? 0;
  return model.functions.find(
    ({ node }) => (node.start ?? 0) <= position && position < (node.end ?? 0),
  );
}

export function isInFunction(model: ModuleModel, call: t.Node): boolean {
  return outermostAround(model, call) !== undefined;
}

/** The outermost function around the call, if nothing in this file calls that. */
function uncalledAround(model: ModuleModel, call: t.Node): string | undefined {
  const outermost = outermostAround(model, call);
  return outermost && !mayBeCalled(model, outermost) ? outermost.name : undefined;
}

/** Undefined where only the running program knows it. */
export function writtenPointcut(model: ModuleModel, call: t.CallExpression): string | undefined {
  const [pointcut] = call.arguments;
  const isReadable = pointcut && !references().localsOf(model).has(unwrap(pointcut));
  const expression = isReadable && constantOf(model, pointcut);
  return typeof expression === "string" ? expression : undefined;
}

function readCall(model: ModuleModel, call: t.CallExpression): AdviseCall {
  const [pointcut, advice, ...extra] = call.arguments;
  const expression = writtenPointcut(model, call);
  if (!pointcut || expression === undefined) refuse(model, lineOf(call), COMPUTED_POINTCUT);

  const isMade = advice?.type === "CallExpression";
  const valueOf = (node: t.Node | undefined): unknown => node && constantOf(model, node);
  const order = valueOf(propertiesOf(isMade ? advice.arguments[0] : advice).get("order"));
  const properties = propertiesOf(advice && followed(model, advice));
  const name = valueOf(properties.get("name"));
  const waitsFor = uncalledAround(model, call);
  return {
    expression,
    line: lineOf(pointcut),
    kinds: kindsOf(model, advice),
    order: typeof order === "number" ? order : 0,
    ...(isMade && { factory: pathOf(advice.callee)?.at(-1) }),
    ...(typeof name === "string" && name !== "" && { name }),
    ...(isAsyncFunction(model, properties.get("around")) && { isAsyncAround: true }),
    ...(extra.length > 0 && { hasExtraArguments: true }),
    ...(waitsFor !== undefined && { waitsFor }),
  };
}

export function adviseCallsIn(model: ModuleModel): t.CallExpression[] {
  if (!model.text.includes("advise")) return [];
  const callees = references().referencesOf(model);
  return model.calls.flatMap(({ node }) => {
    const callee = callees.get(node);
    const isAdvise = callee?.specifier !== undefined && callee.path.at(-1) === "advise";
    return isAdvise && node.type === "CallExpression" ? [node] : [];
  });
}

export function readAdviseCalls(model: ModuleModel): AdviseCall[] {
  return adviseCallsIn(model).map((call) => readCall(model, call));
}
