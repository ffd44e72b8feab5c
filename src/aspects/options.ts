/**
 * Checks options when the advice is made, so that a mistake stops the program before it serves
 * anything.
 */

export interface Ordered {
  /** Lower is further out. The default is 0. */
  order?: number;
}

export interface MayWait {
  /** Says that the advised functions return promises although they are not declared `async`. */
  async?: boolean;
}

export type Rule = readonly [expected: string, test: (value: unknown) => boolean];

export const FUNCTION: Rule = [
  "a function",
  (value: unknown): boolean => typeof value === "function",
];
export const BOOLEAN: Rule = [
  "true or false",
  (value: unknown): boolean => typeof value === "boolean",
];
export const NAME: Rule = [
  "a name",
  (value: unknown): boolean => typeof value === "string" && value !== "",
];
export const COUNT: Rule = [
  "a whole number from 1",
  (value: unknown): boolean =>
    value === Infinity || (Number.isInteger(value) && (value as number) >= 1),
];
// Node runs a longer timer at once.
export const DELAY: Rule = [
  "a number of milliseconds from 0 to 2147483647",
  (value: unknown): boolean => typeof value === "number" && value >= 0 && value < 2 ** 31,
];
const ORDER: Rule = ["a number", (value) => typeof value === "number" && !Number.isNaN(value)];

export function objectWith(...methods: string[]): Rule {
  return [
    `an object with ${methods.map((name) => `${name}()`).join(" and ")}`,
    (value) =>
      methods.every(
        (name) => typeof (value as Record<string, unknown> | null)?.[name] === "function",
      ),
  ];
}

export function describe(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null)
    return Array.isArray(value) ? "an array" : "an object";
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}

export function checkOptions<Options extends Ordered>(
  advice: string,
  options: Options,
  rules: Record<Exclude<keyof Options, "order">, Rule>,
  required: readonly string[] = [],
): void {
  checkFields(advice, options, { ...rules, order: ORDER }, required);
}

/** As `checkOptions`, for an object that has no `order`. */
export function checkFields<Options extends object>(
  advice: string,
  options: Options,
  rules: Record<string, Rule>,
  required: readonly string[] = [],
): void {
  const known = new Map(Object.entries(rules));
  const names = [...known.keys()].join(", ");
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError(
      `${advice}() takes an object of options (${names}), but got ${describe(options)}.`,
    );
  }
  const unknown = Object.keys(options).find((name) => !known.has(name));
  if (unknown !== undefined)
    throw new TypeError(`${advice}() has no option "${unknown}". It takes ${names}.`);
  for (const [name, [expected, test]] of known) {
    const value = options[name as keyof Options];
    if (value === undefined ? required.includes(name) : !test(value))
      throw new TypeError(`${advice}(): "${name}" must be ${expected}, but is ${describe(value)}.`);
  }
}
