/**
 * Opens the execution of a function, method or accessor. The function keeps its place, name and
 * kind, and its parameters and body become an inner function:
 *
 *   function add(a, b) { const $body = (a, b) => {
 *     return a + b;
 *   }; return <advised> ? <run>($body, this, [a, b]) : $body(a, b); }
 */
import type * as t from "@babel/types";
import { shortcutVariable, type SiteDetails } from "../../pointcut/site-record";
import type { FunctionModel } from "../../source/model";
import { hasUseStrict } from "../../source/syntax";
import { isInItsModule, siteFunction, type Weaving } from "../weaving";
import { bodyOf, type Body, type Subject } from "./body";
import { signatureOf } from "./signature";
import { usageOf } from "./usage";

function obstacleTo({ node, usage, strict, model }: Subject): string | undefined {
  if (node.type === "ArrowFunctionExpression") return undefined;
  if (!strict && usage.caller)
    return "it reads the caller or arguments property of a function, which advice would change";
  if (!node.generator) return undefined;
  if (!strict && usage.callee === "read") return "it is a generator that reads arguments.callee";
  const isStrictAlone = hasUseStrict(node.body) && !model.place.strict;
  return isStrictAlone && (usage.this || usage.eval)
    ? 'it is a generator that uses this under its own "use strict"; put the directive at the top of the file'
    : undefined;
}

function hasLateThis({ role, owner }: FunctionModel): boolean {
  return role === "constructor" && owner!.superClass !== undefined;
}

/**
 * The name of an arrow function's rest parameter. It has no `arguments`, so it always needs one.
 */
function restOf({ signature, weaving }: Subject): string {
  return signature.rest ?? weaving.local("rest");
}

/** True when the call has one argument for each named parameter. */
function passesAllNamed(subject: Subject): string {
  const {
    node,
    signature: { names },
  } = subject;
  if (node.type !== "ArrowFunctionExpression") return `arguments.length === ${names.length}`;
  return `${restOf(subject)}.length === 0${names.length > 0 ? ` && ${names.at(-1)} !== void 0` : ""}`;
}

function argumentsAsPassed(subject: Subject): string {
  const {
    node,
    site,
    signature: { names },
  } = subject;
  const list = `[${names.join(", ")}]`;
  if (node.type !== "ArrowFunctionExpression")
    return `${passesAllNamed(subject)} ? ${list} : ${site}().list(arguments)`;
  return names.length === 0
    ? restOf(subject)
    : `${passesAllNamed(subject)} ? ${list} : ${site}().join(${list}, ${restOf(subject)})`;
}

function receiverOf({ site, node, model }: Subject): string {
  if (node.type === "ArrowFunctionExpression" && !model.bindsOwner) return "void 0";
  return hasLateThis(model) ? `new (${site}().LateThis)(() => this, new.target)` : "this";
}

function plainCall(subject: Subject, { variable, takesThis, countsArguments }: Body): string {
  const { names } = subject.signature;
  if (!countsArguments)
    return takesThis
      ? `${variable}.call(${["this", ...names].join(", ")})`
      : `${variable}(${names.join(", ")})`;
  const list =
    subject.node.type === "ArrowFunctionExpression"
      ? `[${names.join(", ")}].concat(${restOf(subject)})`
      : "arguments";
  return `${variable}.apply(${takesThis ? "this" : "void 0"}, ${list})`;
}

/** `$run` is null while there is no advice, and undefined until the runtime has looked. */
function dispatch(subject: Subject, body: Body): string {
  const { site } = subject;
  const run = `(${site}.$run ?? ${site}().bind(${body.variable}))(${body.variable}, ${receiverOf(subject)}, ${argumentsAsPassed(subject)})`;
  return `${isInItsModule(site)} && ${site}.$run !== null ? ${run} : ${plainCall(subject, body)}`;
}

function hasShortcut({ node }: Subject, { sameBody }: Body): boolean {
  return sameBody && !node.generator;
}

