import type { Node } from "@babel/types";
import MagicString from "magic-string";

export interface SourceMap {
  readonly version: 3;
  readonly sources: readonly (string | null)[];
  readonly names: readonly string[];
  readonly mappings: string;
  readonly sourcesContent?: readonly (string | null)[];
  /** The start and end, in the generated code, of each run of text that weaving added. */
  readonly x_weft_added?: readonly number[];
}

/** The order of the edits at one position. */
const CLOSE = 0;
const FIRST = 1;
const INSERT = 2;
const LAST = 3;
const OPEN = 4;
const REPLACE = 5;

interface Edit {
  readonly position: number;
  /** The end of the text that it replaces, if any. */
  readonly end?: number;
  readonly phase: number;
  /** Orders ranges at one position so that they nest. */
  readonly depth: number;
  readonly sequence: number;
  readonly text: string;
}

const COMMENT = /\/\*[^]*?\*\/|(?:\/\/|<!--|-->).*/y;

/** The offset at which a parsed node starts. */
export const startAt = (node: Node): number => node.start as number;
/** The offset after a parsed node. */
export const endAt = (node: Node): number => node.end as number;

function inOrder(a: Edit, b: Edit): number {
  return (
    a.position - b.position || a.phase - b.phase || a.depth - b.depth || a.sequence - b.sequence
  );
}

/**
 * Changes to a module's text. Weaving adds text around the user's and never a line break, so
 * comments, formatting and line numbers survive, and stack traces are right even without a source
 * map.
 */
export class Edits {
  private readonly edits: Edit[] = [];

  constructor(readonly text: string) {}

  /** Of two wraps of the same range, the earlier is the outer. */
  wrap(start: number, end: number, before: string, after: string): void {
    const sequence = this.edits.length;
    this.edits.push(
      { position: start, phase: OPEN, depth: -end, sequence, text: before },
      { position: end, phase: CLOSE, depth: -start, sequence: -sequence, text: after },
    );
  }

  /** Insertions at one position follow each other, unless one asks to be the first or the last. */
  insert(position: number, text: string, turn?: "first" | "last"): void {
    const phase = turn === undefined ? INSERT : { first: FIRST, last: LAST }[turn];
    this.edits.push({ position, phase, depth: 0, sequence: this.edits.length, text });
  }

  /** Replaces a token with one that stands for it. No other edit may fall inside it. */
  replace(start: number, end: number, text: string): void {
    this.edits.push({ position: start, end, phase: REPLACE, depth: 0, sequence: 0, text });
  }

  /** Removes all but the line breaks of a range. */
  remove(start: number, end: number): void {
    this.replace(start, end, this.text.slice(start, end).replace(/./g, ""));
  }

  /** Replaces a token with code that counts as added. */
  substitute(start: number, end: number, text: string): void {
    this.remove(start, end);
    this.insert(end, text, "first");
  }

  /**
   * The position of the first `character` from `start` up to `end`, outside comments. No string may
   * stand between.
   */
  findBefore(character: string, start: number, end: number): number | undefined {
    for (let at = start; at < end; at++) {
      COMMENT.lastIndex = at;
      if (COMMENT.test(this.text)) at = COMMENT.lastIndex - 1;
      else if (this.text[at] === character) return at;
    }
    return undefined;
  }

  /** The position of a `character` that the grammar promises. */
  find(character: string, start: number): number {
    const position = this.findBefore(character, start, this.text.length);
    if (position === undefined) throw new Error(`No ${character} after offset ${start}`);
    return position;
  }

  /** The map is made on demand, since it costs more than the code. */
  apply(): { code: string; map: () => SourceMap } {
    const output = new MagicString(this.text);
    const added: number[] = [];
    let growth = 0;
    // MagicString searches from its last split, so it is fastest in order of position.
    for (const { position, end, text } of this.edits.sort(inOrder)) {
      const start = position + growth;
      growth += text.length - ((end ?? position) - position);
      if (end !== undefined) {
        output.update(position, end, text);
        continue;
      }
      output.appendLeft(position, text);
      if (added.at(-1) === start) added[added.length - 1] = start + text.length;
      else added.push(start, start + text.length);
    }
    const map = (): SourceMap => {
      const { mappings } = output.generateMap({ hires: "boundary" });
      return { version: 3, sources: [""], names: [], mappings, x_weft_added: added };
    };
    return { code: output.toString(), map };
  }
}
