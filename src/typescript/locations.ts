import * as t from "@babel/types";
import { contains } from "./tree";

type Location = t.SourceLocation;

export interface Origins {
  /** Call before Babel moves the decorators of members to the top of their class. */
  noteHoistedDecorators(file: t.File): void;
  /** Calls `generate`, then leaves a `loc` on the nodes of the source and on no others. */
  print<T>(file: t.File, generate: () => T): T;
}

/**
 * Remembers which node each location belongs to. Babel lends locations to nodes that it generates,
 * which is good for the source map and wrong afterwards, and it drops those of the classes and
 * methods that it rebuilds.
 */
export function recordOrigins(original: t.File): Origins {
  const types = new Map<Location, string>();
  const owners = new Map<Location, Location>();
  const hoisted = new Set<Location>();

  t.traverseFast(original, (node) => {
    if (!node.loc) return;
    types.set(node.loc, node.type);
    const body = bodyOf(node)?.loc;
    if (body) owners.set(body, node.loc);
  });

  function originOf(node: t.Node): Location | undefined {
    const body = bodyOf(node);
    if (body) return (body.loc && owners.get(body.loc)) ?? undefined;
    return node.loc && types.get(node.loc) === node.type ? node.loc : undefined;
  }

  return {
    noteHoistedDecorators(file) {
      t.traverseFast(file, (node) => {
        if (node.type !== "ClassBody") return;
        const decorators = node.body.flatMap(
          (element) => ("decorators" in element && element.decorators) || [],
        );
        // A function keeps its place in the source map even at the price of the lines below it.
        for (const decorator of decorators.filter(
          (candidate) => !contains(candidate, t.isFunction),
        )) {
          t.traverseFast(decorator, ({ loc }) => void (loc && hoisted.add(loc)));
        }
      });
    },

    print(file, generate) {
      const origins = new Map<t.Node, Location | undefined>();
      t.traverseFast(file, (node) => {
        if (origins.has(node)) return;
        const origin = originOf(node);
        origins.set(node, origin);
        node.loc ??= origin;
        // The generator can only add lines: catching up with a hoisted decorator would push every
        // method down.
        if (node.loc && hoisted.has(node.loc)) node.loc = undefined;
      });
      const printed = generate();
      for (const [node, origin] of origins) node.loc = origin;
      return printed;
    },
  };
}

/** A class or function is known by its body, which survives when the node around it is rebuilt. */
function bodyOf(node: t.Node): t.Node | undefined {
  if (t.isClass(node)) return node.body;
  return t.isFunction(node) && node.body.type === "BlockStatement" ? node.body : undefined;
}
