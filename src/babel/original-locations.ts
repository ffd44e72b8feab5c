/**
 * Babel takes the tree that a parser returns for the tree of the file, in source maps, messages and
 * coverage. So each node of woven code gets its location in the file, and those that Weft added get
 * none, which makes Istanbul pass over them.
 */
import type * as t from "@babel/types";
import { SourceMap as Decoder, type SourceMapPayload } from "node:module";
import { isClass, isFunction } from "../source/syntax";
import { walk } from "../source/walk";
import type { SourceMap } from "../weaver/edits";
import { restoreCountedNodes } from "./counted-nodes";

type Point = { line: number; column: number };

/** Compiling may turn a declaration into an expression, or give a method another form. */
function kindOf(node: t.Node): string {
  return isFunction(node) ? "function" : isClass(node) ? "class" : node.type;
}

const keyOf = (node: t.Node, { line, column }: Point): string =>
  `${kindOf(node)} ${line} ${column}`;
const lastOf = ({ end }: t.SourceLocation): Point => ({ line: end.line, column: end.column - 1 });

/** Nodes of one kind that share an edge are listed from the outermost. */
function indexBy(ast: t.File, edgeOf: (loc: t.SourceLocation) => Point): Map<string, t.Node[]> {
  const index = new Map<string, t.Node[]>();
  walk(ast.program, (node) => {
    const key = keyOf(node, edgeOf(node.loc!));
    index.set(key, [...(index.get(key) ?? []), node]);
  });
  return index;
}

/** By the offset of what follows them. */
function commentsOf(ast: t.File, text: string): Map<number, t.Comment[]> {
  const comments = new Map<number, t.Comment[]>();
  const space = /\s*/y;
  for (const comment of ast.comments ?? []) {
    space.lastIndex = comment.end!;
    space.test(text);
    comments.set(space.lastIndex, [...(comments.get(comment.start!) ?? []), comment]);
    comments.delete(comment.start!);
  }
  return comments;
}

/** Pairs each node of woven code that was written in the file with its original. */
function originsOf(woven: t.File, map: SourceMap, original: t.File): Map<t.Node, t.Node> {
  const decoder = new Decoder(map as unknown as SourceMapPayload);
  const byStart = indexBy(original, ({ start }) => start);
  const byEnd = indexBy(original, lastOf);
  const origins = new Map<t.Node, t.Node>();
  const taken = new Set<t.Node>();

  /** Each token of the source has a mapping at its start, and added text has none. */
  function find(node: t.Node, atEnd: boolean): t.Node | undefined {
    const { line, column } = atEnd ? lastOf(node.loc!) : node.loc!.start;
    const entry = decoder.findEntry(line - 1, column);
    if (
      !("originalLine" in entry) ||
      entry.generatedLine !== line - 1 ||
      (!atEnd && entry.generatedColumn !== column)
    )
      return undefined;
    const point = {
      line: entry.originalLine + 1,
      column: entry.originalColumn + column - entry.generatedColumn,
    };
    return (atEnd ? byEnd : byStart)
      .get(keyOf(node, point))
      ?.find((candidate) => !taken.has(candidate));
  }

  walk(woven.program, (node) => {
    const origin = find(node, false) ?? find(node, true);
    if (!origin) return;
    origins.set(node, origin);
    taken.add(origin);
  });
  return origins;
}

/** `map` leads from the text of `woven` to `text`, which is that of `original`. */
export function restoreLocations(
  woven: t.File,
  map: SourceMap,
  original: t.File,
  text: string,
): void {
  const origins = originsOf(woven, map, original);
  const comments = commentsOf(original, text);
  restoreCountedNodes(woven.program, origins);
  origins.set(woven.program, original.program);

  walk(woven.program, (node) => {
    const { loc, start, end } = origins.get(node) ?? {};
    // Compiling TypeScript drops comments, and weaving parts them from their nodes. Some are hints
    // to other plugins.
    const leadingComments = node === woven.program ? undefined : comments.get(start!);
    if (leadingComments) comments.delete(start!);
    Object.assign(node, {
      loc,
      start,
      end,
      leadingComments,
      innerComments: undefined,
      trailingComments: undefined,
    });
  });
  Object.assign(woven.program.body.at(-1) ?? {}, { trailingComments: comments.get(text.length) });
  Object.assign(woven, { loc: original.loc, comments: original.comments });
}
