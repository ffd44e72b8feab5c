/** The places that break a `@DeclareError` or a `@DeclareWarning`. */
import { WeftError } from "../errors";
import type { Rule } from "../pointcut/declarations";
import { selectsImports } from "../pointcut/kinds";
import { holdsAsWritten, match } from "../pointcut/match";
import { describeShadow, type Shadow } from "../pointcut/shadow";
import { importShadowsOf } from "../source/imports";
import { describeFinding, type Finding } from "./finding";
import type { Subject } from "./subject";

function breach({ message, declaredBy }: Rule, shadow: Shadow): Finding {
  return {
    code: "declared",
    file: shadow.location.file,
    line: shadow.line,
    message: `${message} (${describeShadow(shadow)}, declared by ${declaredBy})`,
  };
}

/** Throws the errors, and returns the warnings. */
export function checkRules({ model, sites, plan: { rules } }: Subject): Finding[] {
  if (rules.length === 0) return [];
  const imports = rules.some(({ pointcut }) => selectsImports(pointcut))
    ? importShadowsOf(model)
    : [];
  const shadows = [...imports, ...sites.map(({ shadow }) => shadow)].sort(
    (a, b) => a.line - b.line,
  );
  const breaches: Record<Rule["severity"], Finding[]> = { error: [], warning: [] };
  for (const shadow of shadows) {
    for (const rule of rules) {
      const isBroken = holdsAsWritten(match(rule.pointcut, shadow), shadow);
      if (isBroken) breaches[rule.severity].push(breach(rule, shadow));
    }
  }
  if (breaches.error.length === 0) return breaches.warning;
  const places = breaches.error.map(describeFinding).join("\n");
  throw new WeftError(`${places}\nChange the code, or narrow the pointcut of the @DeclareError.`);
}
