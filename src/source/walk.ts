import type { Node } from "@babel/types";

const NOT_CHILDREN = new Set([
  "loc",
  "extra",
  "comments",
  "errors",
  "tokens",
  "leadingComments",
  "innerComments",
  "trailingComments",
]);

function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && typeof (value as Node).type === "string";
}

/**
 * Calls `visit` with each direct child. It needs no table of node types, so parsing alone loads
 * enough of Babel.
 */
export function eachChild(node: Node, visit: (child: Node, key: string) => void): void {
  for (const key of Object.keys(node)) {
    const value = (node as unknown as Record<string, unknown>)[key];
    if (typeof value !== "object" || value === null || NOT_CHILDREN.has(key)) continue;
    if (Array.isArray(value)) {
      for (const item of value) if (isNode(item)) visit(item, key);
    } else if (isNode(value)) {
      visit(value, key);
    }
  }
}

/** Visits `root` and all below it. `enter` returns false to skip a node's children. */
export function walk(
  root: Node,
  enter: (node: Node, parent: Node | undefined) => boolean | void,
  parent?: Node,
): void {
  if (enter(root, parent) !== false) eachChild(root, (child) => walk(child, enter, root));
}
