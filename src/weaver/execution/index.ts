/** Opens the execution of a function, method or accessor: in place if that can be right. */
import type * as t from "@babel/types";
import type { SiteDetails } from "../../pointcut/site-record";
import type { FunctionModel } from "../../source/model";
import { isInItsModule } from "../snippets";
import type { Weaving } from "../weaving";
import { hasLateThis } from "./hook";
import { canStayInPlace, openInPlace } from "./in-place";
import { selfReferenceOf } from "./self-reference";
import { sharesPromise } from "./shared-promise";
import { subjectOf, type Subject } from "./subject";
import { obstacleToWrapping, openWrapped } from "./wrapped";

/** Lets the runtime see whether the call that the function is written in gives a function. */
function watchWrapper({ weaving, model, index }: Subject): void {
  const call = model.wrapper && weaving.runnable.counterpart(model.wrapper);
  if (!call) return;
  const { variable } = weaving;
  const watch = `${isInItsModule(variable)} ? ${variable}().site(${index}).wrapped : (value) => value`;
  weaving.wrapExpression(call, `(${watch})(`, ")");
}

/** Returns the site's details, or the reason why the function cannot be woven. */
export function openFunction(
  weaving: Weaving,
  index: number,
  model: FunctionModel,
  node: t.Function,
): SiteDetails | string {
  const subject = subjectOf(weaving, index, model, node);
  if (!subject.isArrow && !subject.isStrict && subject.usage.caller) {
    return "it reads the caller or arguments property of a function, which advice would change";
  }

  const self = canStayInPlace(subject) ? selfReferenceOf(subject) : undefined;
  const obstacle = self === undefined ? obstacleToWrapping(subject) : undefined;
  if (obstacle) return obstacle;

  watchWrapper(subject);
  if (self === undefined) openWrapped(subject);
  else openInPlace(subject, self);
  return {
    is: "function",
    wrapped: self === undefined || undefined,
    repeated: !model.place.once || undefined,
    lateThis: hasLateThis(subject) || undefined,
    sharesPromise: sharesPromise(subject) || undefined,
  };
}
