/**
 * Finds the functions, classes and calls of the source again in what it compiles to. A source map
 * cannot do that, since nodes that start or end together share one mapping. So the compiler writes
 * a numbered comment after each such node, and the comments are then taken out of the text.
 */
import { decode, encode } from "@jridgewell/sourcemap-codec";
import type * as TypeScript from "typescript";
import type { Compiler } from "./installation";

export type Category = "function" | "class" | "call";

export interface Origin {
  readonly category: Category;
  /** Where the node ends in the source. */
  readonly sourceEnd: number;
  /** Where it ends in the compiled code. */
  readonly end: number;
}

export interface Marked {
  readonly code: string;
  readonly mappings: string;
}

type Mark = Omit<Origin, "end">;

function categoryOf(ts: Compiler, node: TypeScript.Node): Category | undefined {
  if (ts.isClassLike(node)) return "class";
  if (ts.isFunctionLike(node)) return "function";
  const isCall =
    ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isTaggedTemplateExpression(node);
  return isCall ? "call" : undefined;
}

/** Undefined for a node that the compiler added. */
function markOf(ts: Compiler, node: TypeScript.Node): Mark | undefined {
  const category = categoryOf(ts, node);
  if (!category) return undefined;
  const isWritten = (candidate: TypeScript.Node | undefined): boolean =>
    candidate?.parent !== undefined &&
    ts.isParseTreeNode(candidate) &&
    categoryOf(ts, candidate) === category;

  const original = ts.getOriginalNode(node);
  if (isWritten(original)) return { category, sourceEnd: original.end };
  // A private method that has to leave its class becomes a new function around the old body.
  const body = ts.isFunctionExpression(node) ? ts.getOriginalNode(node.body) : undefined;
  return body && isWritten(body.parent) ? { category, sourceEnd: body.end } : undefined;
}

export class OriginMarker {
  private readonly marks: Mark[] = [];
  /** Starts each comment. It is nowhere in the source. */
  private label = "weft:";

  constructor(
    private readonly ts: Compiler,
    source: string,
  ) {
    while (source.includes(this.label)) this.label += ":";
  }

  /** To run after the compiler's own transformers. */
  readonly transformer: TypeScript.TransformerFactory<TypeScript.SourceFile> = () => (file) => {
    const { ts, marks, label } = this;
    const seen = new Set<TypeScript.Node>();
    const visit = (node: TypeScript.Node): void => {
      if (seen.has(node)) return;
      seen.add(node);
      ts.forEachChild(node, visit);
      const mark = markOf(ts, node);
      if (!mark) return;
      const comment = `${label}${marks.push(mark) - 1}`;
      ts.addSyntheticTrailingComment(node, ts.SyntaxKind.MultiLineCommentTrivia, comment);
    };
    visit(file);
    return file;
  };

  /** Takes the comments out. Where origins end together, the innermost comes first. */
  extract(marked: Marked): Marked & { origins: Origin[] } {
    const comment = new RegExp(` ?/\\*${this.label}(\\d+)\\*/`, "g");
    const mappings = decode(marked.mappings);
    const origins: Origin[] = [];
    let code = "";

    // The compiler counts all of these as line breaks.
    const lines = marked.code.split(/(?<=\n|\r(?!\n)|[\u2028\u2029])/);
    for (const [number, line] of lines.entries()) {
      const cuts = [...line.matchAll(comment)];
      let removed = 0;
      for (const cut of cuts) {
        const mark = this.marks[Number(cut[1])];
        if (mark) origins.push({ ...mark, end: code.length + cut.index - removed });
        removed += cut[0].length;
      }
      closeGaps(mappings[number] ?? [], cuts);
      code += line.replace(comment, "");
    }
    return { code, mappings: encode(mappings), origins };
  }
}

/** Moves the segments of one line to the left, by the length of the cuts before each. */
function closeGaps(segments: [number, ...number[]][], cuts: readonly RegExpExecArray[]): void {
  let next = 0;
  let removed = 0;
  for (const segment of segments) {
    for (let cut = cuts[next]; cut && cut.index < segment[0]; cut = cuts[++next]) {
      removed += cut[0].length;
    }
    segment[0] -= removed;
  }
}
