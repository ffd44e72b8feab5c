/**
 * Traces an expression back, through aliases and destructuring, to the import or global that it
 * comes from.
 */
import type { Binding, Scope } from "@babel/traverse";
import type * as t from "@babel/types";
import { destructure, isPlainAssignment } from "./assignments";
import { loadsModule, type Reference } from "./signatures";
import { isIdentifier, isMember, keyName, pathOf, unwrap } from "./syntax";

/** The helpers that TypeScript, Babel and esbuild put around `require`. */
const INTEROP = /^(?:__importDefault|__importStar|__toESM|_interopRequire(?:Default|Wildcard))$/;

function descend(reference: Reference | undefined, key: string | undefined): Reference | undefined {
  if (!reference || key === undefined) return undefined;
  const atGlobalObject =
    reference.specifier === undefined && /^global(?:This)?$/.test(reference.path.join("."));
  return { ...reference, path: atGlobalObject ? [key] : [...reference.path, key] };
}

function importedBy(node: t.Node): Reference | undefined {
  const isImport = node.type === "CallExpression" && node.callee.type === "Import";
  return isImport ? moduleNamedBy(node) : undefined;
}

/** The whole module that a call's first argument names. */
function moduleNamedBy({ arguments: [first] }: t.CallExpression): Reference | undefined {
  const specifier = first && keyName(first, true);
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
    ? destructure(path.node, name, importedBy(call.callee.object), descend)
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

function traceImport({ path: { node, parent }, identifier }: Binding): Reference | undefined {
  const local = identifier.name;
  if (node.type === "TSImportEqualsDeclaration") {
    const { moduleReference } = node;
    if (moduleReference.type !== "TSExternalModuleReference") return undefined;
    return { specifier: moduleReference.expression.value, path: [], local };
  }
  if (parent.type !== "ImportDeclaration") return undefined;
  const specifier = parent.source.value;
  if (node.type === "ImportNamespaceSpecifier") return { specifier, path: [], local };
  const imported = (node.type === "ImportSpecifier" ? keyName(node.imported) : null) ?? "default";
  return { specifier, path: [imported], local: imported === "default" ? local : undefined };
}

function isNothing(node: t.Node): boolean {
  return node.type === "NullLiteral" || isIdentifier(node, "undefined");
}

interface Write {
  readonly target: t.Node;
  readonly value: t.Node;
  readonly scope: Scope;
}

/** An alias gets one value: where it is declared, or in a single later assignment. */
function onlyWriteTo({ path, constantViolations, identifier }: Binding): Write | undefined {
  if (path.node.type !== "VariableDeclarator") return undefined;
  const { init } = path.node;
  const later = constantViolations.filter((other) => other !== path);
  const [write, ...others] = init && !isNothing(init) ? [path, ...later] : later;
  if (!write || others.length > 0) return undefined;
  const { node, scope } = write;
  if (isPlainAssignment(node))
    return { target: node.left, value: lazyValue(node.right, identifier.name), scope };
  const isDeclaration = node.type === "VariableDeclarator";
  return isDeclaration && node.init ? { target: node.id, value: node.init, scope } : undefined;
}

function traceBinding(binding: Binding, seen: readonly Binding[]): Reference | undefined {
  const imported = traceImport(binding);
  if (imported || seen.includes(binding)) return imported;
  if (binding.kind === "param") return binding.constant ? traceParameter(binding) : undefined;
  const write = onlyWriteTo(binding);
  if (!write) return undefined;
  const { name } = binding.identifier;
  const value = trace(write.value, write.scope, [...seen, binding]);
  const reference = destructure(write.target, name, value, descend);
  const isWholeModule = reference?.specifier !== undefined && reference.path.length === 0;
  return isWholeModule ? { ...reference, local: name } : reference;
}

/**
 * Whether a `bind` fixes only `this`, as `console.log.bind(console)` does and `socket.bind(port)`
 * does not. That leaves the same function with the same arguments.
 */
function bindsOnlyThis({ callee, arguments: [first, ...others] }: t.CallExpression): boolean {
  if (!first || others.length > 0) return false;
  const object = pathOf(callee)?.slice(0, -2).join(".");
  return isNothing(first) || (Boolean(object) && pathOf(first)?.join(".") === object);
}

function traceCall(
  node: t.CallExpression,
  scope: Scope,
  seen: readonly Binding[],
): Reference | undefined {
  const [first] = node.arguments;
  if (first && INTEROP.test(pathOf(node.callee)?.at(-1) ?? "")) return trace(first, scope, seen);
  const callee = trace(node.callee, scope, seen);
  if (!callee) return undefined;
  const { specifier, path } = callee;
  if (path.at(-1) === "createRequire" && /^(?:node:)?module$/.test(specifier ?? ""))
    return { path: ["require"] };
  if (path.length > 1 && path.at(-1) === "bind" && bindsOnlyThis(node))
    return { ...callee, path: path.slice(0, -1) };
  return loadsModule(callee) ? moduleNamedBy(node) : undefined;
}

export function trace(
  expression: t.Node,
  scope: Scope,
  seen: readonly Binding[],
): Reference | undefined {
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
