import type { NodePath, PluginObj } from "@babel/core";
import * as t from "@babel/types";

/** For a function or class, what a name stands for inside it, if not for itself. */
export type Redirects = Map<t.Node, (name: string) => t.Expression | undefined>;

/** Replaces the uses of redirected names, except where an inner declaration shadows them. */
export function redirectPlugin(redirects: Redirects): PluginObj {
  return {
    visitor: {
      Identifier(path) {
        const replacement = isUse(path) ? redirected(path, redirects) : undefined;
        if (!replacement || path.findParent(({ node }) => isErased(node))) return;
        if (path.parent.type === "ObjectProperty") path.parent.shorthand = false;
        path.replaceWith(Object.assign(replacement, { loc: path.node.loc }));
        path.skip();
      },
    },
  };
}

function isUse(path: NodePath): boolean {
  const { node, parent, parentPath, key } = path;
  return (
    key !== "id" &&
    (t.isReferenced(node, parent, parentPath?.parent) ||
      t.isBinding(node, parent, parentPath?.parent))
  );
}

function isErased(node: t.Node): boolean {
  return t.isTSType(node) || t.isTSTypeElement(node) || /^TS(Declare|ImportEquals)/.test(node.type);
}

function redirected(path: NodePath<t.Identifier>, redirects: Redirects): t.Expression | undefined {
  const { name } = path.node;
  for (let scope = path.scope; scope; scope = scope.parent) {
    const replacement = redirects.get(scope.block)?.(name);
    if (replacement || scope.hasOwnBinding(name)) return replacement;
  }
  return undefined;
}
