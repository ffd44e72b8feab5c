/** What `weft check` says, as parts of the page. */
import type { Problem } from "../../analysis/check/problem";
import { placeOf } from "../../analysis/declared";
import { html, type Html } from "./html";

/** `place` stands before the message, where the finding is not shown in its place. */
export function findingOf({ severity, message, hints }: Problem, place?: Html): Html {
  const advice = hints.length > 0 && html`<pre class="soft">${hints.join("\n")}</pre>`;
  return html`<div class="finding ${severity}"><b>${severity}</b> ${place} ${message}${advice}</div>`;
}

/** Errors first. `anchorOf` gives the id of the place on the page, if it has one. */
export function findingListOf(
  problems: readonly Problem[],
  anchorOf: (problem: Problem) => string | undefined,
): Html[] {
  function placeFor(problem: Problem): Html | undefined {
    const { file, line } = problem;
    if (file === undefined) return undefined;
    const [anchor, text] = [anchorOf(problem), placeOf({ file, line })];
    if (anchor === undefined) return html`<span class="path">${text}</span>`;
    return html`<a class="path" href="#${anchor}">${text}</a>`;
  }
  return problems
    .toSorted((a, b) => a.severity.localeCompare(b.severity))
    .map((problem) => findingOf(problem, placeFor(problem)));
}