/**
 * The usual call costs one test and a call that V8 inlines. The variable is missing elsewhere, and
 * unset until the site is bound.
 */
function shortcut(subject: Subject): string {
  const { site, node, signature } = subject;
  const run = shortcutVariable(site);
  return `if (typeof ${run} === "function" && ${passesAllNamed(subject)}) return ${node.async ? "await " : ""}${run}(${[receiverOf(subject), ...signature.names].join(", ")}); `;
}

function parameterList(subject: Subject): string {
  const { weaving, node, signature, start } = subject;
  if (node.type === "ArrowFunctionExpression")
    return `${node.async ? "async " : ""}(${[...signature.declared, `...${restOf(subject)}`].join(", ")}) => `;
  const written = weaving.runnable.text.slice(start, node.body.start!);
  if (signature.isSimple && !signature.isRenamed && !/[\n\r\u2028\u2029]/.test(written))
    return written;
  return `(${[...signature.declared, ...(signature.rest ? [`...${signature.rest}`] : [])].join(", ")}) `;
}

function surround(subject: Subject, body: Body): [string, string] {
  const { site, node, signature } = subject;
  const before = body.sameBody
    ? `(${isInItsModule(site)} ? ${site}.$body : void 0) ?? ${body.before}`
    : body.before;
  if (node.generator) {
    // Only its parameter list runs when a generator is called, so that is where the advice has to
    // run.
    const iterator = `${site}_iterator`;
    const parameters = [
      ...signature.declared,
      `...${signature.rest ? `/* ${signature.rest} */ ` : ""}{ ${iterator} = `,
    ].join(", ");
    const delegate = node.async
      ? `${isInItsModule(site)} ? ${site}().delegate(${iterator}) : ${iterator}`
      : iterator;
    return [
      `(${parameters}((${body.variable}) => ${dispatch(subject, body)})(${before}`,
      `${body.after}) }) { return yield* ${delegate}; }`,
    ];
  }
  const directive =
    node.type !== "ArrowFunctionExpression" && hasUseStrict(node.body) ? '"use strict"; ' : "";
  // Returning a promise without `await` would take two more microtasks.
  const result = node.async ? `await (${dispatch(subject, body)})` : dispatch(subject, body);
  return [
    `${parameterList(subject)}{ ${directive}${hasShortcut(subject, body) ? shortcut(subject) : ""}const ${body.variable} = ${before}`,
    `${body.after}; return ${result}; }`,
  ];
}

/** Returns the site's details, or the reason why the function cannot be woven. */
export function openFunction(
  weaving: Weaving,
  site: string,
  model: FunctionModel,
  node: t.Function,
): SiteDetails | string {
  const {
    runnable: { text, ast },
    edits,
  } = weaving;
  const strictModule = hasUseStrict(ast.program);
  const subject: Subject = {
    weaving,
    site,
    node,
    model: strictModule ? { ...model, place: { ...model.place, strict: true } } : model,
    usage: usageOf(node, model.name, text),
    signature: signatureOf(node, weaving),
    strict: strictModule || model.place.strict || hasUseStrict(node.body),
    start:
      node.type === "ArrowFunctionExpression"
        ? node.start!
        : edits.find("(", "key" in node ? node.key.end! : (node.id?.end ?? node.start!)),
  };
  const obstacle = obstacleTo(subject);
  if (obstacle) return obstacle;

  const wrapper = model.wrapper && weaving.runnable.counterpart(model.wrapper);
  if (wrapper) weaving.wrapExpression(wrapper, `${siteFunction(site, "wrapped")}(`, ")");

  const body = bodyOf(subject);
  edits.wrap(subject.start, node.end!, ...surround(subject, body));
  return {
    is: "function",
    sameBody: body.sameBody || undefined,
    hasShortcut: hasShortcut(subject, body) || undefined,
    repeated: !model.place.once || undefined,
    lateThis: hasLateThis(model) || undefined,
  };
}
