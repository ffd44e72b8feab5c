/** The code at the end of a woven module, which describes its sites to the runtime. */
import type { Shadow } from "../pointcut/shadow";
import { RUNTIME_GLOBAL, type SiteRecord } from "../pointcut/site-record";
import { quote, type Weaving } from "./weaving";

/** A row is JSON in a string, which is cheap to load and is parsed only if its site is reached. */
function quoteJson(value: unknown): string {
  const json = JSON.stringify(value).replace(/[\\']/g, "\\$&");
  return `'${json.replace(/[\u2028\u2029]/g, (separator) => quote(separator).slice(1, -1))}'`;
}

/** An expression for the runtime, which a variable of the module cannot hide. */
export function runtimeOf({ runnable }: Weaving): string {
  return runnable.text.includes(RUNTIME_GLOBAL) ? `globalThis[${quote(RUNTIME_GLOBAL)}]` : RUNTIME_GLOBAL;
}

/**
 * Everything here is hoisted, because an import cycle can call a function before its module has started to run.
 * Each site is a function that is never reassigned: V8 treats it, and the state on it, as constants.
 */
export function tableOf(weaving: Weaving, home: Shadow["home"], records: readonly (SiteRecord | undefined)[]): string {
  const { id, variable } = weaving, runtime = runtimeOf(weaving);
  return [
    "",
    "// Woven by Weft. The join points of this module:",
    `var ${variable}_module;`,
    `function ${variable}() { return ${variable}_module ??= ${runtime}.load(${quote(id)}, ${quoteJson(home)}, [`,
    ...records.map((record, index) => (record ? `  ${variable}_${index}, ${quoteJson(record)},` : "  null, null,")),
    "]); }",
    ...records.flatMap((record, index) => (record ? [`function ${variable}_${index}() { return ${variable}_${index}.$site ?? ${variable}().site(${index}); }`] : [])),
    "",
  ].join("\n");
}
