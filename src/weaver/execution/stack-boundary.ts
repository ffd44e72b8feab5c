/**
 * `Error.captureStackTrace(error, fn)` cuts a stack at the latest call of `fn`. If `proceed()` had
 * called `fn` again, the advice would be left at the top of that stack. Assertion libraries and
 * error classes hand functions to it from afar, so this goes by who hands a function on.
 */
import type * as t from "@babel/types";
import { calleeOf, pathOf } from "../../source/syntax";
import type { Call, Outline, Path, Scope } from "../outline";
import type { Subject } from "./subject";

/** Those who are given a function in order to call it, as a recursive visitor is. */
const TAKES_CALLBACK = [
  /^(?:visit|walk|traverse)/,
  /^(?:forEach|each|map|flatMap|some|every|filter|find|reduce)/,
  /^(?:then|setTimeout|setImmediate|nextTick)/,
  /^(?:(?:add|remove)\w*Listener|on|once|off)$/,
];

function lastName(node: t.Node): string {
  return pathOf(node)?.at(-1) ?? "";
}

/** The names among a call's arguments, and in an object of options. */
function namesGivenTo(call: Call): string[] {
  if (call.type === "TaggedTemplateExpression") return [];
  const callee = lastName(call.callee);
  if (TAKES_CALLBACK.some((pattern) => pattern.test(callee))) return [];
  return call.arguments
    .flatMap((argument): t.Node[] =>
      argument.type === "ObjectExpression" ? argument.properties : [argument],
    )
    .map((node) => lastName(node.type === "ObjectProperty" ? node.value : node));
}

function handsOn(scope: Scope, names: readonly string[]): boolean {
  return scope.calls.some((call) => namesGivenTo(call).some((name) => names.includes(name)));
}

const givenToErrors = new WeakMap<Outline, Set<string>>();

/** In a module that cuts stacks: the names that it gives to `new` or to `captureStackTrace`. */
function namesGivenToErrors({ weaving: { outline, runnable } }: Subject): Set<string> {
  let names = givenToErrors.get(outline);
  if (!names) {
    const calls = runnable.text.includes("captureStackTrace") ? outline.allCalls() : [];
    const mayCut = (call: Call): boolean =>
      call.type === "NewExpression" || lastName(calleeOf(call)) === "captureStackTrace";
    names = new Set(calls.filter(mayCut).flatMap(namesGivenTo));
    givenToErrors.set(outline, names);
  }
  return names;
}

/** The names in `a.b = c = function () {}`. */
function assignedNames({ parent }: Path): string[] {
  if (parent?.node.type !== "AssignmentExpression") return [];
  return [lastName(parent.node.left), ...assignedNames(parent)];
}

export function mayBeStackBoundary(subject: Subject): boolean {
  const { node, model, scope, usage } = subject;
  const ownName = "id" in node ? (node.id?.name ?? "") : "";
  const names = [model.name, ownName, ...assignedNames(scope.path)].filter(Boolean);
  if (usage.capturesStack || handsOn(scope, names)) return true;
  return names.some((name) => namesGivenToErrors(subject).has(name));
}
