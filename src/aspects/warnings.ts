/** Telling the user of what has no caller to go to, or must not change the caller's result. */
import { isThenable } from "../runtime/promises";

/** Also reads errors of another realm, and the plain objects that some drivers throw. */
export function messageOf(error: unknown): string {
  if (Object(error) !== error) return String(error);
  const { message } = error as { message?: unknown };
  return typeof message === "string" ? message : Object.prototype.toString.call(error);
}

export function warn(message: string, ...cause: [error: unknown] | []): void {
  const text = cause.length === 0 ? message : `${message}: ${messageOf(cause[0])}`;
  process.emitWarning(text, "WeftWarning");
}

/** Runs `step`, and turns its failure into a warning. Gives a promise only if `step` does. */
export function warnIfFails(
  step: () => unknown,
  message: () => string,
): Promise<unknown> | undefined {
  const report = (error: unknown): void => warn(message(), error);
  try {
    const result = step();
    if (isThenable(result)) return Promise.resolve(result).then(undefined, report);
  } catch (error) {
    report(error);
  }
  return undefined;
}
