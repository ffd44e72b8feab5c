/**
 * Turns a function's own parameters and body, where they stand, into an inner function that advice
 * can call.
 */
import type * as t from "@babel/types";
import { endAt, startAt } from "../edits";
import { isInItsModule, named, quote, type Surround } from "../snippets";
import { endOfParameters, type Subject } from "./subject";

/** Text around the original, which together make an expression for the inner function. */
export interface InnerFunction extends Surround {
  /** It takes `this` from the call, unlike an arrow function. */
  readonly takesThis: boolean;
  /** It can tell how many arguments it got. */
  readonly countsArguments: boolean;
}

/**
 * Only an arrow function can call super(), but it has no `arguments` to show what advice passed.
 */
function withOwnArguments({ weaving, usage }: Subject, arrow: InnerFunction): InnerFunction {
  const list = weaving.local("arguments");
  const make = weaving.local("make");
  for (const { node, parent } of usage.arguments) {
    const isShorthand = parent.type === "ObjectProperty" && parent.shorthand;
    weaving.edits.replace(startAt(node), endAt(node), isShorthand ? `arguments: ${list}` : list);
  }
  const forward = `function () { return ${make}(arguments).apply(void 0, arguments); }`;
  return {
    before: `((${make}) => ${forward})((${list}) => (${arrow.before}`,
    after: `${arrow.after}))`,
    takesThis: false,
    countsArguments: true,
  };
}

function asArrow(subject: Subject): InnerFunction {
  const { weaving, model, node, signature, usage, isArrow } = subject;
  if (!isArrow) weaving.edits.insert(endOfParameters(subject) + 1, " =>");
  const isConstructor = model.role === "constructor";
  const name = isConstructor ? `new ${model.owner?.name}` : model.name;
  const arrow = {
    ...named(name, node.async && !isArrow ? "async " : ""),
    takesThis: false,
    countsArguments: signature.rest !== undefined,
  };
  const readsArguments = !isArrow && usage.arguments.length > 0;
  return readsArguments ? withOwnArguments(subject, arrow) : arrow;
}

/** A method of an object whose prototype passes `super` on to the real one. */
function asMethod({ weaving: { variable }, model, node }: Subject): InnerFunction {
  const proxy = `(${isInItsModule(variable)} ? ${variable}().Proxy : Proxy)`;
  const handler =
    "{ get: (_, key) => super[key], set: (_, key, value) => (super[key] = value, true) }";
  const modifiers = `${node.async ? "async " : ""}${node.generator ? "*" : ""}`;
  return {
    before: `{ __proto__: new ${proxy}({}, ${handler}), ${modifiers}${quote(model.name)}`,
    after: ` }[${quote(model.name)}]`,
    takesThis: true,
    countsArguments: true,
  };
}

function asFunction({ weaving, model, node, usage, signature }: Subject): InnerFunction {
  const plain = {
    ...named(model.name, `${node.async ? "async " : ""}function${node.generator ? "*" : ""} `),
    takesThis: true,
    countsArguments: usage.arguments.length > 0 || usage.eval || signature.rest !== undefined,
  };
  const isConstructible = !("key" in node) && !node.async && !node.generator;
  if (!isConstructible || !(usage.newTarget || usage.eval)) return plain;

  const { variable } = weaving;
  const inner = weaving.local("inner");
  const constructing = `${variable}().constructing(${inner}, new.target)`;
  return {
    ...plain,
    before:
      `((${inner}) => new.target && ${isInItsModule(variable)} ? ${constructing} : ` +
      `${inner})(${plain.before}`,
    after: `${plain.after})`,
  };
}

/** Whether `arguments.callee` exists and could be seen. */
function showsCallee({ isStrict, signature, usage, node }: Subject): boolean {
  if (isStrict || !signature.isSimple || node.generator) return false;
  const isHidden = node.params.some((param) => (param as t.Identifier).name === "arguments");
  return !isHidden && (usage.callee !== undefined || usage.eval);
}

function restoreCallee({ weaving, node }: Subject, inner: InnerFunction): InnerFunction {
  const callee = weaving.local("callee");
  // A hoisted `function arguments() {}` takes the name, and a lexical declaration makes it throw.
  const restore = `try { if (typeof arguments === "object") arguments.callee = ${callee}; } catch {}`;
  weaving.prepend(node.body as t.BlockStatement, restore);
  return {
    ...inner,
    before: `((${callee}) => (${inner.before}`,
    after: `${inner.after}))(arguments.callee)`,
  };
}

/** Whether an arrow function could not stand in for it. */
function needsOwnBindings({ weaving, node, start, usage, signature, isStrict }: Subject): boolean {
  // V8 refuses a variable called `yield` in an arrow function's parameters, once it has been inside
  // a generator.
  const readsYield =
    !isStrict && weaving.runnable.text.slice(start, startAt(node.body)).includes("yield");
  return (
    node.generator || usage.arguments.length > 0 || usage.eval || signature.isRenamed || readsYield
  );
}

export function innerFunctionOf(subject: Subject): InnerFunction {
  const { model, node, usage, isArrow } = subject;
  if (isArrow || model.role === "constructor" || !needsOwnBindings(subject))
    return asArrow(subject);
  const inner =
    "key" in node && (usage.super || usage.eval) ? asMethod(subject) : asFunction(subject);
  return showsCallee(subject) ? restoreCallee(subject, inner) : inner;
}
