/**
 * A mistake in the user's input. Its message names the file, the cause and the remedy, and is shown
 * without a stack.
 */
export class WeftError extends Error {
  /** Marks a mistake in the input, as opposed to a fault in Weft. */
  override name = "WeftError";
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
