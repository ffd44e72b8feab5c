/**
 * Traces an expression back, through aliases and destructuring, to the import or global that it
 * comes from.
 */
import traverse, { type Binding, type NodePath, type Scope } from "@babel/traverse";
import type * as t from "@babel/types";
import type { ModuleModel } from "./model";
import {
  calleeOf,
  isClass,
  isIdentifier,
  isMember,
  keyName,
  memberKeyName,
  pathOf,
  unwrap,
} from "./syntax";

export interface Reference {
  /** The import specifier as written. Globals have none. */
  readonly specifier?: string;
  /** The properties that lead from the module or the global object to the value. */
  readonly path: readonly string[];
  /** The variable that the whole module, or its default export, was bound to. */
  readonly local?: string;
}

/** The helpers that TypeScript, Babel and esbuild put around `require`. */
const INTEROP = /^(?:__importDefault|__importStar|__toESM|_interopRequire(?:Default|Wildcard))$/;

function descend(reference: Reference | undefined, key: string | undefined): Reference | undefined {
  if (!reference || key === undefined) return undefined;
  const atGlobalObject =
    reference.specifier === undefined && /^global(?:This)?$/.test(reference.path.join("."));
  return { ...reference, path: atGlobalObject ? [key] : [...reference.path, key] };
}

/** Follows `pattern` down to the variable `name`. */
function destructure(
  pattern: t.Node,
  name: string,
  reference: Reference | undefined,
): Reference | undefined {
  if (pattern.type === "Identifier") return pattern.name === name ? reference : undefined;
  if (pattern.type === "AssignmentPattern") return destructure(pattern.left, name, reference);
  if (pattern.type !== "ObjectPattern") return undefined;
  return pattern.properties
    .map((property) =>
      property.type === "ObjectProperty"
        ? destructure(property.value, name, descend(reference, memberKeyName(property)))
        : undefined,
    )
    .find(Boolean);
}

function importedBy(node: t.Node): Reference | undefined {
  const specifier =
    node.type === "CallExpression" && node.callee.type === "Import"
      ? keyName(node.arguments[0]!, true)
      : undefined;
  return specifier === undefined ? undefined : { specifier, path: [] };
}

/** The parameter in `import("fs").then((fs) => ...)`. */
function traceParameter({ path, identifier: { name } }: Binding): Reference | undefined {
  const call = path.parentPath?.parent;
  if (
    path.key !== 0 ||
    call?.type !== "CallExpression" ||
    call.arguments[0] !== path.parent ||
    !isMember(call.callee)
  )
    return undefined;
  return keyName(call.callee.property, call.callee.computed) === "then"
    ? destructure(path.node, name, importedBy(call.callee.object))
    : undefined;
}

/** What `name = name || value` assigns. */
function lazyValue(value: t.Node, name: string): t.Node {
  return value.type === "LogicalExpression" &&
    value.operator !== "&&" &&
    isIdentifier(value.left, name)
    ? value.right
    : value;
}

function traceBinding(binding: Binding, seen: readonly Binding[]): Reference | undefined {
  const { node, parent } = binding.path;
  const { name } = binding.identifier;
  if (parent.type === "ImportDeclaration") {
    const imported =
      node.type === "ImportSpecifier"
        ? keyName(node.imported)!
        : node.type === "ImportDefaultSpecifier"
          ? "default"
          : undefined;
    return {
      specifier: parent.source.value,
      path: imported === undefined ? [] : [imported],
      local: imported === undefined || imported === "default" ? name : undefined,
    };
  }
  if (
    node.type === "TSImportEqualsDeclaration" &&
    node.moduleReference.type === "TSExternalModuleReference"
  ) {
    return { specifier: node.moduleReference.expression.value, path: [], local: name };
  }
  if (seen.includes(binding)) return undefined;
  if (binding.kind === "param") return binding.constant ? traceParameter(binding) : undefined;
  if (node.type !== "VariableDeclarator") return undefined;

  // An alias is a variable that gets one value: where it is declared, or in a single later
  // assignment.
  const startsEmpty =
    !node.init || node.init.type === "NullLiteral" || isIdentifier(node.init, "undefined");
  const writes = [
    ...(startsEmpty ? [] : [binding.path]),
    ...binding.constantViolations.filter((path) => path !== binding.path),
  ];
  const write = writes.length === 1 ? writes[0]! : undefined;
  const [target, value] =
    write?.node.type === "VariableDeclarator"
      ? [write.node.id, write.node.init]
      : write?.node.type === "AssignmentExpression" && /^(?:\|\||\?\?)?=$/.test(write.node.operator)
        ? [write.node.left, lazyValue(write.node.right, name)]
        : [];
  const reference =
    target && value
      ? destructure(target, name, trace(value, write!.scope, [...seen, binding]))
      : undefined;
  return reference?.specifier !== undefined && reference.path.length === 0
    ? { ...reference, local: name }
    : reference;
}

