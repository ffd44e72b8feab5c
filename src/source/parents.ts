/** Finds the class that a class extends, in whichever file, without running any. */
import type * as t from "@babel/types";
import { bindingsOf } from "./bindings";
import { locateLoaded, type Locator } from "./locator";
import type { ModuleModel, TypeModel } from "./model";
import { Origins, type Context, type Origin } from "./origins";
import { isMember, keyName, pathOf, unwrap } from "./syntax";

export interface LocatedType {
  /**
   * For the class that a mixin declares, a copy that remembers what the mixin was applied to. Its
   * `node` is the same.
   */
  readonly type: TypeModel;
  readonly module: ModuleModel;
  readonly path: string;
}

const applications = new WeakMap<TypeModel, Context["given"]>();

/** `Base` in `Base.prototype`. */
function prototypeOwner(expression: t.Node | undefined): t.Node | undefined {
  const node = expression && unwrap(expression);
  return node && isMember(node) && keyName(node.property, node.computed) === "prototype"
    ? node.object
    : undefined;
}

type Link = readonly (t.Node | undefined)[];

/** `inherits(Child, Base)` and `Object.setPrototypeOf(Child.prototype, Base.prototype)`. */
function linksByCall(call: t.CallExpression): Link[] {
  const callee = unwrap(call.callee);
  const name = isMember(callee) ? keyName(callee.property, callee.computed) : keyName(callee);
  if (/^(?:_?inherits(?:Loose)?|__extends)$/.test(name ?? "")) return [call.arguments];
  return name === "setPrototypeOf" ? [call.arguments.map(prototypeOwner)] : [];
}

/** `Base` in `new Base()` and in `Object.create(Base.prototype)`. */
function classOfPrototype(value: t.Node): t.Node | undefined {
  if (value.type === "NewExpression") return value.callee;
  const isCreate =
    value.type === "CallExpression" && pathOf(value.callee)?.join(".") === "Object.create";
  return isCreate ? prototypeOwner(value.arguments[0]) : undefined;
}

const knownLinks = new WeakMap<ModuleModel, Link[]>();

/** Each child and parent that a module links in one of the ways that came before `extends`. */
function prototypeLinks(module: ModuleModel): Link[] {
  const assigned = (key: string): [t.Node, t.Node][] =>
    bindingsOf(module)
      .writesToProperty(key)
      .flatMap(({ object, write }) => ("right" in write ? [[object, write.right]] : []));
  const links = knownLinks.get(module) ?? [
    ...bindingsOf(module).calls.flatMap(linksByCall),
    ...assigned("__proto__").map((link) => link.map(prototypeOwner)),
    ...assigned("prototype").map(([child, value]) => [child, classOfPrototype(value)]),
  ];
  knownLinks.set(module, links);
  return links;
}

const classesByNode = new WeakMap<ModuleModel, Map<t.Node | undefined, TypeModel>>();

function classDeclaredBy({ module, node }: Origin): TypeModel | undefined {
  let classes = classesByNode.get(module);
  if (!classes) {
    const types = module.types.filter(({ form }) => form !== "object");
    classesByNode.set(module, (classes = new Map(types.map((type) => [type.node, type]))));
  }
  return classes.get(node);
}

function typeAt(origin: Origin | undefined): LocatedType | undefined {
  const type = origin && classDeclaredBy(origin);
  if (!origin || !type) return undefined;
  const found = origin.given?.size ? { ...type } : type;
  applications.set(found, origin.given);
  return { type: found, module: origin.module, path: origin.path };
}

/** A mixin that cannot be read is passed over, for the class that it is applied to. */
function extended(origins: Origins, expression: t.Node, context: Context): LocatedType | undefined {
  const node = unwrap(expression);
  const found = typeAt(origins.of(node, context));
  if (found) return found;
  if (node.type === "CallExpression")
    return node.arguments.map((argument) => extended(origins, argument, context)).find(Boolean);
  const [variable] =
    node.type === "Identifier" ? bindingsOf(context.module).declarationsOf(node.name, node) : [];
  const call =
    variable?.type === "VariableDeclarator" && variable.init?.type === "CallExpression"
      ? variable.init
      : undefined;
  return call && origins.once(call, "extended", () => extended(origins, call, context));
}

function step(origins: Origins, { type, module, path }: LocatedType): LocatedType | undefined {
  const context = { path, module, given: applications.get(type) };
  if (type.superClass) return extended(origins, type.superClass, context);
  if (!type.node) return undefined;
  const [, parent] =
    prototypeLinks(module).findLast(
      ([child, parent]) => child && parent && origins.of(child, context)?.node === type.node,
    ) ?? [];
  return parent && extended(origins, parent, context);
}

/**
 * A mixin's class can be among the ancestors several times, with other arguments each time. Only a
 * cycle brings it back this often.
 */
const MAX_APPLICATIONS = 200;

/** The types whose ancestors are known to come to an end. */
const finite = new WeakSet<TypeModel>();

function leadsToCycle(origins: Origins, start: LocatedType): boolean {
  const passed = new Set<TypeModel>();
  const visits = new Map<t.Node | undefined, number>();
  try {
    let ancestor: LocatedType | undefined = start;
    for (; ancestor && !finite.has(ancestor.type); ancestor = step(origins, ancestor)) {
      const { type } = ancestor;
      const count = visits.get(type.node) ?? 0;
      if (passed.has(type) || count >= MAX_APPLICATIONS) return true;
      passed.add(type);
      visits.set(type.node, count + 1);
    }
  } catch {
    // A file further up that cannot be read is reported to whoever asks for the class in it.
    return false;
  }
  for (const type of passed) finite.add(type);
  return false;
}

/**
 * Undefined when there is none, it is built in, or only running the code would tell. Repeating it
 * always comes to an end.
 */
export function parentOf(
  type: TypeModel,
  module: ModuleModel,
  path: string,
  read: (path: string) => ModuleModel,
  locator: Locator = locateLoaded,
): LocatedType | undefined {
  const origins = new Origins(read, locator, { path, module });
  const parent = step(origins, { type, module, path });
  return parent && !leadsToCycle(origins, parent) ? parent : undefined;
}
