/** Checks each pointcut against the source. */
import { printPointcut } from "../../pointcut/print";
import { describeShadow } from "../../pointcut/shadow";
import { nodesOf, type Pointcut } from "../../pointcut/tree";
import { groupsOf, labelOf, placeOf, type Declared } from "../declared";
import type { Matcher } from "../matcher";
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
    return declared.pointcut !== all[i - 1]?.pointcut || declared.aspect !== "advise()";
  });
}

function titleOf(declared: Declared): string {
  if (declared.kind === "open") return 'An entry of "open"';
  return declared.aspect === "advise()" ? declared.name : `@${labelOf(declared)} ${declared.name}`;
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

export function checkPointcuts(matcher: Matcher, declarations: readonly Declared[]): Problem[] {
  const nearMisses = new NearMisses(matcher);
  const reported = new Set<string>();
  return declarations.flatMap((declared): Problem[] => {
    const { kind, file, line, name, expression: pointcut } = declared;
    const matches = matcher.targets(declared);
    if (kind === "error" || kind === "warning") {
      return matches.map(({ shadow }) => ({
        severity: kind,
        code: "declared",
        file: shadow.location.file,
        line: shadow.line,
        message: declared.message ?? "",
        hints: [`${describeShadow(shadow)}, declared by ${name} at ${placeOf(declared)}`],
      }));
    }

    const title = titleOf(declared);
    const at = { file, line, pointcut };
    const unmatched = (hints: string[]): Problem[] => [
      {
        severity: kind === "pointcut" ? "warning" : "error",
        code: "unmatched",
        ...at,
        message: `${title} matches nothing`,
        hints,
      },
    ];
    if (matches.length === 0) return unmatched(nearMisses.explain(declared.pointcut));
    if (matches.every(({ isGuess }) => isGuess)) {
      // A class that is only known at run time could be anything, so it must not excuse a slip.
      const slips = nearMisses.slips(declared.pointcut);
      const { shadow, condition } = matches[0]!;
      if (slips.length > 0) return unmatched(slips);
      return [
        {
          severity: "warning",
          code: "unproven",
          ...at,
          message: `${title} may match, but only the running program can tell`,
          hints: [
            `It matches at ${shadow.location.file}:${shadow.line} ${condition}. Run with WEFT_DEBUG=1 to hear at exit if it matched nothing.`,
          ],
        },
      ];
    }

    // A named pointcut brings its alternatives to every advice that uses it.
    return deadAlternativesOf(matcher, declared)
      .filter((dead) => !reported.has(file + spell(dead)) && reported.add(file + spell(dead)))
      .map((dead) => ({
        severity: "warning",
        code: "dead-alternative",
        ...at,
        message: `${title} has an alternative that matches nothing: ${spell(dead)}`,
        hints: nearMisses.corrections(dead),
      }));
  });
}
