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
    if (!names.includes(name))
      throw new TypeError(
        `${caller}() has no option "${name}".${didYouMean(name, names) || ` The options are ${names.join(", ")}.`}`,
      );
    const [test, wanted] = rules[name]!;
    if (value !== undefined && !test(value))
      throw new TypeError(`${caller}(): "${name}" must be ${wanted}.`);
  }
}
