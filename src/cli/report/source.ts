/** A file's source, with the advice under each line that has some. */
import { withoutBom } from "../../source/source-file";
import { orThrow, type CodeFile } from "../../analysis/codebase";
import { isAdvice, labelOf, type Declared } from "../../analysis/declared";
import { remarksOn, signatureOf, whyNotWoven, type AdvisedPoint } from "../../analysis/advice-map";
import { count } from "../../plural";
import { html, type Html } from "./html";

/** The class that colours a declaration, and the id of its entry. */
export type Look = (declared: Declared) => { hue: string; id: string };

/** Lines kept in view around a marked one, and the fewest that are worth folding away. */
const CONTEXT = 5;
const MIN_FOLD = 6;

function pointOf(point: AdvisedPoint, look: Look): Html {
  const tags = point.map(({ declared, match }, i) => {
    const { hue, id } = look(declared);
    const remarks = [declared.message, remarksOn(match, whyNotWoven({ declared, match }))]
      .filter(Boolean)
      .join(", ");
    const position = point.length > 1 && isAdvice(declared) && `${i + 1} `;
    const name = declared.kind !== "open" && ` ${declared.name}`;
    return html`<a class="tag ${hue}" href="#${id}" title="${declared.expression}">${position}<b>${labelOf(declared)}</b>${name}${remarks && html` <i>${remarks}</i>`}</a> `;
  });
  return html`<div class="point"><span class="soft">${signatureOf(point[0])}</span> ${tags}</div>`;
}

export function sourceOf(
  file: CodeFile,
  id: string,
  points: readonly AdvisedPoint[],
  look: Look,
): Html {
  // The line breaks that the parser counts.
  const lines = withoutBom(orThrow(file.source()).text)
    .replace(/\r?\n$/, "")
    .split(/\r\n|[\n\r\u2028\u2029]/);
  const text = (from: number, to: number): Html => {
    const numbers = Array.from({ length: to - from }, (_, i) => from + i + 1).join("\n");
    return html`<pre class="numbers" aria-hidden="true">${numbers}</pre><pre><code>${lines.slice(from, to).join("\n")}\n</code></pre>`;
  };
  const plain = (from: number, to: number): Html | false =>
    to > from && html`<div class="lines">${text(from, to)}</div>`;
  const between = (from: number, to: number): Html => {
    const start = from === 0 ? 0 : from + CONTEXT;
    const end = to === lines.length ? to : to - CONTEXT;
    if (end - start < MIN_FOLD) return html`${plain(from, to)}`;
    return html`${plain(from, start)}<details><summary>${count(end - start, "line")}</summary>${plain(start, end)}</details>${plain(end, to)}`;
  };

  const byLine = new Map<number, AdvisedPoint[]>();
  for (const point of points) {
    const { line } = point[0].match.shadow;
    if (!byLine.has(line)) byLine.set(line, []);
    byLine.get(line)!.push(point);
  }
  const marked = [...byLine].map(
    ([line, here], i, all) => html`${between(all[i - 1]?.[0] ?? 0, line - 1)}
<div class="lines marked ${look(here[0]![0].declared).hue}" id="${id}-${line}">${text(line - 1, line)}${here.map((point) => pointOf(point, look))}</div>`,
  );
  return html`<section class="card file" id="${id}"><h3><span class="path">${file.file}</span> <span class="soft">${count(points.length, "join point")}</span></h3>
${marked}${between(points.at(-1)![0].match.shadow.line, lines.length)}</section>\n`;
}
