/**
 * Gives the classes and functions of a compiler's output what compiling dropped, from the source:
 * tags, `private`, `implements` and return types.
 */
import { decode } from "@jridgewell/sourcemap-codec";
import type * as t from "@babel/types";
import { WeftError } from "../errors";
import type {
  AnnotationModel,
  FieldModel,
  FunctionModel,
  MemberModel,
  ModuleModel,
  TypeModel,
} from "./model";
import type { CompiledFrom, SourceFile } from "./source-file";

type Declared = TypeModel | FunctionModel;
export type Read = (source: SourceFile) => ModuleModel;

/** The models of the sources, in the map's order. One that cannot be read has none. */
export function readSources({ sources }: CompiledFrom, read: Read): (ModuleModel | undefined)[] {
  return sources.map(({ name, text }) => {
    try {
      return text === undefined
        ? undefined
        : read({ text, file: name, module: name, format: "auto" });
    } catch (error) {
      // The source may be in the middle of an edit, which is no reason to stop its old output.
      if (error instanceof WeftError) return undefined;
      throw error;
    }
  });
}

function keyOf(declared: Declared): string {
  if ("form" in declared) return declared.name;
  return [declared.owner?.name, declared.isStatic, declared.role, declared.name].join(" ");
}

/** The node on whose line the model says that it is. */
function anchorOf({ node }: Declared): t.Node | undefined {
  if (node && "key" in node) return node.key;
  return (node && "id" in node && node.id) || node;
}

/** Pairs by name where that is unique, and else by the map, since a compiler may change names. */
class Pairing {
  private segments: ReturnType<typeof decode> | undefined;

  constructor(
    private readonly mappings: string,
    private readonly sources: readonly (ModuleModel | undefined)[],
  ) {}

  /** The source and line that a node was written on. */
  private originOf(node: t.Node | undefined): { source?: ModuleModel; line: number } | undefined {
    const start = node?.loc?.start;
    if (!start) return undefined;
    this.segments ??= decode(this.mappings);
    const segment = this.segments[start.line - 1]?.findLast(([column]) => column <= start.column);
    if (!segment || segment.length === 1) return undefined;
    return { source: this.sources[segment[1]], line: segment[2] + 1 };
  }

  /** `listOf` gives the candidates in one source. */
  pair<T extends Declared>(compiled: readonly T[], listOf: (source: ModuleModel) => T[]): [T, T][] {
    const lists = new Map(this.sources.map((source) => [source, source ? listOf(source) : []]));
    const written = groupByKey([...lists.values()].flat());
    const emitted = groupByKey(compiled);

    return compiled.flatMap((item): [T, T][] => {
      const key = keyOf(item);
      const [only, ...others] = written.get(key) ?? [];
      const isUnique = others.length === 0 && emitted.get(key)?.length === 1;
      if (only && isUnique && this.sources.length === 1) return [[item, only]];

      const origin = this.originOf(anchorOf(item));
      const onLine = (lists.get(origin?.source) ?? []).filter(({ line }) => line === origin?.line);
      const namesakes = onLine.filter(({ name }) => name === item.name);
      // Failing a namesake, only one that the output does not have under its own name will do.
      const renamed = onLine.filter((candidate) => !emitted.has(keyOf(candidate)));
      const found =
        namesakes.find((candidate) => keyOf(candidate) === key) ??
        namesakes[0] ??
        (isUnique ? only : undefined) ??
        (renamed.length === 1 ? renamed[0] : undefined);
      return found ? [[item, found]] : [];
    });
  }
}

function groupByKey<T extends Declared>(list: readonly T[]): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of list) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

function addAnnotations(
  to: { annotations: AnnotationModel[]; line: number },
  from: readonly AnnotationModel[],
): void {
  const kept = to.annotations.map(({ name }) => name);
  for (const annotation of from) {
    const index = kept.indexOf(annotation.name);
    if (index >= 0) kept.splice(index, 1);
    // Its line and nodes are those of another file.
    else to.annotations.push({ ...annotation, line: to.line, nodes: undefined });
  }
}

function restoreMember(
  member: MemberModel,
  { annotations, visibility, isFinal }: MemberModel,
): void {
  addAnnotations(member, annotations);
  Object.assign(member, { visibility, isFinal });
}

function restoreFunction(fn: FunctionModel, written: FunctionModel): void {
  restoreMember(fn, written);
  Object.assign(fn, { returns: written.returns ?? fn.returns });
  if (fn.reach && written.reach) {
    const above = { annotations: [...fn.reach.annotations], line: fn.line };
    addAnnotations(above, written.reach.annotations);
    fn.reach = { ...fn.reach, annotations: above.annotations };
  }
}

function restoreField(type: TypeModel, written: FieldModel): void {
  const { name, isStatic } = written;
  let field = type.fields.find((other) => other.name === name && other.isStatic === isStatic);
  // Where fields are assigned, one with no initialiser leaves nothing in the output.
  if (!field && written.annotations.length > 0 && !written.isAccessor && !name.startsWith("#")) {
    field = { ...written, owner: type, line: type.line, value: undefined, annotations: [] };
    type.fields.push(field);
  }
  if (!field) return;
  restoreMember(field, written);
  Object.assign(field, { type: written.type });
}

function restoreType(type: TypeModel, written: TypeModel): void {
  addAnnotations(type, written.annotations);
  const { isAbstract, writtenInterfaces } = written;
  const interfaces = [...new Set([...type.implements, ...written.implements])];
  Object.assign(type, { isAbstract, writtenInterfaces, implements: interfaces });
  for (const field of written.fields) restoreField(type, field);
}

export function restoreFromSources(
  model: ModuleModel,
  mappings: string,
  sources: readonly (ModuleModel | undefined)[],
): void {
  const pairing = new Pairing(mappings, sources);
  for (const pair of pairing.pair(model.types, (source) => source.types)) restoreType(...pair);
  for (const pair of pairing.pair(model.functions, (source) => source.functions)) {
    restoreFunction(...pair);
  }

  const { unnamedFunctions } = model;
  const labelledIn = (source: ModuleModel) => source.unnamedFunctions("labelled");
  model.unnamedFunctions = (which) => {
    const all = unnamedFunctions("all");
    const labelled = new Set(unnamedFunctions("labelled"));
    for (const [fn, written] of pairing.pair(all, labelledIn)) {
      restoreFunction(fn, written);
      if (fn.annotations.length > 0) labelled.add(fn);
    }
    return which === "labelled" ? all.filter((fn) => labelled.has(fn)) : all;
  };
}
