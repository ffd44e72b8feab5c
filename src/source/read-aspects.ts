/** Reads what an aspect file declares, without running it. */
import type * as t from "@babel/types";
import { WeftError } from "../errors";
import { didYouMean } from "../nearest";
import type {
  AdviceKind,
  AspectDeclaration,
  AspectFile,
  AspectMember,
} from "../pointcut/declarations";
import { exportedConstant } from "./compiled-decorators";
import { literalValue, NOT_LITERAL, topLevelConstant } from "./literals";
import type { AnnotationModel, MemberModel, ModuleModel, TypeModel } from "./model";
import { reexportsOf } from "./reexports";
import { lineOf, memberKeyName, pathOf, unwrap } from "./syntax";

const METHOD_TAGS = new Map<string, AdviceKind | "pointcut">([
  ["Before", "before"],
  ["After", "after"],
  ["AfterReturning", "afterReturning"],
  ["AfterThrowing", "afterThrowing"],
  ["Around", "around"],
  ["Pointcut", "pointcut"],
]);
const FIELD_TAGS = new Map<string, AspectMember["kind"]>([
  ["DeclareParents", "parents"],
  ["DeclareError", "error"],
  ["DeclareWarning", "warning"],
]);
/** The ready advice that is not Around advice. */
const READY_KINDS = new Map<string, AdviceKind[]>([
  ["authorize", ["before"]],
  ["log", ["before", "afterReturning", "afterThrowing"]],
]);
const TAGS = [...METHOD_TAGS.keys(), ...FIELD_TAGS.keys()];
/** Prose can still quote a tag, in backticks. */
const TAG_WITH_POINTCUT = /(?<![^\s*])@(\w+)\(\s*(?:\w+\s*=\s*)?["']/g;
const COMPUTED =
  "the pointcut must be a constant string, because Weft reads it without running the file. Write it out, and combine pointcuts with @Pointcut.";

function fail(model: ModuleModel, line: number, reason: string): never {
  throw new WeftError(`${model.source.file}:${line}: ${reason}`);
}

/** A literal, or the name of a top-level constant that holds one. */
function constantOf(model: ModuleModel, expression: t.Node): unknown {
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

function readTag(model: ModuleModel, tag: AnnotationModel): { expression: string; order: number } {
  const example = `as in @${tag.name}("${FIELD_TAGS.has(tag.name) ? "within(domain/**)" : "execution(Broker->buy(*))"}")`;
  if (tag.malformed)
    fail(
      model,
      tag.line,
      `cannot read the arguments of @${tag.name}. Put the pointcut in quotes, ${example}, and write options as order=1.`,
    );
  const args = tag.nodes?.map((node) => optionsOf(model, node)) ?? tag.args;
  if (args[0] === NOT_LITERAL) fail(model, tag.line, COMPUTED);
  const rest = args.slice(typeof args[0] === "string" ? 1 : 0);
  if (rest.some((options) => typeof options !== "object"))
    fail(
      model,
      tag.line,
      `the options of @${tag.name} must be constant, as in ${tag.nodes ? "{ order: 1 }" : "order=1"}.`,
    );

  const {
    pointcut,
    value,
    order = 0,
    ...unknown
  } = Object.assign({}, ...rest) as Record<string, unknown>;
  const expression = typeof args[0] === "string" ? args[0] : (pointcut ?? value);
  for (const key of Object.keys(unknown))
    fail(
      model,
      tag.line,
      `@${tag.name} has no option "${key}".${didYouMean(key, ["pointcut", "order"]) || ' It takes "pointcut" and "order".'}`,
    );
  if (expression === NOT_LITERAL) fail(model, tag.line, COMPUTED);
  if (typeof expression !== "string")
    fail(model, tag.line, `@${tag.name} needs a pointcut, ${example}.`);
  if (typeof order !== "number" || Number.isNaN(order))
    fail(
      model,
      tag.line,
      `the order of @${tag.name} must be a number that is written in this file.`,
    );
  return { expression, order };
}

function readMember(
  model: ModuleModel,
  member: MemberModel,
  value: t.Node | undefined,
  isMethod: boolean,
  isField: boolean,
): AspectMember[] {
  return member.annotations.flatMap((tag): AspectMember[] => {
    const kind = METHOD_TAGS.get(tag.name) ?? FIELD_TAGS.get(tag.name);
    if (!kind) {
      // A misspelt @Before would otherwise be an advice that never runs.
      const hint =
        typeof tag.args[0] === "string" && !tag.nodes ? didYouMean(tag.name, TAGS, 2) : "";
      return hint ? fail(model, tag.line, `@${tag.name} is not an advice.${hint}`) : [];
    }
    if (METHOD_TAGS.has(tag.name) ? !isMethod : !isField)
      fail(
        model,
        tag.line,
        `@${tag.name} belongs on a ${isField ? "method" : "field"}. Move it to one.`,
      );
    if (/^[#[]|^constructor$/.test(member.name))
      fail(
        model,
        tag.line,
        `@${tag.name} cannot be on ${member.name}, which Weft cannot reach. Use a member with a plain name.`,
      );
    const message = kind === "error" || kind === "warning" ? value && constantOf(model, value) : "";
    if (typeof message !== "string")
      fail(
        model,
        tag.line,
        `the field under @${tag.name} must hold its message as a constant string.`,
      );
    return [
      {
        kind,
        name: member.name,
        isStatic: member.isStatic,
        line: tag.line,
        ...readTag(model, tag),
        ...(message && { message }),
      },
    ];
  });
}

function readAspect(model: ModuleModel, type: TypeModel): AspectDeclaration[] {
  const fields = type.fields.filter(
    (field) =>
      !type.methods.some((method) => method.name === field.name && method.line === field.line),
  );
  const members = [
    ...type.methods.flatMap((method) =>
      readMember(model, method, undefined, method.role !== "get" && method.role !== "set", false),
    ),
    ...fields.flatMap((field) => readMember(model, field, field.value, false, true)),
  ].sort((a, b) => a.line - b.line);
  const isAspect = type.annotations.some((tag) => tag.name === "Aspect");
  if (isAspect && type.form !== "class")
    fail(
      model,
      type.line,
      `@Aspect belongs on a class, and ${type.name} is not one. Use a class, or advise().`,
    );
  if (!isAspect && members.length > 0)
    fail(
      model,
      type.line,
      `${type.name} has advice but is not marked as an aspect. Put /** @Aspect */ above the class.`,
    );
  return isAspect ? [{ name: type.name, line: type.line, members }] : [];
}

/**
 * An advice tag that no class member took, such as one above a plain function, must not be dropped
 * in silence.
 */
function refuseStrayTags(model: ModuleModel, aspects: readonly AspectDeclaration[]): void {
  const lines = new Set(aspects.flatMap(({ members }) => members.map(({ line }) => line)));
  const inComments = (model.ast.comments ?? [])
    .filter(({ type, value }) => type === "CommentBlock" && value[0] === "*")
    .flatMap(({ value, loc }) =>
      [...value.matchAll(TAG_WITH_POINTCUT)].map(({ 1: name, index }) => ({
        name: name!,
        line: loc!.start.line + value.slice(0, index).split(/\r\n?|\n/).length - 1,
      })),
    );
  const elsewhere = [...model.functions.filter((fn) => !fn.owner), ...model.types]
    .flatMap(({ annotations }) => annotations)
    .filter(({ args }) => args.length > 0);
  const stray = [...inComments, ...elsewhere].find(
    (tag) => TAGS.includes(tag.name) && !lines.has(tag.line),
  );
  if (stray)
    fail(
      model,
      stray.line,
      `@${stray.name} works only at the start of a line, directly above a member of an @Aspect class. Move it there, or use advise().`,
    );
}

function propertiesOf(node: t.Node | undefined): (t.ObjectMethod | t.ObjectProperty)[] {
  return node?.type === "ObjectExpression"
    ? node.properties.filter((property) => property.type !== "SpreadElement")
    : [];
}

function readAdviseCalls(model: ModuleModel): AspectFile["adviseCalls"] {
  if (!model.text.includes("advise")) return [];
  const { localsOf, referencesOf } = require("./references") as typeof import("./references");
  const references = referencesOf(model);
  const locals = localsOf(model);
  return model.calls.flatMap(({ node }) => {
    const reference = references.get(node);
    if (
      node.type !== "CallExpression" ||
      reference?.specifier === undefined ||
      reference.path.at(-1) !== "advise"
    )
      return [];
    const [pointcut, advice] = node.arguments;
    const expression = pointcut && !locals.has(unwrap(pointcut)) && constantOf(model, pointcut);
    if (typeof expression !== "string") fail(model, lineOf(node), COMPUTED);
    const properties = propertiesOf(advice);
    const option = (
      advice?.type === "CallExpression" ? propertiesOf(advice.arguments[0]) : properties
    ).find((property) => memberKeyName(property) === "order");
    const order = option?.type === "ObjectProperty" ? constantOf(model, option.value) : 0;
    const factory = advice?.type === "CallExpression" ? references.get(advice) : undefined;
    const ready =
      factory?.specifier === "weft-aop/aspects"
        ? (READY_KINDS.get(factory.path.at(-1)!) ?? ["around" as const])
        : undefined;
    return [
      {
        expression,
        line: lineOf(pointcut!),
        kinds:
          ready ??
          properties
            .map(memberKeyName)
            .filter(
              (key): key is AdviceKind =>
                key !== "pointcut" && [...METHOD_TAGS.values()].includes(key as AdviceKind),
            ),
        order: typeof order === "number" ? order : 0,
        ...(advice?.type === "CallExpression" && { factory: pathOf(advice.callee)?.at(-1) }),
      },
    ];
  });
}

export function readAspectFile(model: ModuleModel): AspectFile {
  const aspects = model.types.flatMap((type) => readAspect(model, type));
  refuseStrayTags(model, aspects);
  return { aspects, adviseCalls: readAdviseCalls(model), reexports: reexportsOf(model) };
}
