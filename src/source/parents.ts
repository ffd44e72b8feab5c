/** Finds the class that a class extends, in whichever file, without running any. */
import type * as t from "@babel/types";
import { bindingsOf } from "./bindings";
import { locate } from "./locate";
import type { ModuleModel, TypeModel } from "./model";
import { Origins, type Context, type Locator, type Origin } from "./origins";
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

/** Each child and parent that a module links in one of the ways that came before `extends`. */
function prototypeLinks(module: ModuleModel): (t.Node | undefined)[][] {
  const bindings = bindingsOf(module);
  const assigned = (key: string): [t.Node, t.Node][] =>
    bindings
      .writesToProperty(key)
      .flatMap(({ object, write }) =>
        write.type === "AssignmentExpression" ? [[object, write.right] as [t.Node, t.Node]] : [],
      );
  return [
    ...module.calls.flatMap(({ node }) => {
      if (node.type !== "CallExpression") return [];
      const callee = unwrap(node.callee);
      const name =
        (isMember(callee) ? keyName(callee.property, callee.computed) : keyName(callee)) ?? "";
      return /^(?:_?inherits(?:Loose)?|__extends)$/.test(name)
        ? [node.arguments]
        : name === "setPrototypeOf"
          ? [node.arguments.map(prototypeOwner)]
          : [];
    }),
    ...assigned("__proto__").map((link) => link.map(prototypeOwner)),
    ...assigned("prototype").map(([child, value]) => {
      const isCreate =
        value.type === "CallExpression" && pathOf(value.callee)?.join(".") === "Object.create";
      return [
        child,
        isCreate
          ? prototypeOwner(value.arguments[0])
          : value.type === "NewExpression"
            ? value.callee
            : undefined,
      ];
    }),
  ];
}

function typeAt(origin: Origin | undefined): LocatedType | undefined {
  const type = origin?.module.types.find(
    ({ node, form }) => node === origin.node && form !== "object",
  );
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
  const link =
    type.node &&
    prototypeLinks(module).findLast(
      ([child, parent]) => child && parent && origins.of(child, context)?.node === type.node,
    );
  return link && extended(origins, link[1]!, context);
}

/** Longer than any real chain, so only a cycle reaches it. */
const MAX_ANCESTORS = 200;

function leadsToCycle(origins: Origins, start: LocatedType): boolean {
  let ancestor: LocatedType | undefined = start;
  try {
    for (let count = 0; ancestor && count < MAX_ANCESTORS; count++)
      ancestor = step(origins, ancestor);
  } catch {
    // A file further up that cannot be read is reported to whoever asks for the class in it.
    return false;
  }
  return ancestor !== undefined;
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
  locator: Locator = locate,
): LocatedType | undefined {
  const origins = new Origins(read, locator, { path, module });
  const parent = step(origins, { type, module, path });
  return parent && !leadsToCycle(origins, parent) ? parent : undefined;
}
