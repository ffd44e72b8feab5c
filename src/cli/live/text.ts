/** Previews, times and names, as people read them. All that came from the program is escaped. */
import { CLASS_KEY, MORE_KEY, type ErrorPreview, type Preview } from "../../probes/records";
import { bold, cyan, dim, green, printable, red, yellow } from "../terminal";

/** What a preview has in place of a value. A string that only looks like one is rare. */
const STAND_IN = /^\[(?:[A-Z$_-][^]*|undefined|-?\d+n|\d+ more)\]$/;
const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

const quoted = (text: string): string => printable(JSON.stringify(text));

function objectText(object: Record<string, Preview>): string {
  const { [CLASS_KEY]: className, [MORE_KEY]: more, ...properties } = object;
  const items = Object.entries(properties).map(
    ([key, value]) => `${IDENTIFIER.test(key) ? key : quoted(key)}: ${valueText(value)}`,
  );
  if (typeof more === "number") items.push(dim(`[${more} more]`));
  const body = items.length === 0 ? "{}" : `{ ${items.join(", ")} }`;
  return typeof className === "string" ? `${printable(className)} ${body}` : body;
}

export function valueText(value: Preview): string {
  if (value === "[undefined]") return dim("undefined");
  if (typeof value === "string")
    return STAND_IN.test(value) ? dim(printable(value)) : green(quoted(value));
  if (Array.isArray(value)) return `[${value.map(valueText).join(", ")}]`;
  return value !== null && typeof value === "object" ? objectText(value) : yellow(String(value));
}

export function errorText({ name, message }: ErrorPreview): string {
  return red(`✗ ${printable([name, message].filter(Boolean).join(": "))}`);
}

/** An execution is the usual kind, and goes without saying. */
export function nameOf(joinPoint: string): string {
  const [, kind, name = joinPoint] = /^(\w+)\(([^]*)\)$/.exec(joinPoint) ?? [];
  if (kind === "execution" || kind === undefined) return printable(name);
  return printable(`${kind === "initialization" ? "new" : kind} ${name}`);
}

export function callText(joinPoint: string, args: readonly Preview[] | undefined): string {
  const name = bold(nameOf(joinPoint));
  const list = args ? args.map(valueText).join(", ") : "…";
  if (/^(?:get|staticinitialization)\(/.test(joinPoint)) return name;
  if (joinPoint.startsWith("set(")) return `${name} = ${list}`;
  // A route is named for the call that it is passed to.
  return joinPoint.endsWith("))") ? `${name} (${list})` : `${name}(${list})`;
}

export const placeText = ({ file, line }: { file: string; line: number }): string =>
  cyan(printable(`${file}:${line}`));

export const DURATION_WIDTH = 8;

function threeDigits(amount: number): string {
  if (amount >= 99.95) return amount.toFixed(0);
  return amount.toFixed(amount >= 9.995 ? 1 : 2);
}

/** Of a fixed width, with the units under each other. */
export function durationText(ms: number): string {
  const pad = (text: string): string => text.padStart(DURATION_WIDTH);
  if (ms < 0.9995) return pad(`${(ms * 1000).toFixed(ms < 0.00995 ? 1 : 0)} µs`);
  return pad(ms < 999.5 ? `${threeDigits(ms)} ms` : `${threeDigits(ms / 1000)} s `);
}

/** The local time of day, to the millisecond. */
export function clockText(time: number): string {
  const date = new Date(time);
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, "0")}`;
}
