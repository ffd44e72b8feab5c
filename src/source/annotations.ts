/** Finds the docblock tags and decorators that belong to a declaration. */
import type * as t from "@babel/types";
import { readDocblock, type Docblock } from "./docblock";
import { literalValue, NOT_LITERAL } from "./literals";
import type { AnnotationModel } from "./model";
import { keyName, lineOf, pathOf, unwrap } from "./syntax";

export const TAG_LINE = /^\/?\s*@/;

/** The arguments of a tag in a line comment may go on in the comments below it. */
function docblockOf(
  { type, value, loc }: t.Comment,
  index: number,
  comments: readonly t.Comment[],
): Docblock[] {
  const line = loc?.start.line ?? 0;
  if (type === "CommentBlock") return value.includes("@") ? [readDocblock(value, line)] : [];
  if (!TAG_LINE.test(value)) return [];
  const through = (end: number): Docblock =>
    readDocblock(
      comments
        .slice(index, end)
        .map((comment) => comment.value.replace(/^\//, ""))
        .join(" "),
      line,
    );
  for (let end = index + 1; end <= comments.length; end++) {
    const block = through(end);
    if (!block.tags.some((tag) => tag.malformed)) return [block];
    const next = comments[end];
    if (next?.type !== "CommentLine" || TAG_LINE.test(next.value)) break;
  }
  return [through(index + 1)];
}

function isDocblockOrTag({ type, value }: t.Comment): boolean {
  return type === "CommentLine" ? TAG_LINE.test(value) : value.startsWith("*");
}

export class AnnotationReader {
  private readonly commentsByEnd = new Map<number, t.Comment>();
  /** `import { Before as B }` makes `@B` the annotation `Before`. */
  private readonly importedNames = new Map<string, string>();

  constructor(
    private readonly text: string,
    ast: t.File,
  ) {
    for (const comment of ast.comments ?? []) {
      const { start = 0, end = 0 } = comment;
      this.commentsByEnd.set(start + text.slice(start, end).trimEnd().length, comment);
    }
    for (const statement of ast.program.body) {
      if (statement.type !== "ImportDeclaration") continue;
      for (const specifier of statement.specifiers) {
        const imported =
          specifier.type === "ImportSpecifier" ? keyName(specifier.imported) : undefined;
        if (imported !== undefined && imported !== "default")
          this.importedNames.set(specifier.local.name, imported);
      }
    }
  }

  /**
   * The comments that stand above `position` with no blank line between. Only a docblock or a tag
   * reaches across one.
   */
  private commentsBefore(position: number): t.Comment[] {
    const comments: t.Comment[] = [];
    for (let end = position; ;) {
      let breaks = 0;
      for (; end > 0 && /\s/.test(this.text.charAt(end - 1)); end--)
        if (this.text[end - 1] === "\n") breaks++;
      const comment = this.commentsByEnd.get(end);
      if (!comment) return comments;
      const reachesAcross = comments.length === 0 && isDocblockOrTag(comment);
      if (breaks > 1 && !reachesAcross) return comments;
      const { start = 0 } = comment;
      let lineStart = start;
      while (this.text[lineStart - 1] === " " || this.text[lineStart - 1] === "\t") lineStart--;
      // A comment that ends a line of code is about that code, unless the code only opens a block.
      if (breaks > 0 && lineStart > 0 && !/[\n\r{/]/.test(this.text.charAt(lineStart - 1)))
        return comments;
      comments.unshift(comment);
      end = start;
    }
  }

  decorator(expression: t.Node, line: number): AnnotationModel | undefined {
    const node = unwrap(expression);
    const nodes = node.type === "CallExpression" ? node.arguments : [];
    const path = pathOf(node.type === "CallExpression" ? node.callee : node);
    const written = path?.at(-1);
    if (!path || written === undefined) return undefined;
    const args = nodes
      .map((argument) => literalValue(argument))
      .map((value) => (value === NOT_LITERAL ? undefined : value));
    return {
      name: (path.length === 1 && this.importedNames.get(written)) || written,
      args,
      line,
      nodes,
    };
  }

  /**
   * `anchors` are the nodes that a comment may stand before: a declaration, its statement, its
   * `export`.
   */
  read(anchors: readonly t.Node[], decorators: readonly t.Decorator[] = []): Docblock {
    const positions = new Set([...anchors, ...decorators].map((node) => node.start ?? 0));
    const afterDecorators = decorators.at(-1)?.end;
    if (afterDecorators) {
      const trivia = /(?:\s|\/\*[^]*?\*\/|\/\/.*)*/y;
      trivia.lastIndex = afterDecorators;
      trivia.test(this.text);
      positions.add(trivia.lastIndex);
    }
    const blocks = [...positions]
      .sort((a, b) => a - b)
      .flatMap((position) => this.commentsBefore(position).flatMap(docblockOf));
    return {
      tags: blocks
        .flatMap(({ tags }) => tags)
        .concat(decorators.flatMap((node) => this.decorator(node.expression, lineOf(node)) ?? [])),
      returns: blocks.find((block) => block.returns !== undefined)?.returns,
      implements: blocks.flatMap((block) => block.implements),
    };
  }
}
