/**
 * Turns a function's own parameters and body, where they stand, into an inner function that advice
 * can call.
 */
import type * as t from "@babel/types";
import type { FunctionModel } from "../../source/model";
import { isInItsModule, quote, type Weaving } from "../weaving";
import type { Signature } from "./signature";
import type { Usage } from "./usage";

export interface Subject {
  readonly weaving: Weaving;
  readonly site: string;
  readonly model: FunctionModel;
  readonly node: t.Function;
  readonly usage: Usage;
  readonly signature: Signature;
  readonly strict: boolean;
  /** The position of the parenthesis before the parameters, or of an arrow function's start. */
  readonly start: number;
}

export interface Body {
  /** The variable that holds the inner function. */
  readonly variable: string;
  /** Text around the original, which together make an expression for the inner function. */
  readonly before: string;
  readonly after: string;
  /** It takes `this` from the call, unlike an arrow function. */
  readonly takesThis: boolean;
  /** It can tell how many arguments it got. */
  readonly countsArguments: boolean;
  readonly sameBody: boolean;
}

const RESERVED =
  /^(?:arguments|await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|eval|export|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|public|return|static|super|switch|this|throw|true|try|typeof|var|void|while|with|yield)$/;

/**
 * Wraps a function expression so that it takes `name`, which stack traces show, without binding
 * that name.
 */
export function named(name: string, before = ""): { before: string; after: string } {
  return {
    before: `{ ${name === "__proto__" ? `[${quote(name)}]` : quote(name)}: ${before}`,
    after: ` }[${quote(name)}]`,
  };
}

/** Whether a variable called `name` would hide nothing that the function uses. */
function isFreeName(name: string, { weaving, node, start, usage }: Subject): boolean {
  if (
    !/^[A-Za-z_]\w*$/.test(name) ||
    RESERVED.test(name) ||
    usage.eval ||
    weaving.model.hasDirectEval
  )
    return false;
  return !new RegExp(String.raw`(?<![\w$])(?<!(?<!\.\.)\.)${name}(?![\w$])|\\u`).test(
    weaving.runnable.text.slice(start, node.end!),
  );
}

function arrowBody(subject: Subject, sameBody: boolean): Body {
  const { weaving, model, node, start, signature, usage } = subject;
  const isArrow = node.type === "ArrowFunctionExpression";
  if (!isArrow)
    weaving.edits.insert(weaving.edits.find(")", node.params.at(-1)?.end ?? start) + 1, " =>");
  const prefix = node.async && !isArrow ? "async " : "";
  const body = {
    variable: weaving.local("body"),
    takesThis: false,
    countsArguments: signature.rest !== undefined,
    sameBody,
  };

  if (model.role !== "constructor") {
    // V8 inlines a closure that a variable names, but not one taken out of an object.
    return !sameBody && isFreeName(model.name, subject)
      ? { ...body, variable: model.name, before: prefix, after: "" }
      : { ...body, ...named(model.name, prefix) };
  }
  const { before, after } = named(`new ${model.owner!.name}`);
  if (isArrow || usage.arguments.length === 0) return { ...body, before, after };

  // Only an arrow function can call super(), but it has no `arguments` of its own to show what
  // advice passed.
  const list = weaving.local("arguments");
  const make = weaving.local("make");
  for (const { node: mention, parent } of usage.arguments) {
    weaving.edits.replace(
      mention.start!,
      mention.end!,
      parent.type === "ObjectProperty" && parent.shorthand ? `arguments: ${list}` : list,
    );
  }
  return {
    ...body,
    before: `((${make}) => function () { return ${make}(arguments).apply(void 0, arguments); })((${list}) => (${before}`,
    after: `${after}))`,
    countsArguments: true,
  };
}

/** A method of an object whose prototype passes `super` on to the real one. */
function methodBody({ weaving, site, model, node }: Subject): Body {
  const handler =
    "{ get: (_, key) => super[key], set: (_, key, value) => (super[key] = value, true) }";
  return {
    variable: weaving.local("body"),
    before: `{ __proto__: new (${isInItsModule(site)} ? ${site}().Proxy : Proxy)({}, ${handler}), ${node.async ? "async " : ""}${node.generator ? "*" : ""}${quote(model.name)}`,
    after: ` }[${quote(model.name)}]`,
    takesThis: true,
    countsArguments: true,
    sameBody: false,
  };
}

/** Whether `arguments.callee` exists and could be seen. */
function showsCallee({ strict, signature, usage, node }: Subject): boolean {
  return (
    !strict &&
    signature.isSimple &&
    !node.generator &&
    (usage.callee !== undefined || usage.eval) &&
    !node.params.some((param) => (param as t.Identifier).name === "arguments")
  );
}

function restoreCallee({ weaving, node }: Subject, body: Body): Body {
  const callee = weaving.local("callee");
  const { directives, start } = node.body as t.BlockStatement;
  // A hoisted `function arguments() {}` takes the name, and a lexical declaration of it makes the
  // name throw.
  weaving.edits.insert(
    directives.at(-1)?.end ?? start! + 1,
    `;try { if (typeof arguments === "object") arguments.callee = ${callee}; } catch {}`,
  );
  return {
    ...body,
    before: `((${callee}) => (${body.before}`,
    after: `${body.after}))(arguments.callee)`,
  };
}

function functionBody(subject: Subject, sameBody: boolean): Body {
  const { weaving, site, model, node, usage, signature } = subject;
  const body: Body = {
    ...named(model.name, `${node.async ? "async " : ""}function${node.generator ? "*" : ""} `),
    variable: weaving.local("body"),
    takesThis: true,
    countsArguments: usage.arguments.length > 0 || usage.eval || signature.rest !== undefined,
    sameBody,
  };
  const isConstructible = !("key" in node) && !node.async && !node.generator;
  if (!isConstructible || !(usage.newTarget || usage.eval)) return body;
  const inner = weaving.local("inner");
  return {
    ...body,
    before: `((${inner}) => new.target && ${isInItsModule(site)} ? ${site}().constructing(${inner}, new.target) : ${inner})(${body.before}`,
    after: `${body.after})`,
  };
}

export function bodyOf(subject: Subject): Body {
  const { weaving, model, node, usage, signature, strict } = subject;
  const isOnce = model.place.once && !model.place.insideWith && !weaving.model.hasDirectEval;
  if (node.type === "ArrowFunctionExpression") return arrowBody(subject, isOnce);
  if (model.role === "constructor") return arrowBody(subject, false);

  // Sloppy parameters live in a scope that a kept closure would hold on to, with the first call's
  // values.
  const holdsArguments =
    !strict && signature.isSimple && signature.names.length > 0 && !node.generator;
  const sameBody =
    isOnce && !usage.super && !usage.newTarget && !holdsArguments && !showsCallee(subject);
  // V8 refuses a variable called `yield` in an arrow function's parameters, once it has been inside
  // a generator.
  const readsYield =
    !strict && weaving.runnable.text.slice(subject.start, node.body.start!).includes("yield");
  const needsOwnBindings =
    node.generator || usage.arguments.length > 0 || usage.eval || signature.isRenamed || readsYield;
  if (!needsOwnBindings && !sameBody) return arrowBody(subject, false);
  const body =
    "key" in node && (usage.super || usage.eval)
      ? methodBody(subject)
      : functionBody(subject, sameBody);
  return showsCallee(subject) ? restoreCallee(subject, body) : body;
}
