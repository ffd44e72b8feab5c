/** How to add an import to a module, judging by its text. */
import { parse } from "cjs-module-lexer";
import { formatOf } from "../source/module-format";
import { isTypeScript } from "../source/source-file";

export type Format = "module" | "commonjs";

const MODULE_SYNTAX = /(?:^|[;}])\s*(?:import(?:\s+[\w$]|\s*[{*"'])|export(?:\s+[a-z@]|\s*[{*]))/m;
const TYPESCRIPT_COMMONJS = /^\s*(?:export\s*=|import\s+\w+\s*=\s*require\()/m;

function readsAsCommonJs(text: string): boolean {
  try {
    parse(text);
    return true;
  } catch {
    return false;
  }
}

/**
 * For a file that the weaver has not parsed. A bundler goes by the syntax, whatever tsc would emit.
 */
export function formatByText(path: string, text: string): Format {
  if (formatOf(path) === "module") return "module";
  if (isTypeScript(path) && TYPESCRIPT_COMMONJS.test(text)) return "commonjs";
  // The pattern may have matched inside a string.
  return MODULE_SYNTAX.test(text) && !readsAsCommonJs(text) ? "module" : "commonjs";
}

const HASHBANG = /^\ufeff?(?:#!.*)?/;
const BLANK = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
const DIRECTIVE = /(?:"[^"\n]*"|'[^'\n]*')[ \t]*(?:;|(?=\r?\n|\/[/*]|$))/y;

function skip(pattern: RegExp, text: string, position: number): number {
  pattern.lastIndex = position;
  return position + (pattern.exec(text)?.[0].length ?? 0);
}

/** After the hashbang, the directives, and the comments that other tools look for at the top. */
export function firstStatementAt(text: string): number {
  let position = skip(HASHBANG, text, 0);
  for (;;) {
    const start = skip(BLANK, text, position);
    position = skip(DIRECTIVE, text, start);
    if (position === start) return start;
  }
}
