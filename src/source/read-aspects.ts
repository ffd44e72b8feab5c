/** Reads what an aspect file declares, without running it. */
import { didYouMean } from "../nearest";
import type { AspectDeclaration, AspectFile, AspectMember } from "../pointcut/declarations";
import { readAdviseCalls } from "./advise-calls";
import { constantOf, FIELD_TAGS, MEMBER_TAGS, METHOD_TAGS, readTag, refuse } from "./aspect-tags";
import type { AnnotationModel, FieldModel, FunctionModel, ModuleModel, TypeModel } from "./model";
import { reexportsOf } from "./reexports";

type Member = FunctionModel | FieldModel;

/** Prose can still quote a tag, in backticks. */
const TAG_WITH_POINTCUT = /(?<![^\s*])@(\w+)\(\s*(?:\w+\s*=\s*)?["']/g;
const UNREACHABLE_NAME = /^[#[]|^constructor$/;

/** A misspelt `@Before` would otherwise be an advice that never runs. */
function refuseMisspelt(model: ModuleModel, { name, args, nodes, line }: AnnotationModel): void {
  const hint = typeof args[0] === "string" && !nodes ? didYouMean(name, MEMBER_TAGS, 2) : "";
  if (hint) refuse(model, line, `@${name} is not an advice.${hint}`);
}

function refuseWrongMember(
  model: ModuleModel,
  member: Member,
  { name, line }: AnnotationModel,
): void {
  const isField = !("role" in member);
  const isMethod = !isField && member.role !== "get" && member.role !== "set";
  if (METHOD_TAGS.has(name) ? !isMethod : !isField)
    refuse(model, line, `@${name} belongs on a ${isField ? "method" : "field"}. Move it to one.`);
  if (UNREACHABLE_NAME.test(member.name))
    refuse(
      model,
      line,
      `@${name} cannot be on ${member.name}, which Weft cannot reach. Use a member with a plain name.`,
    );
}

function messageIn(model: ModuleModel, member: Member, { name, line }: AnnotationModel): string {
  const message = "value" in member && member.value && constantOf(model, member.value);
  if (typeof message === "string") return message;
  return refuse(
    model,
    line,
    `the field under @${name} must hold its message as a constant string.`,
  );
}

function readMember(model: ModuleModel, member: Member): AspectMember[] {
  return member.annotations.flatMap((tag): AspectMember[] => {
    const kind = METHOD_TAGS.get(tag.name) ?? FIELD_TAGS.get(tag.name);
    if (!kind) {
      refuseMisspelt(model, tag);
      return [];
    }
    refuseWrongMember(model, member, tag);
    const message = kind === "error" || kind === "warning" ? messageIn(model, member, tag) : "";
    const isAsyncAround = kind === "around" && "role" in member && member.node.async === true;
    return [
      {
        kind,
        name: member.name,
        isStatic: member.isStatic,
        line: tag.line,
        ...readTag(model, tag),
        ...(message && { message }),
        ...(isAsyncAround && { isAsyncAround }),
      },
    ];
  });
}

function readAspect(model: ModuleModel, type: TypeModel): AspectDeclaration[] {
  const { name, line, methods } = type;
  const holdsMethod = (field: FieldModel): boolean =>
    methods.some((method) => method.name === field.name && method.line === field.line);
  const members = [...methods, ...type.fields.filter((field) => !holdsMethod(field))]
    .flatMap((member) => readMember(model, member))
    .sort((a, b) => a.line - b.line);
  const isAspect = type.annotations.some((tag) => tag.name === "Aspect");
  if (isAspect && type.form !== "class")
    refuse(
      model,
      line,
      `@Aspect belongs on a class, and ${name} is not one. Use a class, or advise().`,
    );
  if (!isAspect && members.length > 0)
    refuse(
      model,
      line,
      `${name} has advice but is not marked as an aspect. Put /** @Aspect */ above the class.`,
    );
  return isAspect ? [{ name, line, members }] : [];
}

function tagsInDocblocks({ ast }: ModuleModel): { name: string; line: number }[] {
  return (ast.comments ?? [])
    .filter(({ type, value }) => type === "CommentBlock" && value[0] === "*")
    .flatMap(({ value, loc }) =>
      [...value.matchAll(TAG_WITH_POINTCUT)].map(({ 1: name = "", index }) => {
        const linesAbove = value.slice(0, index).split(/\r\n?|\n/).length - 1;
        return { name, line: (loc?.start.line ?? 1) + linesAbove };
      }),
    );
}

/** An advice tag that no class member took, such as one above a plain function. */
function refuseStrayTags(model: ModuleModel, aspects: readonly AspectDeclaration[]): void {
  const taken = new Set(aspects.flatMap(({ members }) => members.map(({ line }) => line)));
  const onOthers = [...model.functions.filter((fn) => !fn.owner), ...model.types]
    .flatMap(({ annotations }) => annotations)
    .filter(({ args }) => args.length > 0);
  const stray = [...tagsInDocblocks(model), ...onOthers].find(
    ({ name, line }) => MEMBER_TAGS.includes(name) && !taken.has(line),
  );
  if (stray)
    refuse(
      model,
      stray.line,
      `@${stray.name} works only at the start of a line, directly above a member of an ` +
        "@Aspect class. " +
        "Move it there, or use advise().",
    );
}

export function readAspectFile(model: ModuleModel): AspectFile {
  const aspects = model.types.flatMap((type) => readAspect(model, type));
  refuseStrayTags(model, aspects);
  return { aspects, adviseCalls: readAdviseCalls(model), reexports: reexportsOf(model) };
}
