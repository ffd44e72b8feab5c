/** What the command asks of a program. It is a pointcut and options, and never code. */
import { WeftError } from "../errors";

export const PROBE_KINDS = ["watch", "trace", "top"] as const;
export type ProbeKind = (typeof PROBE_KINDS)[number];

export interface ProbeRequest {
  readonly probe: ProbeKind;
  readonly pointcut: string;
  /** In milliseconds. */
  readonly slowerThan?: number;
  readonly errors?: boolean;
  /** The levels of objects that previews show. */
  readonly depth?: number;
  /** More names to hide, or false to hide none. */
  readonly redact?: readonly string[] | false;
}

/** `describe` asks only who the process is. */
export type Request = ProbeRequest | { readonly probe: "describe" };

export const MAX_REQUEST_LENGTH = 8192;
export const MAX_DEPTH = 10;

const isBetween = (value: unknown, least: number, most: number): boolean =>
  typeof value === "number" && value >= least && value <= most;
const isNames = (value: unknown): boolean =>
  Array.isArray(value) && value.every((name) => typeof name === "string" && name !== "");

const FIELDS = new Map<string, (value: unknown) => boolean>([
  ["probe", (value) => value === "describe" || PROBE_KINDS.some((kind) => kind === value)],
  ["pointcut", (value) => typeof value === "string"],
  ["slowerThan", (value) => isBetween(value, 0, Infinity)],
  ["errors", (value) => typeof value === "boolean"],
  ["depth", (value) => isBetween(value, 0, MAX_DEPTH)],
  ["redact", (value) => value === false || isNames(value)],
]);

function malformed(cause: string): WeftError {
  return new WeftError(`The request ${cause}. Use the weft command of the program's own weft-aop.`);
}

export function parseRequest(line: string): Request {
  let request: Record<string, unknown>;
  try {
    request = Object(JSON.parse(line)) as Record<string, unknown>;
  } catch {
    throw malformed("is not JSON");
  }
  for (const key of request.probe === "describe" ? [] : ["probe", "pointcut"])
    if (request[key] === undefined) throw malformed(`has no "${key}"`);
  for (const [key, value] of Object.entries(request))
    if (!FIELDS.get(key)?.(value)) throw malformed(`has an unknown or wrong "${key}"`);
  return request as unknown as Request;
}

/** Whether `--slower-than` and `--errors` let a call, or a tree of them, be shown. */
export function isWanted(request: ProbeRequest, ms: number, hasFailed: boolean): boolean {
  return ms >= (request.slowerThan ?? 0) && (hasFailed || !request.errors);
}
