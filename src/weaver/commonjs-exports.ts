/**
 * Node finds a CommonJS module's named exports by scanning its text for certain shapes, which
 * weaving can disturb.
 */
import { quote } from "./weaving";

export interface CommonJsExports {
  readonly exports: readonly string[];
  readonly reexports: readonly string[];
}

export function scanExports(text: string): CommonJsExports {
  const nothing = { exports: [], reexports: [] };
  if (!text.includes("exports")) return nothing;
  try {
    return (require("cjs-module-lexer") as typeof import("cjs-module-lexer")).parse(text);
  } catch {
    // Node also takes text that its scanner cannot read to have no named exports.
    return nothing;
  }
}

/**
 * Code that never runs, and shows the scanner whatever it finds in `original` but not in `woven`.
 */
export function exportHints(original: string, woven: string): string {
  const before = scanExports(original);
  if (before.exports.length === 0 && before.reexports.length === 0) return "";
  const after = scanExports(woven);
  return [
    ...before.exports
      .filter((name) => !after.exports.includes(name))
      .map((name) => `0 && (exports[${quote(name)}] = 0);\n`),
    ...before.reexports
      .filter((specifier) => !after.reexports.includes(specifier))
      .map((specifier) => `0 && __exportStar(require(${quote(specifier)}));\n`),
  ].join("");
}
