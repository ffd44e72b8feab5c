/** The code at the end of a woven module, which describes its sites to the runtime. */
import type { Shadow } from "../pointcut/shadow";
import { RUNTIME_GLOBAL, WOVEN_FORMAT, type SiteRecord } from "../pointcut/site-record";
import { quote } from "./snippets";
import type { Weaving } from "./weaving";

/** A row is JSON in a string, which is cheap to load and is parsed only if its site is reached. */
function quoteJson(value: unknown): string {
  const json = JSON.stringify(value).replace(/[\\']/g, "\\$&");
  return `'${json.replace(/[\u2028\u2029]/g, (separator) => quote(separator).slice(1, -1))}'`;
}

/** An expression for the runtime, which a variable of the module cannot hide. */
export function runtimeOf({ runnable }: Weaving): string {
  const mayBeHidden = runnable.text.includes(RUNTIME_GLOBAL);
  return mayBeHidden ? `globalThis[${quote(RUNTIME_GLOBAL)}]` : RUNTIME_GLOBAL;
}

/**
 * The function that stands for a site. Most give the site's object. A function's is its first hook,
 * which has the runtime replace it.
 */
function siteDeclaration(weaving: Weaving, record: SiteRecord, index: number): string {
  const site = weaving.siteVariable(index);
  const module = `${weaving.variable}()`;
  const result =
    record.is === "function"
      ? `${module}.hook(${index})?.apply(void 0, arguments)`
      : `${site}.$site ??= ${module}.site(${index})`;
  return `function ${site}() { return ${result}; }`;
}

/** The function through which the runtime replaces a hook. */
function hookSetter(weaving: Weaving, records: readonly (SiteRecord | undefined)[]): string[] {
  const cases = records.flatMap((record, index) =>
    record?.is === "function"
      ? `  case ${index}: return ${weaving.siteVariable(index)} = hook;`
      : [],
  );
  return ["], (index, hook) => { switch (index) {", ...cases, "} }); }"];
}

/**
 * Everything here is hoisted, because an import cycle can call a function before its module has
 * started to run. `variables` are declared too.
 */
export function tableOf(
  weaving: Weaving,
  location: Shadow["location"],
  records: readonly (SiteRecord | undefined)[],
  variables: readonly string[],
): string {
  const { id, variable } = weaving;
  const identity = [WOVEN_FORMAT, quote(id), quoteJson(location)].join(", ");
  return [
    "",
    "// Woven by Weft. The join points of this module:",
    `var ${[`${variable}_module`, ...variables].join(", ")};`,
    `function ${variable}() { return ${variable}_module ??= ${runtimeOf(weaving)}.load(${identity}, [`,
    ...records.map((record) => `  ${record ? quoteJson(record) : "null"},`),
    ...hookSetter(weaving, records),
    ...records.flatMap((record, index) => (record ? siteDeclaration(weaving, record, index) : [])),
    "",
  ].join("\n");
}
