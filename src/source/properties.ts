/** Finds a property of a module's exports, an object literal, a class, a namespace or an enum. */
import type * as t from "@babel/types";
import { bindingsOf } from "./bindings";
import type { Origin, Origins } from "./origins";
import {
  isClass,
  isField,
  isIdentifier,
  keyName,
  memberKeyName,
  pathOf,
  targetsOf,
} from "./syntax";
import { writtenValues } from "./variable-origins";

function firstOf<T>(
  items: readonly T[],
  find: (item: T) => Origin | undefined,
): Origin | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}

/** What a module assigns to `module.exports`, or exports with TypeScript's `export =`. */
export function assignedExports(origins: Origins, exports: Origin): Origin | undefined {
  const statement = exports.module.ast.program.body.find(
    (node) => node.type === "TSExportAssignment",
  );
  if (statement) return origins.trace(statement.expression, exports);
  const writes = bindingsOf(exports.module)
    .writesToProperty("exports")
    .filter(({ object }) => isIdentifier(object, "module"))
    .map(({ write }) => write);
  // esbuild ends with `0 && (module.exports = { ... })`, which never runs.
  const run = writes.filter(
    (write) => bindingsOf(exports.module).parentOf(write)?.type !== "LogicalExpression",
  );
  return origins.agreed(writtenValues(origins, run, exports));
}

function exportedBy(
  origins: Origins,
  statement: t.Statement,
  key: string,
  context: Origin,
): Origin | undefined {
  if (statement.type === "ExportDefaultDeclaration")
    return key === "default" ? origins.trace(statement.declaration, context) : undefined;
  if (statement.type !== "ExportNamedDeclaration") return undefined;
  const { declaration, specifiers, source } = statement;
  const declared =
    declaration?.type === "VariableDeclaration"
      ? declaration.declarations.flatMap(({ id }) => targetsOf(id))
      : [declaration && "id" in declaration ? declaration.id : undefined];
  if (declared.some((id) => isIdentifier(id, key)))
    return origins.variable(key, statement, context);
  const specifier = specifiers.find(({ exported }) => keyName(exported) === key);
  if (!specifier) return undefined;
  const local = specifier.type === "ExportSpecifier" ? keyName(specifier.local) : undefined;
  if (!source) return origins.variable(local ?? key, statement, context);
  const exports = origins.imported(source.value, context);
  return local === undefined ? exports : origins.property(exports, local);
}

function ofModule(origins: Origins, exports: Origin, key: string): Origin | undefined {
  const { body } = exports.node as t.Program;
  const within = (object: Origin | undefined): Origin | undefined =>
    object && propertyOf(origins, object, key);
  const own = firstOf(body, (statement) => exportedBy(origins, statement, key, exports));
  if (own) return own;
  const whole = assignedExports(origins, exports);
  if (key === "default") return within(whole) ?? whole;
  return (
    within(whole) ??
    firstOf(body, (statement) =>
      statement.type === "ExportAllDeclaration"
        ? within(origins.imported(statement.source.value, exports))
        : undefined,
    )
  );
}

function ofObject(origins: Origins, object: Origin, key: string): Origin | undefined {
  for (const part of (object.node as t.ObjectExpression).properties.toReversed()) {
    if (part.type === "SpreadElement") {
      const spread = origins.trace(part.argument, object);
      const found = spread && propertyOf(origins, spread, key);
      if (found) return found;
    } else if (memberKeyName(part) === key) {
      if (part.type === "ObjectProperty") return origins.trace(part.value, object);
      return part.kind === "get"
        ? origins.returned({ ...object, node: part })
        : { ...object, node: part };
    }
  }
  return undefined;
}

/** In a class, namespace or enum, which TypeScript merges with others of its name. */
function ofDeclaration(origins: Origins, owner: Origin, key: string): Origin | undefined {
  const name = "id" in owner.node && owner.node.id ? keyName(owner.node.id) : undefined;
  const merged =
    name === undefined ? [] : bindingsOf(owner.module).declarationsOf(name, owner.node);
  return firstOf([...new Set([owner.node, ...merged])], (node) => {
    if (node.type === "TSEnumDeclaration")
      return firstOf(node.members, (member) =>
        keyName(member.id) === key ? { ...owner, node: member } : undefined,
      );
    if (node.type === "TSModuleDeclaration") {
      const { body } = node;
      if (body?.type === "TSModuleDeclaration")
        return keyName(body.id) === key ? { ...owner, node: body } : undefined;
      return firstOf(body?.body ?? [], (statement) => exportedBy(origins, statement, key, owner));
    }
    if (!isClass(node)) return undefined;
    const member = node.body.body.findLast(
      (candidate) => "key" in candidate && candidate.static && memberKeyName(candidate) === key,
    );
    if (member && isField(member))
      return member.value ? origins.trace(member.value, owner) : undefined;
    if (member)
      return "kind" in member && member.kind === "get"
        ? origins.returned({ ...owner, node: member })
        : { ...owner, node: member };
    const parent = node.superClass && origins.of(node.superClass, owner);
    return parent ? propertyOf(origins, parent, key) : undefined;
  });
}

/** Through `Object.defineProperty`, `Object.assign`, or the helpers with which compilers export. */
function definedByCall(
  origins: Origins,
  object: Origin,
  key: string,
  { callee, arguments: args }: t.CallExpression,
): Origin | undefined {
  const [first, second, third] = args;
  const name = pathOf(callee)?.at(-1);
  const isTarget = (node: t.Node | undefined): boolean =>
    node !== undefined && origins.trace(node, object)?.node === object.node;
  const from = (node: t.Node | undefined, property: string): Origin | undefined => {
    const source = node && origins.trace(node, object);
    return source && propertyOf(origins, source, property);
  };
  switch (name) {
    case "defineProperty":
      return second && keyName(second, true) === key && isTarget(first)
        ? (from(third, "value") ?? origins.returned(from(third, "get")))
        : undefined;
    case "assign":
      return isTarget(first)
        ? firstOf(args.slice(1).reverse(), (source) => from(source, key))
        : undefined;
    case "__exportStar":
      return key !== "default" && isTarget(second) ? from(first, key) : undefined;
    case "__export":
      return isTarget(first) ? origins.returned(from(second, key)) : undefined;
    default:
      return undefined;
  }
}

function declaredOn(origins: Origins, object: Origin, key: string): Origin | undefined {
  if (object.node.type === "Program") return ofModule(origins, object, key);
  if (object.node.type === "ObjectExpression") return ofObject(origins, object, key);
  return ofDeclaration(origins, object, key);
}

export function propertyOf(origins: Origins, object: Origin, key: string): Origin | undefined {
  return origins.once(object.node, `.${key}`, () => {
    const { type } = object.node;
    const declared = declaredOn(origins, object, key);
    const writes = bindingsOf(object.module)
      .writesToProperty(key)
      .filter((write) => origins.trace(write.object, object)?.node === object.node);
    const assigned = writtenValues(
      origins,
      writes.map(({ write }) => write),
      object,
    );
    // The default export of a CommonJS module is the whole of it only if it has no other.
    if (assigned.length > 0)
      return origins.agreed(declared && type !== "Program" ? [declared, ...assigned] : assigned);
    return (
      firstOf(bindingsOf(object.module).calls, (call) =>
        definedByCall(origins, object, key, call),
      ) ?? declared
    );
  });
}