/**
 * Whether `bind`, as in `console.log.bind`, is given the object that has the function.
 * `socket.bind(port)` is not.
 */
function isThisFor(argument: t.Node, bind: t.Node): boolean {
  const holder = pathOf(bind)?.slice(0, -2).join(".");
  return (
    argument.type === "NullLiteral" ||
    isIdentifier(argument, "undefined") ||
    (Boolean(holder) && pathOf(argument)?.join(".") === holder)
  );
}

function traceCall(
  node: t.CallExpression,
  scope: Scope,
  seen: readonly Binding[],
): Reference | undefined {
  const [first] = node.arguments;
  if (first && INTEROP.test(pathOf(node.callee)?.at(-1) ?? "")) return trace(first, scope, seen);
  const callee = trace(node.callee, scope, seen);
  if (callee?.path.at(-1) === "createRequire" && /^(?:node:)?module$/.test(callee.specifier ?? ""))
    return { path: ["require"] };
  // Binding only `this` leaves the same function with the same arguments.
  if (
    callee &&
    callee.path.length > 1 &&
    callee.path.at(-1) === "bind" &&
    node.arguments.length === 1 &&
    isThisFor(first!, node.callee)
  )
    return { ...callee, path: callee.path.slice(0, -1) };
  const loads =
    callee?.specifier === undefined &&
    /^(?:require|process\.getBuiltinModule)$/.test(callee?.path.join(".") ?? "");
  const specifier = loads && first ? keyName(first, true) : undefined;
  return specifier === undefined ? undefined : { specifier, path: [] };
}

function trace(expression: t.Node, scope: Scope, seen: readonly Binding[]): Reference | undefined {
  const node = unwrap(expression);
  if (isMember(node))
    return descend(
      trace(node.object, scope, seen),
      node.property.type === "PrivateName" ? undefined : keyName(node.property, node.computed),
    );
  if (node.type === "CallExpression") return traceCall(node, scope, seen);
  if (node.type === "Import") return { path: ["import"] };
  if (node.type === "AwaitExpression") return importedBy(node.argument);
  if (node.type !== "Identifier" || node.name === "arguments") return undefined;
  const binding = scope.getBinding(node.name);
  if (binding) return traceBinding(binding, seen);
  // These look like globals, but belong to one CommonJS module.
  return node.name === "exports" || node.name === "module" ? undefined : { path: [node.name] };
}

const traced = new WeakMap<ModuleModel, Map<t.Node, Reference>>();

/**
 * Where the callee of each call and `new`, and the parent of each class, comes from. Keyed by the
 * call or the class.
 */
export function referencesOf(model: ModuleModel): ReadonlyMap<t.Node, Reference> {
  let references = traced.get(model);
  if (references) return references;
  const found = (references = new Map<t.Node, Reference>());
  const record = ({ node, scope }: NodePath): void => {
    const expression = isClass(node) ? node.superClass : calleeOf(node as t.CallExpression);
    const reference = expression ? trace(expression, scope, []) : undefined;
    if (reference) found.set(node, reference);
  };
  traverse(model.ast, {
    CallExpression: record,
    OptionalCallExpression: record,
    TaggedTemplateExpression: record,
    NewExpression: record,
    Class: record,
  });
  traverse.cache.clear();
  traced.set(model, references);
  return references;
}

/** The identifiers that name a variable of some inner scope. */
export function localsOf(model: ModuleModel): ReadonlySet<t.Node> {
  const locals = new Set<t.Node>();
  traverse(model.ast, {
    Identifier({ node, scope }) {
      if (scope.getBinding(node.name)?.scope.path.isProgram() === false) locals.add(node);
    },
  });
  traverse.cache.clear();
  return locals;
}
