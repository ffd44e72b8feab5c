/** What a file imports, judging by its text. A false find is possible, and has to do no harm. */

const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)["']/g;
const COMPUTED = /\b(?:import|require)\s*\(\s*(?!["'][^"'\n]*["']\s*[,)])/;

export function specifiersIn(text: string): string[] {
  return [...text.matchAll(SPECIFIER)].map(([, specifier = ""]) => specifier);
}

/** Whether only the running program knows all that the file loads. */
export function hasComputedImport(text: string): boolean {
  return COMPUTED.test(text);
}
