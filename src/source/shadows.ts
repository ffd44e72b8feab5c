/** Lists the places in a module where join points can happen. */
import { demandOf } from "../pointcut/demand";
import type { JoinPointKind, Shadow, TypeFacts } from "../pointcut/shadow";
import type { Pointcut } from "../pointcut/tree";
import {
  annotationFacts,
  FunctionFacts,
  memberFacts,
  referencesIn,
  unlessEmpty,
  type Facts,
} from "./function-facts";
import type { CallModel, FieldModel, FunctionModel, ModuleModel, TypeModel } from "./model";
import { inside } from "./read-module";
import { signaturesOf, type Reference } from "./signatures";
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

/** Completes the facts of a place with its module, and the classes around it. */
export type Locate = (
  kind: JoinPointKind,
  types: readonly TypeModel[],
  facts: Facts,
) => Pick<Site, "shadow" | "types">;

function parentNameOf({ superClass, form }: TypeModel): string | undefined {
  if (superClass) return pathOf(superClass)?.at(-1) ?? "";
  return form === "function" ? "" : undefined;
}

export function locatorIn(model: ModuleModel): Locate {
  const { module, file } = model.source;
  const location = { module, file, extension: extensionOf(file) };
  const known = new Map<TypeModel, TypeFacts>();
  const factsOf = (type: TypeModel): TypeFacts => {
    const facts = known.get(type) ?? {
      name: type.name,
      annotations: annotationFacts(type.annotations, model)?.flatMap(({ name, aliases = [] }) => [
        name,
        ...aliases,
      ]),
      implements: unlessEmpty(type.implements),
      parent: parentNameOf(type),
    };
    known.set(type, facts);
    return facts;
  };
  return (kind, types, facts) => ({
    types,
    shadow: { kind, location, ...facts, types: unlessEmpty(types.map(factsOf)) },
  });
}

function functionSites(
  model: ModuleModel,
  kinds: ReadonlySet<JoinPointKind>,
  locate: Locate,
  pointcuts: readonly Pointcut[] | undefined,
): Site[] {
  const demand = pointcuts ? demandOf(pointcuts) : "all";
  const wantsUnnamed = kinds.has("execution") && demand !== "none";
  const unnamed = wantsUnnamed ? model.unnamedFunctions(demand) : [];
  const facts = new FunctionFacts(model, demand === "all");
  const constructed = new Map<unknown, TypeModel>(model.types.map((type) => [type.node, type]));
  return model.functions.concat(unnamed).flatMap((fn): Site[] => {
    const kind = fn.role === "get" || fn.role === "set" ? fn.role : "execution";
    if (!kinds.has(kind)) return [];
    const types = inside(fn.owner ?? constructed.get(fn.node), fn.place.types);
    return [{ is: "function", model: fn, ...locate(kind, types, facts.of(fn)) }];
  });
}

function typeSites(
  model: ModuleModel,
  type: TypeModel,
  kinds: ReadonlySet<JoinPointKind>,
  locate: Locate,
): Site[] {
  if (type.isAmbient) return [];
  const types = inside(type, type.place.types);
  const { name, line } = type;
  const sites: Site[] = [];
  if (type.form === "class") {
    const annotations = annotationFacts(type.annotations, model);
    const facts = { name, className: name, line, annotations, isStatic: true };
    sites.push({ is: "class", model: type, ...locate("staticinitialization", types, facts) });
  }
  for (const kind of ["get", "set"] as const) {
    if (!kinds.has(kind)) continue;
    for (const field of type.fields) {
      const facts = { ...memberFacts(field, model), className: name };
      sites.push({ is: "field", model: field, ...locate(kind, types, facts) });
    }
  }
  return sites;
}

/**
 * Only the running program knows the constructor. These names serve reports and declared errors.
 */
function newFacts(call: CallModel, reference: Reference | undefined, module: string): Facts {
  const written = pathOf(calleeOf(call.node))?.at(-1) ?? "";
  const imported = (reference ? signaturesOf(reference, module) : [])
    .filter(({ name }) => name !== "default")
    .map(({ module, name }) => ({ module, name }));
  const [{ name, module: from } = { module, name: written }, ...aliases] = imported;
  return { name, className: name, from, aliases: unlessEmpty(aliases), line: call.line };
}

/** Whether the function is called through its own `call` or `apply`. */
function viaOf({ node }: CallModel, { path }: Reference): "call" | "apply" | undefined {
  const last = path.at(-1);
  if (last !== "call" && last !== "apply") return undefined;
  const isMethod = path.length > 1 && "callee" in node && isMember(node.callee);
  return isMethod && path.join(".") !== "Reflect.apply" ? last : undefined;
}

function callSites(model: ModuleModel, kinds: ReadonlySet<JoinPointKind>, locate: Locate): Site[] {
  if (!kinds.has("call") && !kinds.has("initialization")) return [];
  const { module } = model.source;
  const references = referencesIn(model);
  return model.calls.flatMap((call): Site[] => {
    const { node, line, place } = call;
    const reference = references.get(node);
    if (node.type === "NewExpression") {
      if (!kinds.has("initialization")) return [];
      const facts = newFacts(call, reference, module);
      return [{ is: "new", model: call, ...locate("initialization", place.types, facts) }];
    }
    if (!reference || !kinds.has("call") || place.insideWith) return [];
    const via = viaOf(call, reference);
    const path = via ? reference.path.slice(0, -1) : reference.path;
    const [main, ...aliases] = signaturesOf({ ...reference, path }, module);
    if (!main) return [];
    const { name, className, module: from } = main;
    const facts = { name, className, from, aliases: unlessEmpty(aliases), line };
    return [{ is: "call", model: call, via, ...locate("call", place.types, facts) }];
  });
}

/**
 * The module's sites of the given kinds, in no particular order. Classes are always among them.
 * Given `pointcuts`, it saves the work on unnamed functions that none of them could ask for.
 */
export function sitesOf(
  model: ModuleModel,
  kinds: ReadonlySet<JoinPointKind>,
  pointcuts?: readonly Pointcut[],
): Site[] {
  const locate = locatorIn(model);
  return [
    ...functionSites(model, kinds, locate, pointcuts),
    ...model.types.flatMap((type) => typeSites(model, type, kinds, locate)),
    ...callSites(model, kinds, locate),
  ];
}
