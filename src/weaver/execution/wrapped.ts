/**
 * The shape of an open function whose body cannot stay in place. The function keeps its name and
 * kind, and its parameters and body become an inner function:
 *
 *   constructor(a) { var $answer = <has a hook>; const $body = (a) => {
 *     this.a = a;
 *   }; return ($answer = $answer && <hook>(this, $body, 1, a)) ? $answer.result : $body(a); }
 */
import { hasUseStrict } from "../../source/syntax";
import { endAt, startAt } from "../edits";
import type { Surround } from "../snippets";
import { answerParameter, askHook, delegateTo, isHooked, restOf } from "./hook";
import { innerFunctionOf, type InnerFunction } from "./inner-function";
import { parameterList } from "./signature";
import type { Subject } from "./subject";

/** Says why even this shape would change what the function does, if it would. */
export function obstacleToWrapping({
  node,
  usage,
  isStrict,
  isStrictAlone,
}: Subject): string | undefined {
  if (!node.generator) return undefined;
  if (!isStrict && usage.callee === "read") return "it is a generator that reads arguments.callee";
  if (!isStrictAlone || !(usage.this || usage.eval)) return undefined;
  return (
    'it is a generator that uses this under its own "use strict"; put the directive at the top ' +
    "of the file"
  );
}

function plainCall(
  subject: Subject,
  body: string,
  { takesThis, countsArguments }: InnerFunction,
): string {
  const { names } = subject.signature;
  if (countsArguments) {
    const list = subject.isArrow ? `[${names.join(", ")}].concat(${restOf(subject)})` : "arguments";
    return `${body}.apply(${takesThis ? "this" : "void 0"}, ${list})`;
  }
  return takesThis
    ? `${body}.call(${["this", ...names].join(", ")})`
    : `${body}(${names.join(", ")})`;
}

/** `hooked` is the test for advice, and `answer` a variable that is free to use. */
function dispatch(subject: Subject, inner: InnerFunction, hooked: string, answer: string): string {
  const body = subject.weaving.local("body");
  const asked = `(${answer} = ${askHook(subject, body, hooked)})`;
  return `${asked} ? ${answer}.result : ${plainCall(subject, body, inner)}`;
}

function headerOf(subject: Subject): string {
  const { weaving, node, signature, start } = subject;
  if (subject.isArrow)
    return `${node.async ? "async " : ""}${parameterList(signature, restOf(subject))} => `;
  const written = weaving.runnable.text.slice(start, startAt(node.body));
  const canBeCopied =
    signature.isSimple && !signature.isRenamed && !/[\n\r\u2028\u2029]/.test(written);
  return canBeCopied ? written : `${parameterList(signature, signature.rest)} `;
}

function aroundGenerator(subject: Subject, inner: InnerFunction): Surround {
  const { weaving, signature } = subject;
  const iterator = weaving.local("iterator");
  const answer = weaving.local("answer");
  const last = answerParameter(subject, iterator);
  const run =
    `(${weaving.local("body")}, ${answer}) => ` +
    `${dispatch(subject, inner, isHooked(subject), answer)}`;
  return {
    before: `(${[...signature.declared, last.before].join(", ")}(${run})(${inner.before}`,
    after: `${inner.after})${last.after}) { ${delegateTo(subject, iterator)} }`,
  };
}

function aroundFunction(subject: Subject, inner: InnerFunction): Surround {
  const { weaving, node, isArrow } = subject;
  const answer = weaving.local("answer");
  const directive = !isArrow && hasUseStrict(node.body) ? '"use strict"; ' : "";
  // The test comes first, because the runtime tells a function's site by the first one that it
  // names.
  const start = `${directive}var ${answer} = ${isHooked(subject)}; const ${weaving.local("body")} = `;
  const call = dispatch(subject, inner, answer, answer);
  return {
    before: `${headerOf(subject)}{ ${start}${inner.before}`,
    // Returning a promise without `await` would take two more microtasks.
    after: `${inner.after}; return ${node.async ? `await (${call})` : call}; }`,
  };
}

export function openWrapped(subject: Subject): void {
  const inner = innerFunctionOf(subject);
  const { before, after } = (subject.node.generator ? aroundGenerator : aroundFunction)(
    subject,
    inner,
  );
  subject.weaving.edits.wrap(subject.start, endAt(subject.node), before, after);
}
