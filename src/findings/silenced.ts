/** `// weft-ignore <code>`, which says that a finding is meant. It needs no parser. */

const DIRECTIVE = /(?:\/\/|\*)\s*weft-ignore[ \t]+([a-z-]+(?:[ \t]*,[ \t]*[a-z-]+)*)/;
/** A comment or a decorator, which stands between a declaration and what is said about it. */
const PREAMBLE = /^\s*(?:\/\/|\/?\*|@)/;
/** As in `/** @Tag *\/ run() {}`. */
const CODE_AFTER_PREAMBLE = /\*\/\s*[^\s/]|^\s*@.*[{};]\s*$/;

function isPreamble(line: string | undefined): boolean {
  return line !== undefined && PREAMBLE.test(line) && !CODE_AFTER_PREAMBLE.test(line);
}

/** The line of code that the finding is about, and the comments and decorators above it. */
function linesAround(lines: readonly string[], line: number): readonly string[] {
  let first = line - 1;
  let last = line - 1;
  while (isPreamble(lines[first - 1])) first--;
  while (isPreamble(lines[last])) last++;
  return lines.slice(first, last + 1);
}

/** For a finding about a whole file, the comment may stand anywhere in `text`. */
export function withoutSilenced<T extends { readonly code: string; readonly line?: number }>(
  findings: readonly T[],
  text: string,
): T[] {
  if (findings.length === 0 || !text.includes("weft-ignore")) return [...findings];
  const lines = text.split(/\r\n?|\n/);
  return findings.filter(({ code, line }) => {
    const near = line === undefined ? lines : linesAround(lines, line);
    const codes = near.flatMap((one) => DIRECTIVE.exec(one)?.[1]?.split(/\s*,\s*/) ?? []);
    return !codes.includes(code);
  });
}
