/**
 * Keeps lines where they were, and docblocks with what they describe, while plugins change a tree.
 */
import type * as t from "@babel/types";
import { walk } from "../source/walk";

const COMMENTS = ["leadingComments", "innerComments", "trailingComments"] as const;

/**
 * The longest run of these nodes, not necessarily adjacent, that is still in the order of the
 * source.
 */
function inSourceOrder(nodes: readonly t.Node[]): Set<t.Node> {
  interface Run {
    readonly last: t.Node;
    readonly rest?: Run;
  }
  const runs: Run[] = [];
  for (const node of nodes) {
    const length = runs.findLastIndex(({ last }) => last.loc!.end.line <= node.loc!.start.line) + 1;
    runs[length] = { last: node, rest: runs[length - 1] };
  }
  const kept = new Set<t.Node>();
  for (let run = runs.at(-1); run; run = run.rest) kept.add(run.last);
  return kept;
}

/**
 * The printer can only add lines, so catching up with a statement that was moved would push all the
 * others down.
 */
function unpinMoved(siblings: readonly t.Node[], places: Set<unknown>): void {
  const placed = siblings.filter(({ loc }) => places.has(loc));
  const kept = inSourceOrder(placed);
  for (const moved of placed.filter((node) => !kept.has(node))) {
    walk(moved, (node) =>
      [node, ...COMMENTS.flatMap((key) => node[key] ?? [])].forEach(({ loc }) =>
        places.delete(loc),
      ),
    );
  }
}

/** A comment with no place of its own must not take up a line. */
function inline(comment: t.Comment): t.Comment {
  return {
    type: "CommentBlock",
    value: comment.value.replaceAll("*/", "*\\/").replace(/\s*\n\s*\*?/g, " "),
  };
}

/**
 * Added code can end up before a tag on its line, and a comment that ends a line of code is taken
 * to be about that code. An empty comment between the two prevents this. `text` is the file as it
 * was written. Returns whether it added any.
 */
export function separateTags(changed: t.File, text: string): boolean {
  let isSeparated = false;
  walk(changed, (node) => {
    node.leadingComments &&= node.leadingComments.flatMap((comment): t.Comment[] => {
      const start = comment.loc?.start;
      const isAlone = !start || text.slice(start.index - start.column, start.index).trim() === "";
      if (!isAlone || !comment.value.includes("@")) return [comment];
      isSeparated = true;
      return [
        {
          type: "CommentBlock",
          value: "",
          loc: comment.loc && { ...comment.loc, end: comment.loc.start },
        },
        comment,
      ];
    });
  });
  return isSeparated;
}

/** Call it on the tree as it was parsed, and its result on the tree that the plugins leave. */
export function rememberLayout(parsed: t.File): (changed: t.File) => void {
  const places = new Set<unknown>(parsed.comments?.map(({ loc }) => loc));
  const described = new Map<unknown, t.Node>();
  walk(parsed, (node) => {
    places.add(node.loc);
    for (const { loc } of node.leadingComments ?? []) described.set(loc, node);
  });

  /**
   * Babel gives a comment to the nodes on both sides, and hands those of a removed node to its
   * neighbours.
   */
  function dropStrayComments(node: t.Node): void {
    const isStray = ({ loc }: t.Comment): boolean =>
      described.has(loc) &&
      places.has(node.loc) &&
      node.loc!.start.index >= described.get(loc)!.loc!.end.index;
    node.trailingComments &&= node.trailingComments.filter(({ loc }) => !described.has(loc));
    node.leadingComments &&= node.leadingComments.filter((comment) => !isStray(comment));
  }
  walk(parsed, dropStrayComments);

  return (changed) => {
    walk(changed, dropStrayComments);
    walk(changed, (node) => {
      if ("body" in node && Array.isArray(node.body)) unpinMoved(node.body, places);
    });
    walk(changed, (node) => {
      // Code that a plugin parsed has the lines of some other text.
      if (!places.has(node.loc)) node.loc = null;
      for (const key of COMMENTS)
        node[key] &&= node[key].map((comment) =>
          places.has(comment.loc) ? comment : inline(comment),
        );
    });
  };
}
