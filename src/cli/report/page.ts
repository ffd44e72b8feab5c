/** The report: one page that loads nothing, and is whole without its script. */
import { createHash } from "node:crypto";
import { basename } from "node:path";
import type { CodeFile } from "../../analysis/codebase";
import { isRule, labelOf, placeOf, type Declared, type Group } from "../../analysis/declared";
import type { Matcher } from "../../analysis/matcher";
import { remarksOn, signatureOf, AdviceMap, type AdvisedPoint } from "../../analysis/advice-map";
import { count } from "../../plural";
import { Html, html } from "./html";
import { SCRIPT } from "./script";
import { sourceOf, type Look } from "./source";
import { HUES, STYLE } from "./style";

/**
 * Should anything slip past the escaping, the browser still runs and loads nothing but the page's
 * own two parts.
 */
const hashOf = (text: string): string =>
  `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
const POLICY = `default-src 'none'; style-src ${hashOf(STYLE)}; script-src ${hashOf(SCRIPT)}; base-uri 'none'`;

const hueOf = (index: number): string => `hue${index % HUES.length}`;

class Page {
  private readonly files: ReadonlyMap<CodeFile, readonly AdvisedPoint[]>;
  private readonly ids: ReadonlyMap<CodeFile, string>;
  private readonly look: Look;

  constructor(
    private readonly matcher: Matcher,
    private readonly adviceMap: AdviceMap,
  ) {
    this.files = adviceMap.byFile();
    this.ids = new Map([...this.files.keys()].map((file, i) => [file, `module${i}`]));
    const looks = new Map(
      adviceMap.groups.flatMap(({ members }, i) =>
        members.map((declared, j) => [declared, { hue: hueOf(i), id: `advice${i}-${j}` }] as const),
      ),
    );
    this.look = (declared) => looks.get(declared)!;
  }

  private matrix(): Html {
    const { groups } = this.adviceMap;
    const heads = groups.map(
      ({ name, file }, i) =>
        html`<th scope="col"><a class="tag ${hueOf(i)}" href="#aspect${i}" title="${file}">${name === "advise()" ? basename(file) : name}</a></th>`,
    );
    const rows = [...this.files].map(([file, points]) => {
      const id = this.ids.get(file)!;
      const cells = groups.map(({ members }, i) => {
        const own = points.filter((point) =>
          point.some(({ declared }) => members.includes(declared)),
        );
        const [first] = own;
        return html`<td>${first && html`<a class="tag ${hueOf(i)}" href="#${id}-${first[0].match.shadow.line}" title="${count(own.length, "join point")}">${own.length}</a>`}</td>`;
      });
      return html`<tr id="row-${id}"><th scope="row"><a class="path" href="#${id}">${file.file}</a></th>${cells}</tr>\n`;
    });
    return html`<div class="card"><table><thead><tr><th scope="col" class="soft">Join points</th>${heads}</tr></thead><tbody>\n${rows}</tbody></table></div>`;
  }

  private advice(declared: Declared): Html {
    const matches = this.adviceMap.matchesOf(declared);
    const { kind, aspect, name, file, expression, order } = declared;
    const total =
      matches.length > 0
        ? html`<span class="soft total">${count(matches.length, isRule(declared) ? "violation" : "join point")}</span>`
        : isRule(declared)
          ? html`<span class="soft">no violations</span>`
          : html`<span class="bad">matches nothing</span>`;
    const items = matches.map(
      (
        match,
      ) => html`<li><a class="path" href="#${this.ids.get(match.file)}-${match.shadow.line}">${match.file.file}:${match.shadow.line}</a>
<code>${signatureOf({ declared, match })}</code> <i class="soft">${remarksOn(match)}</i></li>`,
    );
    return html`<details class="advice" id="${this.look(declared).id}"><summary data-about="${name} ${file}">
<span><span class="tag">${labelOf(declared)}</span> ${kind !== "open" && name.replace(`${aspect}.`, "")} ${order !== 0 && html`<span class="soft">order ${order}</span>`}</span> ${total}
<code class="soft">${expression}</code></summary><ul>${items}</ul></details>`;
  }

  private aspect(group: Group, index: number): Html {
    return html`<section class="card aspect ${hueOf(index)}" id="aspect${index}"><h3><span>${group.name}</span> <span class="path soft">${placeOf(group)}</span></h3>
${group.members.map((declared) => this.advice(declared))}</section>\n`;
  }

  render(): string {
    const { codebase, failures } = this.matcher;
    const { groups } = this.adviceMap;
    const name = basename(codebase.config.root);
    const totals = `${count(groups.length, "aspect")}, ${count([...this.files.values()].flat().length, "join point")} in ${this.files.size} of ${count(codebase.files.length, "module")}`;
    const empty =
      this.files.size === 0 &&
      html`<p class="card soft">No advice applies anywhere. Run "weft check" to learn why.</p>`;
    return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${name}: Weft report</title><style>${new Html(STYLE)}</style></head>
<body><header><h1>${name}</h1><span class="soft">${totals}</span><span id="found" class="soft" role="status"></span>
<input id="search" type="search" placeholder="Search advice, modules and source" aria-label="Search" aria-keyshortcuts="/" autocomplete="off" spellcheck="false"></header>
<main><div>
${failures.size > 0 && html`<h2>Not read</h2>${[...failures].map(({ message }) => html`<p class="card"><code class="bad">${message}</code></p>`)}`}
<h2>Aspects against modules</h2>${empty || this.matrix()}
<h2>Advice</h2>${groups.map((group, i) => this.aspect(group, i))}
</div><div>${!empty && html`<h2>Source, with advice outermost first</h2>`}
${[...this.files].map(([file, points]) => sourceOf(file, this.ids.get(file)!, points, this.look))}</div></main>
<script>${new Html(SCRIPT)}</script></body></html>
`.text;
  }
}

export function pageOf(matcher: Matcher): string {
  return new Page(matcher, new AdviceMap(matcher)).render();
}
