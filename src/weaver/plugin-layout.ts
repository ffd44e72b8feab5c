/**
 * Keeps lines where they were, and docblocks with what they describe, while plugins change a tree.
 */
import type * as t from "@babel/types";
import { walk } from "../source/walk";

const COMMENTS = ["leadingComments", "innerComments", "trailingComments"] as const;

/** The locations that came from the file as it was written, and that the printer should keep. */
type Places = Set<t.SourceLocation | null | undefined>;

/** For a node whose location is among the places. */
const placeOf = (node: t.Node): t.SourceLocation => node.loc as t.SourceLocation;

/**
 * The longest run of these nodes, not necessarily adjacent, that is still in the order of the
 * source.
 */
function inSourceOrder(nodes: readonly t.Node[]): Set<t.Node> {
  interface Run {
    readonly last: t.Node;
    readonly rest?: Run;
  }
  // runs[i] is the latest run of i + 1 nodes.
  const runs: Run[] = [];
  for (const node of nodes) {
    const { line } = placeOf(node).start;
    const length = runs.findLastIndex(({ last }) => placeOf(last).end.line <= line) + 1;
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
function forgetPlacesOfMoved(siblings: readonly t.Node[], places: Places): void {
  const placed = siblings.filter(({ loc }) => places.has(loc));
  const kept = inSourceOrder(placed);
  for (const moved of placed.filter((node) => !kept.has(node))) {
    walk(moved, (node) => {
      const comments = COMMENTS.flatMap((key) => node[key] ?? []);
      for (const { loc } of [node, ...comments]) places.delete(loc);
    });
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
  const places: Places = new Set(parsed.comments?.map(({ loc }) => loc));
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
    const isStray = ({ loc }: t.Comment): boolean => {
      const subject = described.get(loc);
      if (!subject || !places.has(node.loc)) return false;
      return placeOf(node).start.index >= placeOf(subject).end.index;
    };
    node.trailingComments &&= node.trailingComments.filter(({ loc }) => !described.has(loc));
    node.leadingComments &&= node.leadingComments.filter((comment) => !isStray(comment));
  }
  walk(parsed, dropStrayComments);

  return (changed) => {
    walk(changed, dropStrayComments);
    walk(changed, (node) => {
      if ("body" in node && Array.isArray(node.body)) forgetPlacesOfMoved(node.body, places);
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
