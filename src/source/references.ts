/** The questions about a module that take Babel's analysis of scopes, which is slow to load. */
import traverse, { type NodePath } from "@babel/traverse";
import type * as t from "@babel/types";
import type { ModuleModel } from "./model";
import type { Reference } from "./signatures";
import { calleeOf, isClass } from "./syntax";
import { trace } from "./trace";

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

/** Those of the expressions that come from another module. */
export function importsAmong(
  model: ModuleModel,
  expressions: ReadonlySet<t.Node>,
): Map<t.Node, Reference> {
  const imports = new Map<t.Node, Reference>();
  if (expressions.size === 0) return imports;
  traverse(model.ast, {
    Expression({ node, scope }) {
      const reference = expressions.has(node) ? trace(node, scope, []) : undefined;
      if (reference?.specifier !== undefined) imports.set(node, reference);
    },
  });
  traverse.cache.clear();
  return imports;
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
