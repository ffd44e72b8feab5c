/**
 * Defaults and patterns have to run after advice, and once. So they become the first statements
 * behind the guard, each where it stands in the text:
 *
 *   (a, b = 1, { c }) {     (a, b = void 0, $argument2) { <guard> if (b === void 0) b = 1; var { c } = $argument2;
 */
import type * as t from "@babel/types";
import { keyName } from "../../source/syntax";
import { walk } from "../../source/walk";
import { endAt, startAt } from "../edits";
import { namesIn } from "../outline";
import { quote } from "../snippets";
import { endOfParameters, type Subject } from "./subject";
import { isReference } from "./usage";

function isPlain(parameter: t.Node): boolean {
  const target = parameter.type === "RestElement" ? parameter.argument : parameter;
  return target.type === "Identifier";
}

export function hasInitializers({ params }: t.Function): boolean {
  return !params.every(isPlain);
}

/**
 * The parts of a parameter in the order of evaluation: a name that it binds, or code that it runs.
 */
function stepsOf(node: t.Node): (string | t.Node)[] {
  switch (node.type) {
    case "Identifier":
      return [node.name];
    case "AssignmentPattern":
      return [node.right, ...stepsOf(node.left)];
    case "RestElement":
      return stepsOf(node.argument);
    case "ObjectPattern":
      return node.properties.flatMap(stepsOf);
    case "ObjectProperty":
      return [...(node.computed ? [node.key] : []), ...stepsOf(node.value)];
    default:
      return [node];
  }
}

function mentionsAny(code: t.Node, names: ReadonlySet<string>): boolean {
  let found = false;
  walk(code, (node, parent) => {
    const isName = node.type === "Identifier" && names.has(node.name);
    found ||= isName && (!parent || isReference(node, parent));
    return !found;
  });
  return found;
}

/** Whether the initializers would do the same in the body's scope as they do in their own. */
export function canMoveInitializers({ node, scope, usage, isStrict }: Subject): boolean {
  // Sloppy `arguments` would start to follow the parameters, if only names were left.
  if (usage.eval || (!isStrict && usage.arguments.length > 0)) return false;
  const last = node.params.at(-1);
  if (last?.type === "RestElement" && !isPlain(last)) return false;

  const outOfReach = new Set([...scope.declared, ...node.params.flatMap(namesIn)]);
  return node.params.flatMap(stepsOf).every((step) => {
    if (typeof step === "string") {
      if (!scope.declared.has(step)) outOfReach.delete(step);
      return true;
    }
    // The error for a value that is not iterable would name a variable of ours.
    return step.type !== "ArrayPattern" && !mentionsAny(step, outOfReach);
  });
}

/**
 * V8 words its error for a missing value by the pattern's first key, and by what holds the value.
 */
function failAsParameter(pattern: t.ObjectPattern, argument: string): string {
  const [first] = pattern.properties;
  const property = first?.type === "ObjectProperty" && !first.computed ? first : undefined;
  const key = property && keyName(property.key);
  const initializer = property?.value.type === "AssignmentPattern" ? " = 0" : "";
  const twin = key === undefined ? "{}" : `{ ${quote(key)}: ${argument}${initializer} }`;
  return `${argument} ?? ((${twin}) => {})(${argument}); `;
}

/** `argument` is the name under which the new parameter list has the value. */
function toStatement({ weaving: { edits } }: Subject, parameter: t.Node, argument: string): void {
  const start = startAt(parameter);
  const end = endAt(parameter);
  if (parameter.type === "ObjectPattern") {
    edits.wrap(start, end, `${failAsParameter(parameter, argument)}var `, ` = ${argument};`);
  } else if (parameter.type !== "AssignmentPattern") {
    edits.remove(start, end);
  } else if (parameter.left.type === "Identifier") {
    edits.wrap(start, end, `if (${argument} === void 0) `, ";");
  } else {
    const value = edits.find("=", endAt(parameter.left)) + 1;
    edits.wrap(start, end, "var ", ";");
    edits.insert(value, ` ${argument} !== void 0 ? ${argument} :`);
  }
}

/** `header` replaces the opening parenthesis, and has to open the new body. */
export function moveInitializers(subject: Subject, header: string): void {
  const {
    weaving: { edits },
    node,
    signature,
  } = subject;
  const open = edits.find("(", subject.start);
  const close = endOfParameters(subject);
  edits.substitute(open, open + 1, header);
  node.params.forEach((parameter, i) => {
    toStatement(subject, parameter, signature.names[i] ?? "");
    const comma = edits.findBefore(",", endAt(parameter), node.params[i + 1]?.start ?? close);
    if (comma !== undefined) edits.remove(comma, comma + 1);
  });
  edits.remove(close, close + 1);

  const arrow = subject.isArrow ? edits.find("=", close) : undefined;
  if (arrow !== undefined) edits.remove(arrow, arrow + "=>".length);
  if (node.body.type === "BlockStatement") edits.remove(startAt(node.body), startAt(node.body) + 1);
  else edits.wrap(arrow ?? close, endAt(node), "return (", "); }");
}
