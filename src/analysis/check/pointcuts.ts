/** Checks each pointcut against the source. */
import { printPointcut } from "../../pointcut/print";
import { describeShadow } from "../../pointcut/shadow";
import { nodesOf, type Pointcut } from "../../pointcut/tree";
import { groupsOf, labelOf, placeOf, type Declared } from "../declared";
import type { Match, Matcher } from "../matcher";
import { whyRuleIsDead } from "./dead-rules";
import { NearMisses, spell } from "./near-misses";
import { alternativesOf, isSpecific, replaced, requiredNodesOf } from "./parts";
import type { Problem } from "./problem";

/**
 * One `advise` call is one pointcut, however many kinds of advice it has. A named one counts only
 * if nothing uses it.
 */
export function pointcutsToCheck({ codebase }: Matcher): Declared[] {
  const all = groupsOf(codebase.project).flatMap(({ members }) => members);
  const used = new Set(
    all
      .flatMap(({ kind, pointcut }) => nodesOf(pointcut).slice(kind === "pointcut" ? 1 : 0))
      .map(printPointcut),
  );
  return all.filter((declared, i) => {
    if (declared.kind === "pointcut") return !used.has(printPointcut(declared.pointcut));
    return declared.pointcut !== all[i - 1]?.pointcut || !declared.isCall;
  });
}

function titleOf(declared: Declared): string {
  if (declared.kind === "open") return 'An entry of "open"';
  return declared.isCall ? declared.name : `@${labelOf(declared)} ${declared.name}`;
}

/**
 * The outermost alternatives that add nothing to the pointcut. One that is all wildcards cannot be
 * misspelt, and is let be.
 */
function deadAlternativesOf(matcher: Matcher, declared: Declared): Pointcut[] {
  const whole = declared.pointcut;
  const dead: Pointcut[] = [];
  for (const node of requiredNodesOf(whole)) {
    if (dead.some((outer) => nodesOf(outer).includes(node))) continue;
    dead.push(
      ...alternativesOf(node)
        .filter(isSpecific)
        .filter(
          (alternative) =>
            // Keeping the whole keeps the kinds of join point that it names.
            matcher.targets({
              ...declared,
              pointcut: { type: "and", operands: [replaced(whole, node, alternative), whole] },
            }).length === 0,
        ),
    );
  }
  return dead;
}

type Remark = Pick<Problem, "severity" | "code" | "message" | "hints">;

function breachesOf(
  declared: Declared,
  severity: Problem["severity"],
  matches: readonly Match[],
): Problem[] {
  return matches.map(({ shadow }) => ({
    severity,
    code: "declared",
    file: shadow.location.file,
    line: shadow.line,
    message: declared.message ?? "",
    hints: [`${describeShadow(shadow)}, declared by ${declared.name} at ${placeOf(declared)}`],
  }));
}

function unmatched(declared: Declared, hints: readonly string[]): Remark {
  const severity = declared.kind === "pointcut" ? "warning" : "error";
  return { severity, code: "unmatched", message: `${titleOf(declared)} matches nothing`, hints };
}

function unproven(declared: Declared, { shadow, condition }: Match): Remark {
  const place = `${shadow.location.file}:${shadow.line}`;
  return {
    severity: "warning",
    code: "unproven",
    message: `${titleOf(declared)} may match, but only the running program can tell`,
    hints: [
      `It matches at ${place} ${condition}. Run with WEFT_DEBUG=1 to hear at exit if it ` +
        "matched nothing.",
    ],
  };
}

export function checkPointcuts(matcher: Matcher, declarations: readonly Declared[]): Problem[] {
  const nearMisses = new NearMisses(matcher);
  /** A named pointcut brings its alternatives to every advice that uses it. */
  const reported = new Set<string>();

  function remarksOnRule(declared: Declared): Remark[] {
    const dead = whyRuleIsDead(matcher, nearMisses, declared);
    if (!dead) return [];
    const message = `${titleOf(declared)} cannot fire as written: ${dead.cause}`;
    return [{ severity: "warning", code: "dead-rule", message, hints: dead.hints }];
  }

  function remarksOnAlternatives(declared: Declared): Remark[] {
    return deadAlternativesOf(matcher, declared).flatMap((dead): Remark[] => {
      const key = declared.file + spell(dead);
      if (reported.has(key)) return [];
      reported.add(key);
      const message = `${titleOf(declared)} has an alternative that matches nothing: ${spell(dead)}`;
      const hints = nearMisses.corrections(dead);
      return [{ severity: "warning", code: "dead-alternative", message, hints }];
    });
  }

  function remarksOnAdvice(declared: Declared, matches: readonly Match[]): Remark[] {
    const [first] = matches;
    if (!first) return [unmatched(declared, nearMisses.explain(declared.pointcut))];
    if (matches.some(({ isGuess }) => !isGuess)) return remarksOnAlternatives(declared);
    // A class that is only known at run time could be anything, so it must not excuse a slip.
    const slips = nearMisses.slips(declared.pointcut);
    return [slips.length > 0 ? unmatched(declared, slips) : unproven(declared, first)];
  }

  return declarations.flatMap((declared): Problem[] => {
    const { kind, file, line, expression: pointcut } = declared;
    const matches = matcher.targets(declared);
    const isRule = kind === "error" || kind === "warning";
    if (isRule && matches.length > 0) return breachesOf(declared, kind, matches);
    const remarks = isRule ? remarksOnRule(declared) : remarksOnAdvice(declared, matches);
    return remarks.map(({ severity, code, ...rest }) => ({
      severity,
      code,
      file,
      line,
      pointcut,
      ...rest,
    }));
  });
}
