/** Reads parameter names from the text of a function whose source Weft has not seen. */
import type { Shadow } from "../pointcut/shadow";
import { getPrototypeOf, sourceOf } from "./intrinsics";

export type Parameters = Pick<Shadow, "parameters" | "hasRest">;

const TOKEN =
  /\/\*[^]*?\*\/|\/\/.*|(["'`])(?:\\[^]|(?!\1)[^\\])*\1|\.\.\.|[\p{ID_Continue}$]+|\S/gu;

const depthChange = (token: string): number =>
  "([{".includes(token) ? 1 : ")]}".includes(token) ? -1 : 0;

const startsClass = (tokens: readonly string[]): boolean =>
  tokens[0] === "class" && tokens[1] !== "(";

/**
 * Stops after a function's parameter list: every method that a watched class inherits is read when
 * the class is defined.
 */
function tokensOf(fn: object): string[] {
  const text = sourceOf(fn);
  const tokens: string[] = [];
  TOKEN.lastIndex = 0;
  for (let depth = 0, found; (found = TOKEN.exec(text));) {
    const token = found[0];
    if (/^\/[/*]/.test(token)) continue;
    tokens.push(token);
    depth += depthChange(token);
    if (token === ")" && depth === 0 && !startsClass(tokens)) break;
  }
  return tokens;
}

/** `open` is the index of the opening parenthesis. A pattern gets an empty name. */
function listAt(tokens: readonly string[], open: number): Parameters {
  const parameters: string[] = [];
  let hasRest: true | undefined;
  for (
    let i = open + 1, depth = 1, isFirst = true;
    i < tokens.length && depth > 0;
    depth += depthChange(tokens[i++]!)
  ) {
    const token = tokens[i]!;
    if (depth > 1 || token === ")") continue;
    if (isFirst && token === "...") hasRest = true;
    else if (isFirst) parameters.push(depthChange(token) === 0 ? token : "");
    isFirst = token === "," || (isFirst && token === "...");
  }
  return { parameters, hasRest };
}

function read(fn: object): Parameters {
  const tokens = tokensOf(fn);
  if (!startsClass(tokens)) {
    const end = tokens.findIndex((token) => token === "(" || token === "=");
    return tokens[end] === "=" ? { parameters: [tokens[end - 1]!] } : listAt(tokens, end);
  }
  for (let i = 0, depth = 0; i < tokens.length; depth += depthChange(tokens[i++]!)) {
    if (
      depth === 1 &&
      tokens[i] === "constructor" &&
      tokens[i + 1] === "(" &&
      tokens[i - 1] !== "."
    )
      return listAt(tokens, i + 1);
  }
  const parent = getPrototypeOf(fn);
  return typeof parent === "function" ? parametersOf(parent) : {};
}

const known = new WeakMap<object, Parameters>();

/** For a class, those of its constructor. Native functions have none. */
export function parametersOf(fn: object): Parameters {
  if (!known.has(fn)) known.set(fn, read(fn));
  return known.get(fn)!;
}
