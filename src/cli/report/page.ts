/** The report: one page that loads nothing, and is whole without its script. */
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { AdviceMap, remarksOn, signatureOf } from "../../analysis/advice-map";
import { checkProject } from "../../analysis/check";
import type { Problem } from "../../analysis/check/problem";
import type { Codebase } from "../../analysis/codebase";
import { isAdvice, isRule, labelOf, placeOf } from "../../analysis/declared";
import type { Declared, Group } from "../../analysis/declared";
import type { Match, Matcher } from "../../analysis/matcher";
import { count } from "../../plural";
import { findingListOf, findingOf } from "./findings";
import { Html, html } from "./html";
import { hueOf, looksOf, titleOf, type LookOf } from "./looks";
import { folderOf, modulesOf, type Module } from "./outline";
import { SCRIPT } from "./script";
import { hasSource, sourceOf } from "./source";
import { STYLE } from "./style";
import { Tree } from "./tree";

/** More than this start folded, so that the tree is in view. */
const FEW_FINDINGS = 3;

const hashOf = (text: string): string =>
  `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
/**
 * Should anything slip past the escaping, the browser still runs and loads nothing but the page's
 * own two parts.
 */
const POLICY = `default-src 'none'; style-src ${hashOf(STYLE)}; script-src ${hashOf(SCRIPT)}; base-uri 'none'`;

const isAbout = (problem: Problem, { file, line, expression }: Declared): boolean =>
  problem.file === file && problem.line === line && (problem.pointcut ?? expression) === expression;

function totalOf(declared: Declared, matches: number): Html {
  const noun = isRule(declared) ? "violation" : "join point";
  if (matches > 0) return html`<span class="soft total">${count(matches, noun)}</span>`;
  if (isRule(declared)) return html`<span class="soft">no violations</span>`;
  return html`<span class="bad">matches nothing</span>`;
}

class Page {
  private readonly groups: readonly Group[];
  private readonly lookOf: LookOf;
  private readonly modules: readonly Module[];
  /** Those whose source is on the page, by name. */
  private readonly shown: ReadonlyMap<string | undefined, Module>;

  constructor(
    private readonly codebase: Codebase,
    private readonly adviceMap: AdviceMap,
    private readonly problems: readonly Problem[],
  ) {
    this.groups = adviceMap.groups;
    this.lookOf = looksOf(this.groups);
    this.modules = modulesOf(codebase.files, adviceMap.byFile(), problems);
    this.shown = new Map(this.modules.filter(hasSource).map((one) => [one.file.file, one]));
  }

  render(): string {
    const name = basename(this.codebase.config.root);
    const sources = [...this.shown.values()].map((module) => sourceOf(module, this.lookOf));
    return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${name}: Weft report</title><style>${new Html(STYLE)}</style></head>
<body>${this.header(name)}
<main><div class="overview">${this.findings()}
<h2>Aspects against modules</h2>${this.tree()}
<h2>Advice</h2>${this.groups.map((group, i) => this.aspect(group, i))}
</div><div>${sources.length > 0 && html`<h2>Source, with advice outermost first</h2>`}
${sources}</div></main>
<script>${new Html(SCRIPT)}</script></body></html>
`.text;
  }

  private header(name: string): Html {
    const advised = this.modules.filter(({ points }) => points.length > 0);
    const joinPoints = count(advised.flatMap(({ points }) => points).length, "join point");
    const modules = `${advised.length} of ${count(this.codebase.files.length, "module")}`;
    const totals = `${count(this.groups.length, "aspect")}, ${joinPoints} in ${modules}`;
    const options = this.groups.map(
      (group, i) =>
        group.members.some(isAdvice) &&
        html`<option value="${i}">Functions without ${titleOf(group)}</option>`,
    );
    return html`<header><h1>${name}</h1><span class="soft">${totals}</span><span id="found" class="soft" role="status"></span>
<select id="without" aria-label="Show"><option value="">Everything</option><option value="any">Functions with no advice</option>${options}</select>
<input id="search" type="search" placeholder="Search advice, modules and source" aria-label="Search" aria-keyshortcuts="/" autocomplete="off" spellcheck="false"></header>`;
  }

  private findings(): Html | false {
    const { problems } = this;
    const errors = problems.filter(({ severity }) => severity === "error").length;
    const totals = `${count(errors, "error")}, ${count(problems.length - errors, "warning")}`;
    const list = findingListOf(problems, (problem) => this.anchorOf(problem));
    const open = problems.length <= FEW_FINDINGS && html` open`;
    return (
      problems.length > 0 &&
      html`<h2>Findings</h2><details class="card findings"${open}><summary>${totals}</summary>${list}</details>`
    );
  }

  private anchorOf(problem: Problem): string | undefined {
    const id = this.shown.get(problem.file)?.id;
    if (id !== undefined) return problem.line ? `${id}-${problem.line}` : id;
    const members = this.groups.flatMap((group) => group.members);
    const declared = members.find((member) => isAbout(problem, member));
    return declared && this.lookOf(declared).id;
  }

  private tree(): Html {
    const isIdle = this.modules.every(({ points }) => points.length === 0);
    const remark = isIdle && html`<p class="card soft">No advice applies anywhere.</p>`;
    return html`${remark}${new Tree(this.groups, this.lookOf).render(folderOf(this.modules))}`;
  }

  private aspect(group: Group, index: number): Html {
    return html`<section class="card aspect ${hueOf(index)}" id="aspect${index}"><h3><span>${group.name}</span> <span class="path soft">${placeOf(group)}</span></h3>
${group.members.map((declared) => this.advice(declared))}</section>\n`;
  }

  private advice(declared: Declared): Html {
    const matches = this.adviceMap.matchesOf(declared);
    const { kind, aspect, name, file, expression, order } = declared;
    const ownName = kind !== "open" && name !== aspect && name.replace(`${aspect}.`, "");
    const title = html`<span class="tag">${labelOf(declared)}</span> ${ownName} ${order !== 0 && html`<span class="soft">order ${order}</span>`}`;
    const findings = this.problems.filter((problem) => isAbout(problem, declared));
    const items = matches.map((match) => this.joinPoint(declared, match));
    return html`<details class="advice" id="${this.lookOf(declared).id}"><summary data-about="${name} ${file}">
<span>${title}</span> ${totalOf(declared, matches.length)}
<code class="soft">${expression}</code>${findings.map((problem) => findingOf(problem))}</summary><ul>${items}</ul></details>`;
  }

  private joinPoint(declared: Declared, match: Match): Html {
    const { file } = match.file;
    const { line } = match.shadow;
    return html`<li><a class="path" href="#${this.shown.get(file)?.id}-${line}">${file}:${line}</a>
<code>${signatureOf({ declared, match })}</code> <i class="soft">${remarksOn(match)}</i></li>`;
  }
}

export function pageOf(matcher: Matcher): string {
  const { codebase } = matcher;
  // The state of a cache is not the project's, and would make the page differ between machines.
  const { problems } = checkProject(codebase, { beforeBuild: true });
  return new Page(codebase, new AdviceMap(matcher), problems).render();
}
