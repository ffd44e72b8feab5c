/** Reads parameter names from the text of a function whose source Weft has not seen. */
import type { Shadow } from "../pointcut/shadow";
import { getPrototypeOf, sourceOf } from "./intrinsics";

export type Parameters = Pick<Shadow, "parameters" | "hasRest">;

const TOKEN =
  /\/\*[^]*?\*\/|\/\/.*|(["'`])(?:\\[^]|(?!\1)[^\\])*\1|\.\.\.|[\p{ID_Continue}$]+|\S/gu;

function depthChange(token: string): number {
  if ("([{".includes(token)) return 1;
  return ")]}".includes(token) ? -1 : 0;
}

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

/**
 * The tokens directly inside the bracket at `open`, where a nested bracket shows only its start.
 */
function indexesInside(tokens: readonly string[], open: number): number[] {
  const indexes: number[] = [];
  let depth = 1;
  for (let i = open + 1; i < tokens.length && depth > 0; i++) {
    const change = depthChange(tokens[i] as string);
    if (depth === 1 && change >= 0) indexes.push(i);
    depth += change;
  }
  return indexes;
}

/** `open` is the index of the opening parenthesis. A pattern gets an empty name. */
function listAt(tokens: readonly string[], open: number): Parameters {
  const list = indexesInside(tokens, open).map((i) => tokens[i] as string);
  const startsParameter = (i: number): boolean => i === 0 || list[i - 1] === ",";
  const restAt = list.findIndex((token, i) => token === "..." && startsParameter(i));
  const parameters = list
    .filter((_, i) => i !== restAt && (startsParameter(i) || i === restAt + 1))
    .map((token) => (depthChange(token) === 0 ? token : ""));
  return { parameters, hasRest: restAt >= 0 || undefined };
}

function readFunction(tokens: readonly string[]): Parameters {
  const end = tokens.findIndex((token) => token === "(" || token === "=");
  const isBareArrow = tokens[end] === "=";
  return isBareArrow ? { parameters: tokens.slice(end - 1, end) } : listAt(tokens, end);
}

function read(fn: object): Parameters {
  const tokens = tokensOf(fn);
  if (!startsClass(tokens)) return readFunction(tokens);

  let depth = 0;
  const constructorAt = tokens.findIndex((token, i) => {
    depth += depthChange(token);
    return depth === 1 && token === "constructor" && tokens[i + 1] === "(" && tokens[i - 1] !== ".";
  });
  if (constructorAt >= 0) return listAt(tokens, constructorAt + 1);
  const parent = getPrototypeOf(fn);
  return typeof parent === "function" ? parametersOf(parent) : {};
}

const known = new WeakMap<object, Parameters>();

/** For a class, those of its constructor. Native functions have none. */
export function parametersOf(fn: object): Parameters {
  const parameters = known.get(fn) ?? read(fn);
  known.set(fn, parameters);
  return parameters;
}
