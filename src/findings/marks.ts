/** The tags that a pointcut selects by, with the declarations that carry them. */
import { matchesName } from "../pointcut/names";
import { targetsOf, type TagDesignator } from "../pointcut/targets";
import type { Pointcut } from "../pointcut/tree";
import { annotationFacts } from "../source/function-facts";
import type {
  AnnotationModel,
  FieldModel,
  FunctionModel,
  ModuleModel,
  TypeModel,
} from "../source/model";
import { selectorsOf, type Subject } from "./subject";

export type Declaration = FunctionModel | FieldModel | TypeModel;

/** One tag can mark several declarations, such as a field and the function that it holds. */
export interface Mark {
  readonly tag: AnnotationModel;
  /** Those of the plan that look for this tag. */
  readonly designators: readonly TagDesignator[];
  readonly declarations: Declaration[];
}

/** Whether some part of the pointcut asks for join points with this tag. */
export function selectsBy(pointcut: Pointcut, tag: string): boolean {
  return selectorsOf(pointcut).some(
    (node) =>
      (node.type === "@execution" || node.type === "@access" || node.type === "@within") &&
      matchesName(node.names, tag),
  );
}

/**
 * With the tags above the calls around a function, and each decorator under its other names too.
 */
function tagsOf(declaration: Declaration, model: ModuleModel): AnnotationModel[] {
  const above = "reach" in declaration ? (declaration.reach?.annotations ?? []) : [];
  return [...declaration.annotations, ...above].flatMap((tag) => {
    const aliases = annotationFacts([tag], model)?.[0]?.aliases ?? [];
    return [tag, ...aliases.map((name) => ({ ...tag, name }))];
  });
}

export function marksIn({ model, plan }: Subject): Mark[] {
  const { tags } = targetsOf(plan);
  const functions = [...model.functions, ...model.unnamedFunctions("labelled")];
  const fields = model.types.flatMap((type) => type.fields);
  const marks = new Map<string, Mark>();
  for (const declaration of [...functions, ...fields, ...model.types]) {
    for (const tag of tagsOf(declaration, model)) {
      const designators = tags.filter(({ names }) => matchesName(names, tag.name));
      if (designators.length === 0) continue;
      const key = `${tag.line} ${tag.name}`;
      const mark = marks.get(key) ?? { tag, designators, declarations: [] };
      mark.declarations.push(declaration);
      marks.set(key, mark);
    }
  }
  return [...marks.values()];
}
