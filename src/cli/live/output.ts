/** Where a view's lines go: a file, or one of the command's own streams. */
import { createWriteStream, mkdirSync, openSync } from "node:fs";
import { dirname } from "node:path";
import type { Writable } from "node:stream";
import { messageOf, WeftError } from "../../errors";

export interface Output {
  /** Set if it is a terminal that can be drawn on. */
  readonly terminal: NodeJS.WriteStream | undefined;
  /** Resolves when the lines have been taken, to false if no more are wanted. */
  write(lines: readonly string[]): Promise<boolean>;
}

function cannotWrite(path: string, error: unknown): WeftError {
  const cause = messageOf(error).replace(/,.*/, "");
  return new WeftError(`${path}: cannot write there (${cause}). Name another file with --out.`);
}

function write(stream: Writable, text: string): Promise<Error | null | undefined> {
  return new Promise((resolve) => stream.write(text, resolve));
}

const textOf = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join("");

// eslint-disable-next-line no-control-regex -- colours begin with the escape character
const withoutColour = (text: string): string => text.replace(/\x1b\[\d+m/g, "");

export function streamOutput(stream: NodeJS.WriteStream): Output {
  const canDraw = stream.isTTY && process.env.TERM !== "dumb";
  return {
    terminal: canDraw ? stream : undefined,
    // A reader such as `head` may have gone.
    write: async (lines) => lines.length === 0 || !(await write(stream, textOf(lines))),
  };
}

export function fileOutput(path: string): Output {
  let stream: Writable;
  try {
    mkdirSync(dirname(path), { recursive: true });
    // What a program was called with is for its user alone.
    stream = createWriteStream(path, { fd: openSync(path, "w", 0o600) }).on("error", () => {});
  } catch (error) {
    throw cannotWrite(path, error);
  }
  return {
    terminal: undefined,
    async write(lines) {
      const error = await write(stream, withoutColour(textOf(lines)));
      if (error) throw cannotWrite(path, error);
      return true;
    },
  };
}
