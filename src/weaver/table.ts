/** The code at the end of a woven module, which describes its sites to the runtime. */
import type { Shadow } from "../pointcut/shadow";
import { RUNTIME_GLOBAL, shortcutVariable, type SiteRecord } from "../pointcut/site-record";
import { quote, type Weaving } from "./weaving";

/** A row is JSON in a string, which is cheap to load and is parsed only if its site is reached. */
function quoteJson(value: unknown): string {
  const json = JSON.stringify(value).replace(/[\\']/g, "\\$&");
  return `'${json.replace(/[\u2028\u2029]/g, (separator) => quote(separator).slice(1, -1))}'`;
}

/** An expression for the runtime, which a variable of the module cannot hide. */
export function runtimeOf({ runnable }: Weaving): string {
  return runnable.text.includes(RUNTIME_GLOBAL)
    ? `globalThis[${quote(RUNTIME_GLOBAL)}]`
    : RUNTIME_GLOBAL;
}

/**
 * The function that stands for a site. Where there is a shortcut, the runtime sets it by passing it
 * in.
 */
function holderOf(variable: string, record: SiteRecord, index: number): string {
  const site = `${variable}_${index}`;
  const shortcut = shortcutVariable(site);
  const result = `return ${site}.$site ?? ${variable}().site(${index});`;
  if (record.is !== "function" || !record.hasShortcut) return `function ${site}() { ${result} }`;
  return `var ${shortcut}; function ${site}(run) { if (run !== void 0) ${shortcut} = run; ${result} }`;
}

/**
 * Everything here is hoisted, because an import cycle can call a function before its module has
 * started to run.
 */
export function tableOf(
  weaving: Weaving,
  location: Shadow["location"],
  records: readonly (SiteRecord | undefined)[],
): string {
  const { id, variable } = weaving;
  const runtime = runtimeOf(weaving);
  return [
    "",
    "// Woven by Weft. The join points of this module:",
    `var ${variable}_module;`,
    `function ${variable}() { return ${variable}_module ??= ${runtime}.load(${quote(id)}, ${quoteJson(location)}, [`,
    ...records.map((record, index) =>
      record ? `  ${variable}_${index}, ${quoteJson(record)},` : "  null, null,",
    ),
    "]); }",
    ...records.flatMap((record, index) => (record ? [holderOf(variable, record, index)] : [])),
    "",
  ].join("\n");
}
