/**
 * The usual shape of an open function. Its body stays where it is, behind a guard:
 *
 *   function add(a, b) { var $answer = <hook>(this, add, 2, a, b); if ($answer) return $answer.result;
 *     return a + b;
 *   }
 *
 * Before advice runs inside the hook, which then lets the body go on. `proceed()` calls the
 * function again, and the hook lets that call pass.
 */
import type * as t from "@babel/types";
import { hasUseStrict } from "../../source/syntax";
import { endAt, startAt } from "../edits";
import { namesIn } from "../outline";
import { answerParameter, askHook, delegateTo, restOf } from "./hook";
import { canMoveInitializers, hasInitializers, moveInitializers } from "./initializers";
import { parameterList } from "./signature";
import { mayBeStackBoundary } from "./stack-boundary";
import { endOfParameters, type Subject } from "./subject";

/** Whether the guard can see the arguments as they were passed. */
function seesArguments({ node, scope, signature, isArrow }: Subject): boolean {
  const parameters = node.params.flatMap(namesIn);
  const hidesArguments = !isArrow && [...parameters, ...scope.declared].includes("arguments");
  // A function declaration takes over a parameter of its name before the first statement runs.
  const losesOne = parameters.some((name) => scope.functions.has(name));
  return !signature.isRenamed && !hidesArguments && !losesOne;
}

/** Whether the function can take the rest parameter that an arrow function or a generator needs. */
function canAddParameter({ node, usage, signature, isStrict, isStrictAlone }: Subject): boolean {
  if (!node.generator) return !isStrictAlone;
  // In sloppy code, `arguments` would stop following the parameters.
  const followsParameters = !isStrict && (usage.arguments.length > 0 || usage.eval);
  return signature.isSimple && !hasUseStrict(node.body) && !followsParameters;
}

/**
 * Whether calling the function a second time, past its guard, does what its first call would have.
 */
export function canStayInPlace(subject: Subject): boolean {
  const { node, model, usage, isArrow } = subject;
  // A second call would be for another object, or have no `new.target`.
  if (model.role === "constructor") return false;
  if (!isArrow && !("key" in node) && usage.newTarget) return false;
  if (mayBeStackBoundary(subject)) return false;
  if ((isArrow || node.generator) && !canAddParameter(subject)) return false;
  return seesArguments(subject) && (!hasInitializers(node) || canMoveInitializers(subject));
}

function guardOf(subject: Subject, self: string): string {
  const answer = subject.weaving.local("answer");
  // Returning a promise without `await` would take two more microtasks.
  const result = `${subject.node.async ? "await " : ""}${answer}.result`;
  return `var ${answer} = ${askHook(subject, self)}; if (${answer}) return ${result};`;
}

/** Adds `text` as the last parameter. */
function addParameter(subject: Subject, text: string): void {
  const { edits } = subject.weaving;
  const last = subject.node.params.at(-1);
  const end = endOfParameters(subject);
  const needsComma = last !== undefined && edits.findBefore(",", endAt(last), end) === undefined;
  edits.insert(end, needsComma ? `, ${text}` : text);
}

/** An arrow function's single parameter may have no parentheses. */
function bareParameterOf({ node, weaving, isArrow }: Subject): t.Node | undefined {
  const [first] = node.params;
  if (!isArrow || !first) return undefined;
  return weaving.edits.findBefore("(", startAt(node), startAt(first)) === undefined
    ? first
    : undefined;
}

function guardGenerator(subject: Subject, self: string): void {
  const { weaving, node } = subject;
  const answer = weaving.local("answer");
  const { before, after } = answerParameter(subject, answer);
  addParameter(subject, `${before}${askHook(subject, self)}${after}`);
  const body = node.body as t.BlockStatement;
  weaving.prepend(body, `if (${answer}) ${delegateTo(subject, `${answer}.result`)}`);
}

function guardArrow(subject: Subject, guard: string): void {
  const { weaving, node, signature } = subject;
  const { edits } = weaving;
  const bare = bareParameterOf(subject);
  if (bare) edits.wrap(startAt(bare), endAt(bare), "(", `, ...${restOf(subject)})`);
  else if (!signature.rest) addParameter(subject, `...${restOf(subject)}`);

  if (node.body.type === "BlockStatement") {
    // A directive would be an error beside the rest parameter, and the code is strict without it.
    return edits.insert(startAt(node.body) + 1, ` ${guard}`);
  }
  const arrow = edits.find("=", bare ? endAt(bare) : endOfParameters(subject));
  edits.wrap(arrow + "=>".length, endAt(node), ` { ${guard} return (`, "); }");
}

/** `self` is an expression that gives the function itself, from inside it. */
export function openInPlace(subject: Subject, self: string): void {
  const { weaving, node, isArrow } = subject;
  if (node.generator) return guardGenerator(subject, self);

  const guard = guardOf(subject, self);
  if (hasInitializers(node)) {
    const rest = isArrow ? restOf(subject) : subject.signature.rest;
    const header = `${parameterList(subject.signature, rest)}${isArrow ? " =>" : ""}`;
    return moveInitializers(subject, `${header} { ${guard} `);
  }
  if (isArrow) guardArrow(subject, guard);
  else weaving.prepend(node.body as t.BlockStatement, guard);
}
