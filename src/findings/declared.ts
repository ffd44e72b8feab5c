/** The places that break a `@DeclareError` or a `@DeclareWarning`. */
import { WeftError } from "../errors";
import type { Plan, Rule } from "../pointcut/declarations";
import { holdsAsWritten, match } from "../pointcut/match";
import { describeShadow, type Shadow } from "../pointcut/shadow";
import type { Site } from "../source/shadows";
import { describeFinding, type Finding } from "./finding";

function breach({ message, declaredBy }: Rule, shadow: Shadow): Finding {
  return {
    code: "declared",
    file: shadow.location.file,
    line: shadow.line,
    message: `${message} (${describeShadow(shadow)}, declared by ${declaredBy})`,
  };
}

/** Throws the errors, and returns the warnings. */
export function checkRules(sites: readonly Site[], { rules }: Plan): Finding[] {
  const breaches: Record<Rule["severity"], Finding[]> = { error: [], warning: [] };
  for (const { shadow } of sites) {
    for (const rule of rules) {
      const isBroken = holdsAsWritten(match(rule.pointcut, shadow), shadow);
      if (isBroken) breaches[rule.severity].push(breach(rule, shadow));
    }
  }
  if (breaches.error.length === 0) return breaches.warning;
  const places = breaches.error.map(describeFinding).join("\n");
  throw new WeftError(`${places}\nChange the code, or narrow the pointcut of the @DeclareError.`);
}
