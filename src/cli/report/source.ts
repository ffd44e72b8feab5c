/** A file's source, with the advice and the findings under each line that has some. */
import { remarksOn, signatureOf, whyNotWoven, type AdvisedPoint } from "../../analysis/advice-map";
import type { Problem } from "../../analysis/check/problem";
import { orThrow } from "../../analysis/codebase";
import { isAdvice, labelOf } from "../../analysis/declared";
import { WeftError } from "../../errors";
import { count } from "../../plural";
import { withoutBom } from "../../source/source-file";
import { findingOf } from "./findings";
import { html, type Html } from "./html";
import type { LookOf } from "./looks";
import { lacksAdvice, type Module } from "./outline";

/** Lines kept in view around a marked one, and the fewest that are worth folding away. */
const CONTEXT = 5;
const MIN_FOLD = 6;

/** The page holds no more of the project's source than it has something to say about. */
export function hasSource({ file, points, problems }: Module): boolean {
  return points.length + problems.length > 0 && !(file.source() instanceof WeftError);
}

/** What stands under one line. */
interface Mark {
  /** The class that colours the line. */
  readonly hue: string;
  readonly notes: Html[];
}

function pointOf(point: AdvisedPoint, lookOf: LookOf): Html {
  const tags = point.map(({ declared, match }, i) => {
    const { hue, id } = lookOf(declared);
    const remarks = [declared.message, remarksOn(match, whyNotWoven({ declared, match }))]
      .filter(Boolean)
      .join(", ");
    const position = point.length > 1 && isAdvice(declared) && `${i + 1} `;
    const name = declared.kind !== "open" && ` ${declared.name}`;
    return html`<a class="tag ${hue}" href="#${id}" title="${declared.expression}">${position}<b>${labelOf(declared)}</b>${name}${remarks && html` <i>${remarks}</i>`}</a> `;
  });
  return html`<div class="point"><span class="soft">${signatureOf(point[0])}</span> ${tags}</div>`;
}

/** By line, in order. */
function marksOf({ points, entries, problems }: Module, lookOf: LookOf): [number, Mark][] {
  const marks = new Map<number, Mark>();
  function add(line: number, hue: string, note: Html | undefined): void {
    const mark = marks.get(line) ?? { hue, notes: [] };
    marks.set(line, mark);
    if (note) mark.notes.push(note);
  }

  for (const point of points) {
    const [{ declared, match }] = point;
    add(match.shadow.line, lookOf(declared).hue, pointOf(point, lookOf));
  }
  for (const { line, signature } of entries.filter(lacksAdvice)) {
    const note = html`<span class="soft">${signature}</span> <span class="tag none">No advice</span>`;
    add(line, "bare", html`<div class="point">${note}</div>`);
  }
  // A rule's violation has its tag already.
  const isTagged = ({ code }: Problem): boolean => code === "declared";
  for (const problem of problems)
    if (problem.line) add(problem.line, "bare", isTagged(problem) ? undefined : findingOf(problem));
  return [...marks].sort(([a], [b]) => a - b);
}

/** Runs of a text's lines. `from` and `to` count from 0, and `to` is left out. */
class Listing {
  private readonly lines: readonly string[];

  constructor(text: string) {
    // The line breaks that the parser counts.
    this.lines = withoutBom(text)
      .replace(/\r?\n$/, "")
      .split(/\r\n|[\n\r\u2028\u2029]/);
  }

  numbered(from: number, to: number): Html {
    const numbers = Array.from({ length: to - from }, (_, i) => from + i + 1).join("\n");
    const code = this.lines.slice(from, to).join("\n");
    return html`<pre class="numbers" aria-hidden="true">${numbers}</pre><pre><code>${code}\n</code></pre>`;
  }

  /** Those between two marked lines, with the middle folded away. */
  between(from: number, to = this.lines.length): Html {
    const start = from === 0 ? 0 : from + CONTEXT;
    const end = to === this.lines.length ? to : to - CONTEXT;
    if (end - start < MIN_FOLD) return html`${this.plain(from, to)}`;
    const fold = html`<details><summary>${count(end - start, "line")}</summary>${this.plain(start, end)}</details>`;
    return html`${this.plain(from, start)}${fold}${this.plain(end, to)}`;
  }

  private plain(from: number, to: number): Html | false {
    return to > from && html`<div class="lines">${this.numbered(from, to)}</div>`;
  }
}

export function sourceOf(module: Module, lookOf: LookOf): Html {
  const { file, id, points, problems } = module;
  const listing = new Listing(orThrow(file.source()).text);
  const marks = marksOf(module, lookOf);
  const marked = marks.map(([line, { hue, notes }], i) => {
    const before = listing.between(marks[i - 1]?.[0] ?? 0, line - 1);
    return html`${before}
<div class="lines marked ${hue}" id="${id}-${line}">${listing.numbered(line - 1, line)}${notes}</div>`;
  });
  const ofWholeFile = problems.filter(({ line }) => !line).map((problem) => findingOf(problem));
  return html`<section class="card file" id="${id}"><h3><span class="path">${file.file}</span> <span class="soft">${count(points.length, "join point")}</span></h3>
${ofWholeFile}${marked}${listing.between(marks.at(-1)?.[0] ?? 0)}</section>\n`;
}
