import * as t from "@babel/types";
import { statementsOf } from "./tree";

/**
 * Rewrites the shapes that transforms leave and no text parses to, so that the tree is the one its
 * code gives back.
 */
export function normalise(file: t.File): void {
  t.traverse(file, {
    exit(node, ancestors) {
      if (node.type === "SequenceExpression") return flatten(node, ancestors.at(-1)!);
      // A string that has become the first statement would be read as a directive.
      const statements = statementsOf(node) ?? [];
      while (t.isExpressionStatement(statements[0]) && t.isStringLiteral(statements[0].expression))
        statements.shift();
    },
  });
}

function flatten(
  sequence: t.SequenceExpression,
  { node: parent, key, index }: t.TraversalAncestors[number],
): void {
  sequence.expressions = sequence.expressions.flatMap((part) =>
    part.type === "SequenceExpression" ? part.expressions : part,
  );
  if (sequence.expressions.length > 1) return;
  const holder = index === undefined ? parent : (Reflect.get(parent, key) as t.Node[]);
  Reflect.set(holder, index ?? key, sequence.expressions[0]);
}
