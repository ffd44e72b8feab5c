/** Lists the places in a module where join points can happen. */
import type { JoinPointKind, Shadow, Signature, TypeFacts } from "../pointcut/shadow";
import type {
  CallModel,
  FieldModel,
  FunctionModel,
  MemberModel,
  ModuleModel,
  TypeModel,
} from "./model";
import { inside } from "./read-module";
import type { Reference } from "./references";
import { extensionOf } from "./source-file";
import { calleeOf, isMember, pathOf } from "./syntax";

/** A shadow with the declaration behind it. `types` stands for `shadow.types`. */
export type Site = { readonly shadow: Shadow; readonly types: readonly TypeModel[] } & (
  | { readonly is: "function"; readonly model: FunctionModel }
  | { readonly is: "field"; readonly model: FieldModel }
  | { readonly is: "class"; readonly model: TypeModel }
  | { readonly is: "call"; readonly model: CallModel; readonly via?: "call" | "apply" }
  | { readonly is: "new"; readonly model: CallModel }
);

/** Empty lists and false are left out, because shadows are written into woven code. */
const unlessEmpty = <T>(list: readonly T[]): readonly T[] | undefined =>
  list.length > 0 ? list : undefined;

function factsOf({
  name,
  annotations,
  implements: interfaces,
  form,
  superClass,
}: TypeModel): TypeFacts {
  return {
    name,
    annotations: unlessEmpty(annotations.map((annotation) => annotation.name)),
    implements: unlessEmpty(interfaces),
    parent: superClass ? (pathOf(superClass)?.at(-1) ?? "") : form === "function" ? "" : undefined,
  };
}

function memberFacts({
  name,
  line,
  visibility,
  isStatic,
  isFinal,
  annotations,
}: MemberModel): Omit<Shadow, "kind" | "location"> {
  return {
    name,
    line,
    visibility: visibility === "public" ? undefined : visibility,
    isStatic: isStatic || undefined,
    isFinal: isFinal || undefined,
    annotations: unlessEmpty(annotations.map(({ name, args }) => ({ name, args }))),
  };
}

/** Every way that a pointcut may spell the callee, the usual one first. */
function signaturesOf({ specifier, path, local }: Reference, importer: string): Signature[] {
  const spell = (parts: readonly string[], module?: string): Signature[] => [
    { module, className: parts.slice(0, -1).join(".") || undefined, name: parts.at(-1)! },
    ...(parts.length > 2 ? [{ module, className: parts.at(-2), name: parts.at(-1)! }] : []),
  ];
  const exactly = (parts: readonly string[], module?: string): Signature[] =>
    spell(parts, module).map((signature) => ({ ...signature, exact: true }));
  if (specifier === undefined) return spell(path);
  const { moduleNamesOf } = require("./references") as typeof import("./references");
  const parts = path[0] === "default" ? path.slice(1) : path;
  return moduleNamesOf(specifier, importer).flatMap((module) => [
    ...spell(parts.length > 0 ? parts : ["default"], module),
    ...(local === undefined ? [] : exactly([local, ...parts], module)),
    ...(parts[0] === "promises" && parts.length > 1 && module.startsWith("node:")
      ? spell(parts.slice(1), `${module}/promises`)
      : []),
    // These two modules are also globals.
    ...(module === "node:process" || module === "node:console"
      ? exactly([module.slice("node:".length), ...parts])
      : []),
  ]);
}

/** The module's sites of the given kinds, in no particular order. Classes are always among them. */
export function sitesOf(model: ModuleModel, kinds: ReadonlySet<JoinPointKind>): Site[] {
  const { module, file } = model.source;
  const location = { module, file, extension: extensionOf(file) };
  const facts = new Map(model.types.map((type) => [type, factsOf(type)]));
  const shadow = (
    kind: JoinPointKind,
    types: readonly TypeModel[],
    rest: Omit<Shadow, "kind" | "location">,
  ): Pick<Site, "shadow" | "types"> => ({
    types,
    shadow: { kind, location, ...rest, types: unlessEmpty(types.map((type) => facts.get(type)!)) },
  });
  const sites: Site[] = [];

  const constructed = new Map<unknown, TypeModel>(model.types.map((type) => [type.node, type]));
  for (const fn of model.functions) {
    const kind = fn.role === "get" || fn.role === "set" ? fn.role : "execution";
    if (!kinds.has(kind)) continue;
    sites.push({
      is: "function",
      model: fn,
      ...shadow(kind, inside(fn.owner ?? constructed.get(fn.node), fn.place.types), {
        ...memberFacts(fn),
        className: fn.owner?.name,
        aliases: unlessEmpty(fn.aliases),
        isAsync: fn.node.async || undefined,
        isGenerator: fn.node.generator || undefined,
        parameters: unlessEmpty(fn.parameters.map(({ name }) => name)),
        hasRest: fn.parameters.at(-1)?.isRest || undefined,
        returns: fn.returns,
      }),
    });
  }

  for (const type of model.types) {
    const types = inside(type, type.place.types);
    const { name, line } = type;
    if (type.form === "class") {
      const annotations = unlessEmpty(type.annotations.map(({ name, args }) => ({ name, args })));
      sites.push({
        is: "class",
        model: type,
        ...shadow("staticinitialization", types, {
          name,
          className: name,
          line,
          annotations,
          isStatic: true,
        }),
      });
    }
    for (const kind of (["get", "set"] as const).filter((access) => kinds.has(access))) {
      for (const field of type.fields)
        sites.push({
          is: "field",
          model: field,
          ...shadow(kind, types, { ...memberFacts(field), className: name }),
        });
    }
  }

  if (!kinds.has("call") && !kinds.has("initialization")) return sites;
  const references = (require("./references") as typeof import("./references")).referencesOf(model);
  for (const call of model.calls) {
    const { node, line, place } = call;
    const reference = references.get(node);
    if (node.type === "NewExpression") {
      if (!kinds.has("initialization")) continue;
      // Only the running program knows the constructor. These names serve reports and declared
      // errors.
      const written = pathOf(calleeOf(node))?.at(-1) ?? "";
      const imported = reference
        ? signaturesOf(reference, module).filter(({ name }) => name !== "default")
        : [];
      const [main = { module, name: written }, ...aliases] = imported.map(({ module, name }) => ({
        module,
        name,
      }));
      sites.push({
        is: "new",
        model: call,
        ...shadow("initialization", place.types, {
          name: main.name,
          className: main.name,
          from: main.module,
          aliases: unlessEmpty(aliases),
          line,
        }),
      });
    } else if (reference && kinds.has("call") && !place.insideWith) {
      const last = reference.path.at(-1);
      const isMethodOfFunction =
        reference.path.length > 1 &&
        node.type !== "TaggedTemplateExpression" &&
        isMember(node.callee);
      const via =
        isMethodOfFunction &&
        (last === "call" || last === "apply") &&
        reference.path.join(".") !== "Reflect.apply"
          ? last
          : undefined;
      const [main, ...aliases] = signaturesOf(
        via ? { ...reference, path: reference.path.slice(0, -1) } : reference,
        module,
      );
      sites.push({
        is: "call",
        model: call,
        via,
        ...shadow("call", place.types, {
          name: main!.name,
          className: main!.className,
          from: main!.module,
          aliases: unlessEmpty(aliases),
          line,
        }),
      });
    }
  }
  return sites;
}
