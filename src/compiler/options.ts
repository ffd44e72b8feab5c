import { didYouMean } from "../nearest";

/** For each option: a test of its value, and what the test wants in words. */
export type OptionRules = Readonly<
  Record<string, readonly [test: (value: unknown) => boolean, wanted: string]>
>;

export const isText = (value: unknown): boolean => typeof value === "string" && value !== "";

/** A misspelt option must not pass for a default. `caller` is the function's name. */
export function checkOptions(caller: string, options: unknown, rules: OptionRules): void {
  const names = Object.keys(rules);
  if (typeof options !== "object" || options === null || Array.isArray(options))
    throw new TypeError(`${caller}() takes an object of options: ${names.join(", ")}.`);
  for (const [name, value] of Object.entries(options)) {
    const rule = names.includes(name) ? rules[name] : undefined;
    if (!rule) {
      const hint = didYouMean(name, names) || ` The options are ${names.join(", ")}.`;
      throw new TypeError(`${caller}() has no option "${name}".${hint}`);
    }
    const [test, wanted] = rule;
    if (value !== undefined && !test(value))
      throw new TypeError(`${caller}(): "${name}" must be ${wanted}.`);
  }
}
