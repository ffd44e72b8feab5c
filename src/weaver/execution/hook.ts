/**
 * The call by which a woven function asks for its advice. A site's hook is a variable that holds a
 * function only while there may be advice, and does not exist where the text is evaluated
 * elsewhere.
 */
import { INLINE_ARGUMENTS } from "../../pointcut/site-record";
import { isInItsModule, type Surround } from "../snippets";
import type { Subject } from "./subject";

export function hasLateThis({ model }: Subject): boolean {
  return model.role === "constructor" && model.owner?.superClass !== undefined;
}

/**
 * The name of an arrow function's rest parameter. It has no `arguments`, so it always needs one.
 */
export function restOf({ signature, weaving }: Subject): string {
  return signature.rest ?? weaving.local("rest");
}

function receiverOf(subject: Subject): string {
  if (subject.isArrow && !subject.model.bindsOwner) return "void 0";
  if (!hasLateThis(subject)) return "this";
  return `${subject.weaving.variable}().lateThis(() => this, new.target)`;
}

/**
 * The count of arguments and the first few of them, or else a list of them all. Only the second
 * branch lets `arguments` escape, so V8 does not make that object until the branch has been taken.
 */
function argumentsOf(subject: Subject): string[] {
  const { names } = subject.signature;
  const module = `${subject.weaving.variable}()`;
  const inline = names.slice(0, INLINE_ARGUMENTS);
  if (!subject.isArrow) {
    const fits = `arguments.length <= ${inline.length}`;
    const { isStrict, usage } = subject;
    const mayChange = !isStrict || usage.arguments.length > 0 || usage.eval;
    const list = `${module}.${mayChange ? "list" : "keep"}(arguments)`;
    return [`${fits} ? arguments.length : ${list}`, ...inline];
  }
  const rest = restOf(subject);
  const list = `${module}.join([${names.join(", ")}], ${rest})`;
  if (names.length > INLINE_ARGUMENTS) return [list];
  // An arrow function cannot tell a missing argument from an undefined one at the end.
  const count = names.reduce((fewer, name, i) => `${name} !== void 0 ? ${i + 1} : ${fewer}`, "0");
  return [`${rest}.length > 0 ? ${list} : ${count}`, ...inline];
}

/** True if the function may have advice. */
export function isHooked({ weaving, index }: Subject): string {
  return isInItsModule(weaving.siteVariable(index));
}

/**
 * Runs the advice, if there is any. It gives `{ result }` if that answers the call, and a falsy
 * value if the function has to run its body itself. `body` is what `proceed()` calls.
 */
export function askHook(subject: Subject, body: string, hooked = isHooked(subject)): string {
  const hook = subject.weaving.siteVariable(subject.index);
  return `${hooked} && ${hook}(${[receiverOf(subject), body, ...argumentsOf(subject)].join(", ")})`;
}

/**
 * The end of a generator's parameter list, which gives `variable` the value of an expression.
 * Nothing but that list runs when a generator is called, so that is where its advice has to run.
 */
export function answerParameter({ signature }: Subject, variable: string): Surround {
  const rest = signature.rest ? `/* ${signature.rest} */ ` : "";
  return { before: `...${rest}{ ${variable} = `, after: " }" };
}

/** The statement by which a generator hands over to the iterator that advice gave. */
export function delegateTo(subject: Subject, iterator: string): string {
  const { variable } = subject.weaving;
  if (!subject.node.async) return `return yield* ${iterator};`;
  return (
    `return yield* ${isInItsModule(variable)} ? ${variable}().delegate(${iterator}) : ` +
    `${iterator};`
  );
}
