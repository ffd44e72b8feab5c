/**
 * An error records the stack where it is constructed, which under advice is inside the runtime. Its
 * constructor may also have cut that stack, replaced it or added to it, and all of that has to
 * stay.
 */
const NativeError = Error;

type Entry = (...args: never[]) => unknown;

export function isErrorClass(type: unknown): boolean {
  if (type === NativeError) return true;
  return typeof type === "function" && Object.prototype.isPrototypeOf.call(NativeError, type);
}

/** The lines that a stack trace would have from the caller of `entry` on. */
function framesBelow(entry: Entry): string[] {
  const trace: { stack?: unknown } = {};
  NativeError.captureStackTrace(trace, entry);
  return typeof trace.stack === "string" ? trace.stack.split("\n").slice(1) : [];
}

function withoutPosition(frame: string | undefined): string | undefined {
  return frame?.replace(/:\d+:\d+\)?$/, "");
}

/**
 * Takes the frames of advice out of a new error's stack. The function that made the error has to
 * call this itself, and `entry` is the one that the program called.
 */
export function hideAdviceFrom(error: unknown, entry: Entry): void {
  if (!(error instanceof NativeError) || typeof error.stack !== "string") return;
  const lines = error.stack.split("\n");
  const here = framesBelow(hideAdviceFrom);
  const maker = withoutPosition(here[0]);
  const start = lines.findIndex((line) => withoutPosition(line) === maker);
  if (start < 0) return;

  // The stack's limit may have cut them anywhere.
  let length = 1;
  while (length < here.length && lines[start + length] === here[length]) length++;
  const callers = framesBelow(entry).slice(0, length);
  Reflect.set(
    error,
    "stack",
    lines
      .slice(0, start)
      .concat(callers, lines.slice(start + length))
      .join("\n"),
  );
}

/** A function that throws a TypeError as the engine would have, from the place that calls it. */
export function failingWith(message: string): Entry {
  return function fail(): never {
    const error = new TypeError(message);
    NativeError.captureStackTrace(error, fail);
    throw error;
  };
}
