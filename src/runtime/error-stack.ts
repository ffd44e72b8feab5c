/**
 * An error records the stack where it is constructed, which under advice would be inside the
 * runtime.
 */

const NativeError = Error;
const FIRST_FRAME = "\n    at ";

export function isErrorClass(type: unknown): boolean {
  return (
    type === NativeError ||
    (typeof type === "function" && Object.prototype.isPrototypeOf.call(NativeError, type))
  );
}

/** Makes the stack of a new error start at the caller of `entry`, where the program made it. */
export function startStackAt(error: unknown, entry: (...args: never[]) => unknown): void {
  if (!(error instanceof NativeError) || typeof error.stack !== "string") return;
  const here: { stack?: unknown } = {};
  NativeError.captureStackTrace(here, entry);
  const { stack } = error;
  if (
    typeof here.stack !== "string" ||
    !here.stack.includes(FIRST_FRAME) ||
    !stack.includes(FIRST_FRAME)
  )
    return;
  // The message may quote another stack, so the frames are looked for after it.
  const end = stack.indexOf(
    FIRST_FRAME,
    Math.max(0, stack.indexOf(error.message)) + String(error.message).length,
  );
  if (end >= 0)
    Reflect.set(
      error,
      "stack",
      stack.slice(0, end) + here.stack.slice(here.stack.indexOf(FIRST_FRAME)),
    );
}
