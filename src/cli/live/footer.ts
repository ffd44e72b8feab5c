/** Lines that stay at the foot of a terminal, while what the program prints scrolls above them. */

const SAVE_CURSOR = "\x1b7";
const RESTORE_CURSOR = "\x1b8";
const ERASE_BELOW = "\x1b[J";
const SCROLL_ALL = "\x1b[r";
const WRAP_OFF = "\x1b[?7l";
const WRAP_ON = "\x1b[?7h";
/** Down a line, scrolling if need be, in the same column. */
const INDEX = "\x1bD";

const up = (rows: number): string => `\x1b[${rows}A`;
const toRow = (row: number): string => `\x1b[${row};1H`;
const scrollTop = (rows: number): string => `\x1b[1;${rows}r`;

/** Setting the part that scrolls moves the cursor. */
const inPlace = (commands: string): string => SAVE_CURSOR + commands + RESTORE_CURSOR;

export class Footer {
  private isDrawn = false;

  /** `share` is the most of the screen that it may take. */
  constructor(
    private readonly terminal: NodeJS.WriteStream,
    private readonly share: number,
  ) {
    process.on("exit", () => this.clear());
  }

  /** The most lines that it can show. */
  get height(): number {
    return Math.floor((this.terminal.rows - 2) * this.share);
  }

  draw(lines: readonly string[]): void {
    if (lines.length > this.height) return;
    const above = this.terminal.rows - lines.length;
    const makeRoom = INDEX.repeat(lines.length) + up(lines.length);
    const text = lines.map((line, i) => toRow(above + 1 + i) + line).join("");
    const footer = inPlace(scrollTop(above) + WRAP_OFF + text + WRAP_ON);
    this.terminal.write(inPlace(SCROLL_ALL) + ERASE_BELOW + makeRoom + footer);
    this.isDrawn = true;
  }

  clear(): void {
    // The cursor may stand after a ^C.
    if (this.isDrawn) this.terminal.write(`${inPlace(SCROLL_ALL)}${ERASE_BELOW}\n`);
    this.isDrawn = false;
  }
}
