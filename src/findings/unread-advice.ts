/** A call of `advise` that an aspect leads to, but that is written in no aspect file. */
import type { Finding } from "./finding";

/** `aspectFile` is the one that leads to it. */
export function unreadAdvise(
  expression: string,
  aspectFile: string,
  place: Pick<Finding, "file" | "line">,
): Finding {
  return {
    code: "idle-advice",
    ...place,
    message:
      `advise(${JSON.stringify(expression)}) is not written in an aspect file, ` +
      "so its join points were not opened",
    remedy:
      `Write the call, with its pointcut, in ${aspectFile} or another file under "aspects", ` +
      'or add the pointcut to "open".',
  };
}
