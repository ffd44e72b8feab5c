import MagicString from "magic-string";

interface Insertion {
  readonly position: number;
  /** At one position, ranges close first, then loose text follows, then ranges open. */
  readonly phase: 0 | 1 | 2;
  /** Orders ranges at one position so that they nest. */
  readonly depth: number;
  readonly sequence: number;
  readonly text: string;
}

export interface SourceMap {
  readonly version: 3;
  readonly sources: readonly (string | null)[];
  readonly names: readonly string[];
  readonly mappings: string;
  readonly sourcesContent?: readonly (string | null)[];
  /** The start and end, in the generated code, of each run of text that weaving added. */
  readonly x_weft_added?: readonly number[];
}

/**
 * Changes to a module's text. Weaving adds text around the user's and never a line break, so
 * comments, formatting and line numbers survive, and stack traces are right even without a source
 * map.
 */
export class Edits {
  private readonly insertions: Insertion[] = [];
  private readonly replacements: { start: number; end: number; text: string }[] = [];

  constructor(readonly text: string) {}

  /** Of two wraps of the same range, the earlier is the outer. */
  wrap(start: number, end: number, before: string, after: string): void {
    const sequence = this.insertions.length;
    this.insertions.push(
      { position: start, phase: 2, depth: -end, sequence, text: before },
      { position: end, phase: 0, depth: -start, sequence: -sequence, text: after },
    );
  }

  insert(position: number, text: string): void {
    this.insertions.push({ position, phase: 1, depth: 0, sequence: this.insertions.length, text });
  }

  /** Replaces a token. No other edit may fall inside it. */
  replace(start: number, end: number, text: string): void {
    this.replacements.push({ start, end, text });
  }

  get isEmpty(): boolean {
    return this.insertions.length === 0 && this.replacements.length === 0;
  }

  /**
   * The position of the next `character` from `position` on, outside comments. No string may stand
   * between.
   */
  find(character: string, position: number): number {
    const comment = /\/\*[^]*?\*\/|(?:\/\/|<!--|-->).*/y;
    for (let at = position; at < this.text.length; at++) {
      comment.lastIndex = at;
      if (comment.test(this.text)) at = comment.lastIndex - 1;
      else if (this.text[at] === character) return at;
    }
    throw new Error(`No ${character} after offset ${position}`);
  }

  /** The map is made on demand, since it costs more than the code. */
  apply(): { code: string; map: () => SourceMap } {
    const output = new MagicString(this.text);
    // MagicString searches from its last split, so it is fastest in order of position.
    const steps = [
      ...this.insertions.map((insertion) => ({ ...insertion, end: undefined })),
      ...this.replacements.map(({ start, end, text }) => ({
        position: start,
        phase: 3,
        depth: 0,
        sequence: 0,
        text,
        end,
      })),
    ].sort(
      (a, b) =>
        a.position - b.position ||
        a.phase - b.phase ||
        a.depth - b.depth ||
        a.sequence - b.sequence,
    );
    const added: number[] = [];
    let growth = 0;
    for (const { position, end, text } of steps) {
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
    return {
      code: output.toString(),
      map: () => ({
        version: 3,
        sources: [""],
        names: [],
        mappings: output.generateMap({ hires: "boundary" }).mappings,
        x_weft_added: added,
      }),
    };
  }
}
