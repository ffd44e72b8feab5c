/** Follows a variable to the code that gives its value. */
import type * as t from "@babel/types";
import { destructure, isPlaceholder } from "./assignments";
import { bindingsOf, type Write } from "./bindings";
import type { Context, Origin, Origins } from "./origins";
import { isClass, isFunction, isMember, keyName } from "./syntax";

function partOf(
  origins: Origins,
  pattern: t.Node,
  name: string,
  value: Origin | undefined,
): Origin | undefined {
  return destructure(pattern, name, value, (object, key) => origins.property(object, key));
}

function ofDeclarator(
  origins: Origins,
  declarator: t.VariableDeclarator,
  name: string,
  context: Context,
): Origin | undefined {
  const { id, init } = declarator;
  if (!init) return undefined;
  const declaration = bindingsOf(context.module).parentOf(declarator);
  const isConstant = declaration?.type === "VariableDeclaration" && declaration.kind === "const";
  // A constant that leads nowhere, such as `Math.PI`, may still have a value.
  const asWritten = isConstant ? { ...context, node: init } : undefined;
  return partOf(origins, id, name, origins.trace(init, context) ?? asWritten);
}

function ofImport(
  origins: Origins,
  specifier: t.Node,
  { source }: t.ImportDeclaration,
  context: Context,
): Origin | undefined {
  const exports = origins.imported(source.value, context);
  if (specifier.type === "ImportSpecifier")
    return origins.property(exports, keyName(specifier.imported));
  // Node makes all of a CommonJS module its default export.
  const isModule = exports?.module.ast.program.sourceType === "module";
  return specifier.type === "ImportDefaultSpecifier" && isModule
    ? origins.property(exports, "default")
    : exports;
}

/** What the parameter was given: by the calls that led here, or by a call of `fn` on the spot. */
function argumentFor(
  origins: Origins,
  parameter: t.Node,
  fn: t.Function,
  context: Context,
): Origin | undefined {
  if (context.given?.has(parameter)) return context.given.get(parameter);
  const call = bindingsOf(context.module).parentOf(fn);
  if (call?.type !== "CallExpression" || call.callee !== fn) return undefined;
  const argument = call.arguments[(fn.params as t.Node[]).indexOf(parameter)];
  return argument && origins.trace(argument, context);
}

function ofDeclaration(
  origins: Origins,
  node: t.Node,
  name: string,
  context: Context,
): Origin | undefined {
  if (node.type === "VariableDeclarator") return ofDeclarator(origins, node, name, context);
  if (node.type === "TSImportEqualsDeclaration")
    return origins.trace(node.moduleReference, context);
  const parent = bindingsOf(context.module).parentOf(node);
  if (parent?.type === "ImportDeclaration") return ofImport(origins, node, parent, context);
  if (!parent || !isFunction(parent)) return undefined;
  return partOf(origins, node, name, argumentFor(origins, node, parent, context));
}

/** The values that assignments give, to the variable `name` if they destructure. */
export function writtenValues(
  origins: Origins,
  writes: readonly Write[],
  context: Context,
  name = "",
): (Origin | undefined)[] {
  return writes
    .filter((write) => !isPlaceholder(write))
    .map((write) => {
      if (write.type !== "AssignmentExpression" || write.operator !== "=") return undefined;
      const value = origins.trace(write.right, context);
      return isMember(write.left) ? value : partOf(origins, write.left, name, value);
    });
}

/** The variable `name` as seen from `at`. */
export function variableOf(
  origins: Origins,
  name: string,
  at: t.Node,
  context: Context,
): Origin | undefined {
  const bindings = bindingsOf(context.module);
  const declarations = bindings.declarationsOf(name, at);
  const [first] = declarations;
  if (!first)
    return name === "exports" ? { ...context, node: context.module.ast.program } : undefined;
  if (isClass(first) || isFunction(first) || /^TS(?:Enum|Module)/.test(first.type))
    return { ...context, node: first };
  return origins.once(first, name, () => {
    const declared = declarations
      .filter((node) => node.type !== "VariableDeclarator" || node.init)
      .map((node) => ofDeclaration(origins, node, name, context));
    const assigned = writtenValues(origins, bindings.writesTo(name, first), context, name);
    return origins.agreed([...declared, ...assigned]);
  });
}
