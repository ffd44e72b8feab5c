import type { WeftError } from "../../errors";
import type { Finding, FindingCode } from "../../findings/finding";

export interface Problem {
  /** An error fails the check. */
  readonly severity: "error" | "warning";
  readonly code:
    | "unmatched"
    | "unproven"
    | "dead-alternative"
    | "dead-rule"
    | FindingCode
    | "unreadable"
    | "stale-cache"
    | "empty-aspect"
    | "configuration";
  readonly file?: string;
  readonly line?: number;
  readonly message: string;
  /** As written, for a problem with a pointcut. */
  readonly pointcut?: string;
  readonly hints: readonly string[];
}

export function problemOf({ code, file, line, message, remedy }: Finding): Problem {
  return { severity: "warning", code, file, line, message, hints: remedy ? [remedy] : [] };
}

/** Splits a message of the form `file:line: cause`, whose further lines become hints. */
export function problemFrom(
  severity: Problem["severity"],
  code: Problem["code"],
  error: WeftError,
  known?: string,
): Problem {
  const full = error.message;
  const isKnown = known !== undefined && full.startsWith(`${known}:`);
  const file = isKnown ? known : (/^([^\n:]+\.\w+)(?::\d+)*: /.exec(full)?.[1] ?? "");
  const place = file === "" ? null : /^(?::(\d+))?(?::\d+)?: /.exec(full.slice(file.length));
  const rest = place ? full.slice(file.length + place[0].length) : full;
  const [message = "", ...hints] = rest.split("\n");
  const line = place?.[1] === undefined ? undefined : Number(place[1]);
  return { severity, code, file: place ? file : known, line, message, hints };
}
