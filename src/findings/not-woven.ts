/** A join point that a pointcut selects, and that the weaver has to leave alone. */
import { describeShadow, type Shadow } from "../pointcut/shadow";
import type { Finding } from "./finding";

function opening(shadow: Shadow): string {
  return `${describeShadow(shadow)} is not woven, so no advice runs there: `;
}

export function notWoven({ shadow, reason }: { shadow: Shadow; reason: string }): Finding {
  return {
    code: "not-woven",
    file: shadow.location.file,
    line: shadow.line,
    message: `${opening(shadow)}${reason}.`,
  };
}

/** The reason that the findings of its file give for this join point, if any. */
export function reasonNotWoven(shadow: Shadow, findings: readonly Finding[]): string | undefined {
  const start = opening(shadow);
  const found = findings.find(
    ({ line, message }) => line === shadow.line && message.startsWith(start),
  );
  return found?.message.slice(start.length, -1);
}
