/** Text for people: colour and columns. */
import { stripVTControlCharacters } from "node:util";
import { printable } from "../printable";

export { printable };

const hasColour =
  process.stdout.isTTY &&
  process.stderr.isTTY &&
  !process.env.NO_COLOR &&
  process.env.TERM !== "dumb";
const paint =
  (on: number, off: number) =>
  (text: string): string =>
    hasColour && text ? `\x1b[${on}m${text}\x1b[${off}m` : text;

export const bold = paint(1, 22);
export const dim = paint(2, 22);
export const red = paint(31, 39);
export const green = paint(32, 39);
export const yellow = paint(33, 39);
export const cyan = paint(36, 39);

/** Lines with their cells aligned. */
export function columns(rows: readonly (readonly string[])[], indent = ""): string[] {
  const widthOf = (cell = ""): number => stripVTControlCharacters(cell).length;
  const widths = (rows[0] ?? []).map((_, i) =>
    rows.reduce((width, row) => Math.max(width, widthOf(row[i])), 0),
  );
  return rows.map((row) =>
    (
      indent + row.map((cell, i) => cell + " ".repeat(widths[i]! - widthOf(cell))).join("  ")
    ).trimEnd(),
  );
}

export function print(lines: readonly string[]): void {
  if (lines.length > 0) process.stdout.write(`${lines.join("\n")}\n`);
}

export function printJson(value: unknown): void {
  print([JSON.stringify(value, null, 2)]);
}

/** A remark for someone who is watching. A script that reads the output gets nothing on stderr. */
export function note(lines: () => readonly string[]): void {
  if (process.stderr.isTTY) process.stderr.write(`${lines().map(printable).join("\n")}\n`);
}
