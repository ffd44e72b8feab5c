const CONTROL = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Keeps a name from the source on one line, and keeps it from steering the terminal. */
export function printable(text: string): string {
  return text.replace(
    CONTROL,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The same for a message of several lines, whose tabs may line up a caret with some code. */
export function printableLines(text: string): string {
  return text.replace(/[^\n\t]+/g, printable);
}
