/** A rough look at a large file, to tell whether parsing it is needed, and what it would cost. */

const TOKEN = /\/\/.*|\/\*[^]*?\*\/|\d[\w.]*|[\w$]+|=>|["'`[{(/<@\\:.+-]/g;
/** What a join point or an import needs, and what would make this scan lose its way. */
const SIGN_OF_CODE = /^(?:[(/<@\\]|=>|class|import|from|new)$|^`[^]*\$\{/;

function endOfString(text: string, start: number): number {
  const quote = text[start];
  let end = start + 1;
  while (end < text.length && text[end] !== quote && (quote === "`" || text[end] !== "\n"))
    end += text[end] === "\\" ? 2 : 1;
  return end + 1;
}

/** Names, literals, opening brackets and a few signs. It stops when `visit` returns false. */
export function eachToken(text: string, visit: (token: string) => boolean | void): void {
  const pattern = new RegExp(TOKEN);
  for (let found; (found = pattern.exec(text));) {
    let token = found[0];
    if (token.startsWith("//") || token.startsWith("/*")) continue;
    if (token === '"' || token === "'" || token === "`") {
      pattern.lastIndex = endOfString(text, found.index);
      token = text.slice(found.index, pattern.lastIndex);
    }
    if (visit(token) === false) return;
  }
}

/** Whether the text certainly has no function, class, call or import. */
export function isOnlyData(text: string): boolean {
  let isData = true;
  eachToken(text, (token) => (isData = !SIGN_OF_CODE.test(token)));
  return isData;
}
