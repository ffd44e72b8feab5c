/** Adjusts woven code for the tools that read it next. */
import type MagicString from "magic-string";
import { RUNTIME_GLOBAL } from "../pointcut/site-record";
import { quote } from "../weaver/snippets";

const SITE = String.raw`\$weft_[0-9a-z]{10}_\d+`;
const GUARD = new RegExp(`typeof (${SITE}) === "function"`, "g");
const HOOK = new RegExp(`return (${SITE}) = hook;`, "g");

/**
 * The runtime finds a function's site by the name of a variable in its text, which a minifier
 * replaces. It cannot drop a comparison with that name as a string.
 */
export function nameSitesInStrings(code: MagicString): void {
  const { original } = code;
  const hooks = new Set(Array.from(original.matchAll(HOOK), ([, site]) => site));
  for (const { 0: guard, 1: site = "", index } of original.matchAll(GUARD)) {
    if (hooks.has(site)) code.appendLeft(index + guard.length, ` && ${site} !== ${quote(site)}`);
  }
}

/** The start of the wrapper around a callee or a receiver, up to what it wraps. */
const wrapper = (part: string): string =>
  String.raw`\(typeof ${SITE} === "function" \? ${SITE}\(\)\.${part} : \(value\) => value\)\(`;

const LITERAL = String.raw`"[^"\n]*"|'[^'\n]*'|\`[^\`$\n]*\``;
const DYNAMIC_IMPORT = String.raw`\(specifier, options\) => import\(specifier, options\)`;
const LOAD = new RegExp(
  String.raw`(${wrapper("callee")})(require|${DYNAMIC_IMPORT})(?=\)\((?:\s|/\*.*?\*/)*(${LITERAL})\s*[,)])`,
  "g",
);

/**
 * A bundler follows `require` and `import()` only where it sees the specifier in the call itself.
 */
export function showLoadedModules(code: MagicString): void {
  for (const found of code.original.matchAll(LOAD)) {
    const { 1: before = "", 2: callee = "", 3: specifier = "", index } = found;
    const load = `${callee === "require" ? "require" : "import"}(${specifier})`;
    const refusal = `Advice cannot change which module a bundle loads for ${specifier}.`;
    const check = `if (specifier !== ${specifier}) throw new Error(${quote(refusal)});`;
    const start = index + before.length;
    code.update(start, start + callee.length, `(specifier) => { ${check} return ${load}; }`);
  }
}

const COMPILED_AWAY = new RegExp(
  String.raw`((?:\b0, )?${wrapper("receiver")})(vi(?:test)?(?=\)\s*\.(?:mock|unmock|hoisted)\b)|import\.meta(?=\)\s*\.glob\b)|require(?=\)\s*\.context\b))`,
  "g",
);

/** `vi.mock()` and `import.meta.glob()` are instructions to a tool, which knows them as written. */
export function restoreInstructions(code: MagicString): void {
  for (const { 0: all, 1: before = "", index } of code.original.matchAll(COMPILED_AWAY)) {
    code.remove(index, index + before.length);
    code.remove(index + all.length, index + all.length + ")".length);
  }
}

const SHARED_HELPER = /(?<=^var (__\w+) = )\(this && this\.\1\) \|\| /gm;

/** tsc's helpers look for an earlier copy on `this`, which Rollup warns of in an ES module. */
export function dropTopLevelThis(code: MagicString): void {
  for (const { 0: lookup, index } of code.original.matchAll(SHARED_HELPER))
    code.remove(index, index + lookup.length);
}

const QUALIFIED_GLOBAL = `globalThis[${quote(RUNTIME_GLOBAL)}]`;

/** Gives the variable that has to hold the runtime, so that the code needs no global. */
export function runtimeVariable(code: MagicString): string {
  if (!code.original.includes(QUALIFIED_GLOBAL)) return RUNTIME_GLOBAL;
  const variable = `${RUNTIME_GLOBAL}_bundled`;
  code.replaceAll(QUALIFIED_GLOBAL, variable);
  return variable;
}
