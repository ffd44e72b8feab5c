/** The tags of an aspect, and their arguments. */
import type * as t from "@babel/types";
import { WeftError } from "../errors";
import { didYouMean } from "../nearest";
import type { AdviceKind, AspectMember } from "../pointcut/declarations";
import { exportedConstant } from "./compiled-decorators";
import { literalValue, NOT_LITERAL, topLevelConstant } from "./literals";
import type { AnnotationModel, ModuleModel } from "./model";
import { memberKeyName, unwrap } from "./syntax";

export const METHOD_TAGS = new Map<string, AdviceKind | "pointcut">([
  ["Before", "before"],
  ["After", "after"],
  ["AfterReturning", "afterReturning"],
  ["AfterThrowing", "afterThrowing"],
  ["Around", "around"],
  ["Pointcut", "pointcut"],
]);
export const FIELD_TAGS = new Map<string, AspectMember["kind"]>([
  ["DeclareParents", "parents"],
  ["DeclareError", "error"],
  ["DeclareWarning", "warning"],
]);
export const MEMBER_TAGS = [...METHOD_TAGS.keys(), ...FIELD_TAGS.keys()];

export const COMPUTED_POINTCUT =
  "the pointcut must be a constant string, because Weft reads it without running the file. " +
  "Write it out, and combine pointcuts with @Pointcut.";

export function refuse(model: ModuleModel, line: number, reason: string): never {
  throw new WeftError(`${model.source.file}:${line}: ${reason}`);
}

/** A literal, or the name of a top-level constant that holds one. */
export function constantOf(model: ModuleModel, expression: t.Node): unknown {
  const node = unwrap(expression);
  const constant =
    node.type === "Identifier"
      ? topLevelConstant(model.ast.program, node.name)
      : exportedConstant(model.ast.program, node);
  return literalValue(constant ?? node);
}

/** The `order` and other options of a decorator, each of which may name a constant. */
function optionsOf(model: ModuleModel, node: t.Node): unknown {
  if (node.type !== "ObjectExpression") return constantOf(model, node);
  return Object.fromEntries(
    node.properties.map((property) =>
      property.type === "ObjectProperty"
        ? [memberKeyName(property), constantOf(model, property.value)]
        : ["order", NOT_LITERAL],
    ),
  );
}

export function readTag(
  model: ModuleModel,
  tag: AnnotationModel,
): { expression: string; order: number } {
  const fail: (reason: string) => never = (reason) => refuse(model, tag.line, reason);
  const name = `@${tag.name}`;
  const sample = FIELD_TAGS.has(tag.name) ? "within(domain/**)" : "execution(Broker->buy(*))";
  const example = `as in ${name}("${sample}")`;
  if (tag.malformed)
    fail(
      `cannot read the arguments of ${name}. ` +
        `Put the pointcut in quotes, ${example}, and write options as order=1.`,
    );

  const args = tag.nodes?.map((node) => optionsOf(model, node)) ?? tag.args;
  const [first] = args;
  if (first === NOT_LITERAL) fail(COMPUTED_POINTCUT);
  const rest = typeof first === "string" ? args.slice(1) : args;
  if (rest.some((options) => typeof options !== "object"))
    fail(
      `the options of ${name} must be constant, as in ${tag.nodes ? "{ order: 1 }" : "order=1"}.`,
    );

  const options = Object.assign({}, ...rest) as Record<string, unknown>;
  const { pointcut, value, order = 0, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, ["pointcut", "order"]) || ' It takes "pointcut" and "order".';
    fail(`${name} has no option "${unknown}".${hint}`);
  }

  const expression = typeof first === "string" ? first : (pointcut ?? value);
  if (expression === NOT_LITERAL) fail(COMPUTED_POINTCUT);
  if (typeof expression !== "string") fail(`${name} needs a pointcut, ${example}.`);
  if (typeof order !== "number" || Number.isNaN(order))
    fail(`the order of ${name} must be a number that is written in this file.`);
  return { expression, order };
}
