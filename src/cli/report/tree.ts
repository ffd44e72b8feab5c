/** Aspects against folders, which open to modules and then to functions. */
import { posix } from "node:path";
import type { Group } from "../../analysis/declared";
import { count } from "../../plural";
import { html, type Html } from "./html";
import { hueOf, titleOf, type LookOf } from "./looks";
import { lacksAdvice, modulesIn, type Entry, type Folder, type Module } from "./outline";
import { hasSource } from "./source";

/** Folders start open for as many levels as keep the tree within this many rows. */
const ROWS_AT_FIRST = 40;
/** With more aspects than this, their names stand upright. */
const FEW_ASPECTS = 3;

function levelsToOpen(root: Folder): number {
  let levels = -1;
  let rows = 0;
  for (let folders = [root]; folders.length > 0; folders = folders.flatMap((one) => one.folders)) {
    for (const folder of folders) rows += folder.folders.length + folder.modules.length;
    if (rows > ROWS_AT_FIRST) break;
    levels++;
  }
  return levels;
}

export class Tree {
  constructor(
    private readonly groups: readonly Group[],
    private readonly lookOf: LookOf,
  ) {}

  render(root: Folder): Html {
    const heads = this.groups.map(
      (group, i) =>
        html`<i><a class="tag ${hueOf(i)}" href="#aspect${i}" title="${group.file}">${titleOf(group)}</a></i>`,
    );
    const shape = this.groups.length > FEW_ASPECTS ? "narrow" : "wide";
    const head = html`<div class="row head"><span class="soft">Join points</span>${heads}<i><span class="tag none">No advice</span></i></div>`;
    return html`<div class="card tree ${shape}">${head}\n${this.contents(root, levelsToOpen(root))}</div>`;
  }

  private contents({ folders, modules }: Folder, levels: number): Html[] {
    return [
      ...folders.map((folder) => this.folder(folder, levels)),
      ...modules.map((module) => this.module(module)),
    ];
  }

  private folder(folder: Folder, levels: number): Html {
    const summary = this.summary(html`<b class="path">${folder.name}</b>`, modulesIn(folder));
    const open = levels > 0 && html` open`;
    return html`<details class="folder"${open}>${summary}\n${this.contents(folder, levels - 1)}</details>`;
  }

  private module(module: Module): Html {
    const { file, id, entries } = module;
    const name = posix.basename(file.file);
    const label = hasSource(module)
      ? html`<a class="path" href="#${id}">${name}</a>`
      : html`<span class="path">${name}</span>`;
    const rows = entries.map((entry) => this.entry(entry, module));
    return html`<details class="module" id="row-${id}" data-path="${file.file}">${this.summary(label, [module])}${rows}</details>\n`;
  }

  private summary(label: Html, modules: readonly Module[]): Html {
    const entries = modules.flatMap((module) => module.entries);
    const columns = entries.flatMap((entry) => this.columnsOf(entry));
    const cells = this.groups.map((_, i) => {
      const { length } = columns.filter((column) => column === i);
      return html`<i>${length > 0 && html`<b class="tag ${hueOf(i)}">${length}</b>`}</i>`;
    });
    const lacking = entries.filter(lacksAdvice).length;
    const none = lacking > 0 && html`<b class="tag none">${lacking}</b>`;
    const findings = modules.flatMap(({ problems }) => problems).length;
    const flag = findings > 0 && html` <small class="bad">${count(findings, "finding")}</small>`;
    return html`<summary class="row"><span>${label}${flag}</span>${cells}<i>${none}</i></summary>`;
  }

  private columnsOf({ applications }: Entry): number[] {
    return [...new Set(applications.map(({ declared }) => this.lookOf(declared).column))];
  }

  private mark({ applications }: Entry, column: number): Html {
    const here = applications.filter(({ declared }) => this.lookOf(declared).column === column);
    const condition = here[0]?.match.condition;
    if (here.length === 0) return html`<i></i>`;
    if (here.some(({ match }) => !match.condition)) return html`<i class="${hueOf(column)}">●</i>`;
    return html`<i class="${hueOf(column)}" title="${condition}">◐</i>`;
  }

  private entry(entry: Entry, module: Module): Html {
    const { signature, line, isFunction } = entry;
    const name = signature.replace(/^execution\(([^]*)\)$/, "$1");
    const label = hasSource(module)
      ? html`<a href="#${module.id}-${line}">${name}</a>`
      : html`<span>${name}</span>`;
    const marks = this.groups.map((_, column) => this.mark(entry, column));
    const isBare = lacksAdvice(entry);
    // For the filter: "any" stands for advice of whichever aspect.
    const has = [...this.columnsOf(entry), ...(isBare ? [] : ["any"])].join(" ");
    const facts = isFunction && html` data-has="${has}"`;
    return html`<div class="row entry"${facts}>${label}${marks}<i>${isBare && "○"}</i></div>`;
  }
}
