/** A tag on a declaration that no pointcut selects by it. */
import { evaluate, match } from "../pointcut/match";
import { printPointcut } from "../pointcut/print";
import { describeShadow, type Shadow } from "../pointcut/shadow";
import { targetsOf, type TagDesignator } from "../pointcut/targets";
import type { Pointcut } from "../pointcut/tree";
import { isDocumentationTag } from "../pointcut/tag-spelling";
import type { Finding } from "./finding";
import { selectsBy, type Declaration, type Mark } from "./marks";
import { withLabelled, type Subject } from "./subject";

const SEES: Record<TagDesignator["type"], string> = {
  "@execution": "functions and methods",
  "@access": "fields and accessors",
  "@within": "classes and objects",
};

/** What a declaration is called, and the designator that looks at its tags. */
function kindOf(declaration: Declaration): { noun: string; seenBy: TagDesignator["type"] } {
  if ("form" in declaration)
    return { noun: declaration.form === "object" ? "an object" : "a class", seenBy: "@within" };
  if (!("role" in declaration)) return { noun: "a field", seenBy: "@access" };
  if (declaration.role === "get" || declaration.role === "set")
    return { noun: `a ${declaration.role}ter`, seenBy: "@access" };
  return { noun: declaration.owner ? "a method" : "a function", seenBy: "@execution" };
}

/** What a pointcut leaves out with `!` is left out on purpose. */
function wouldSelect(pointcut: Pointcut, shadow: Shadow): boolean {
  if (pointcut.type === "not" || pointcut.type === "matchInherited") return true;
  if (!("operands" in pointcut)) return evaluate(pointcut, shadow) !== false;
  const holds = (operand: Pointcut): boolean => wouldSelect(operand, shadow);
  return pointcut.type === "and" ? pointcut.operands.every(holds) : pointcut.operands.some(holds);
}

type ShadowsOf = (declaration: Declaration) => readonly Shadow[];

function shadowIndex(subject: Subject): ShadowsOf {
  const shadows = new Map<object, Shadow[]>();
  for (const { model, shadow } of withLabelled(subject))
    shadows.set(model, [...(shadows.get(model) ?? []), shadow]);
  return (declaration) => shadows.get(declaration) ?? [];
}

/** Advice may read a class's tag as the default for its methods, or the reverse. */
function isAdvisedAnyway(
  declaration: Declaration,
  pointcuts: readonly Pointcut[],
  shadowsOf: ShadowsOf,
): boolean {
  if (!("form" in declaration))
    return shadowsOf(declaration).some((shadow) =>
      pointcuts.some((pointcut) => match(pointcut, shadow) !== false),
    );
  const methods = declaration.methods.filter(({ role }) => role === "method");
  return (
    methods.length > 0 && methods.every((method) => isAdvisedAnyway(method, pointcuts, shadowsOf))
  );
}

type Remark = Omit<Finding, "file" | "line">;

function onWrongKind({ tag, designators, declarations }: Mark): Remark | undefined {
  const [kind] = declarations.map(kindOf);
  const [designator] = designators;
  if (!kind || !designator) return undefined;
  const sees = SEES[designator.type];
  return {
    code: "stray-tag",
    message:
      `@${tag.name} is on ${kind.noun}, and ${designator.type}(${tag.name}) selects only ` +
      `${sees}`,
    remedy: `Move the tag, or add ${kind.seenBy}(${tag.name}) to the pointcut.`,
  };
}

function outsideEvery(
  { tag, declarations }: Mark,
  pointcuts: readonly Pointcut[],
  shadowsOf: ShadowsOf,
): Remark | undefined {
  if (declarations.some((declaration) => "form" in declaration)) return undefined;
  const shadows = declarations.flatMap(shadowsOf);
  const [shadow] = shadows;
  const [pointcut] = pointcuts;
  const isSelected = pointcuts.some((one) => shadows.some((each) => wouldSelect(one, each)));
  if (!shadow || !pointcut || isSelected) return undefined;
  return {
    code: "unselected-tag",
    message:
      `${describeShadow(shadow)} has @${tag.name}, but the rest of ${printPointcut(pointcut)} ` +
      "leaves it out",
    remedy: "Widen the pointcut, or remove the tag.",
  };
}

export function misplacedTags(subject: Subject, marks: readonly Mark[]): Finding[] {
  if (marks.length === 0) return [];
  const shadowsOf = shadowIndex(subject);
  return marks.flatMap((mark) => {
    const { tag, designators, declarations } = mark;
    if (isDocumentationTag(tag.name)) return [];
    const pointcuts = targetsOf(subject.plan).pointcuts.filter((one) => selectsBy(one, tag.name));
    if (declarations.some((one) => isAdvisedAnyway(one, pointcuts, shadowsOf))) return [];
    const isSeen = declarations.some((one) =>
      designators.some(({ type }) => type === kindOf(one).seenBy),
    );
    const remark = isSeen ? outsideEvery(mark, pointcuts, shadowsOf) : onWrongKind(mark);
    return remark ? [{ ...remark, file: subject.model.source.file, line: tag.line }] : [];
  });
}
