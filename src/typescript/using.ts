import * as t from "@babel/types";
import type { RunPlugins } from "./babel-pass";

/** Turns `using` into `try` and `finally`. */
export function lowerUsing(input: t.File, run: RunPlugins): t.File {
  const file = run(input, require("@babel/plugin-transform-explicit-resource-management"));
  // A function is known by the location of its body, which Babel has moved to the `try`.
  t.traverseFast(file, (node) => {
    if (t.isFunction(node) && t.isBlockStatement(node.body) && t.isTryStatement(node.body.body[0]))
      node.body.loc ??= node.body.body[0].loc;
  });
  return file;
}
