/** The part of a stack trace that is the user's. */
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";

const OWN_CODE = join(__dirname, "..") + sep;
const FRAME = /^\s+at (?:.*? \()?(?:async )?(.*):(\d+):\d+\)?$/;

export function userFramesOf(error: unknown): string[] {
  const stack = error instanceof Error ? String(error.stack) : "";
  const isOthers = (line: string): boolean =>
    ["node:", OWN_CODE, "/bin/loader.js"].some((part) => line.includes(part));
  return stack.split("\n").filter((line) => FRAME.test(line) && !isOthers(line));
}

/** Where the user's code was when the error was made. */
export function placeOf(error: Error): { path: string; line: number } | undefined {
  const [, name, line] = FRAME.exec(userFramesOf(error)[0] ?? "") ?? [];
  if (name === undefined) return undefined;
  return { path: name.startsWith("file:") ? fileURLToPath(name) : name, line: Number(line) };
}
