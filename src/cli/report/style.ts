/** Each aspect takes the next of these, so that it has one colour all over the page. */
export const HUES = [215, 150, 28, 285, 345, 185, 55, 250];

export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9;
  --card: #fff;
  --text: #1c2330;
  --soft: #626c7d;
  --rule: #e0e4ea;
  --link: #1a56b8;
  --bad: #b3261e;
  --ink: 28%;
  --wash: 93%;
  --hue: 215;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12151b;
    --card: #1a1f27;
    --text: #dfe4ec;
    --soft: #96a0b0;
    --rule: #2d3440;
    --link: #8ab4f8;
    --bad: #f2998f;
    --ink: 78%;
    --wash: 19%;
  }
}
${HUES.map((hue, i) => `.hue${i} { --hue: ${hue}; }`).join("\n")}
* {
  box-sizing: border-box;
}
[hidden] {
  display: none !important;
}
html {
  scroll-padding-top: 7rem;
}
body {
  margin: 0;
  background: var(--page);
  color: var(--text);
  font:
    14px/1.5 system-ui,
    sans-serif;
}
a {
  color: var(--link);
  text-decoration: none;
}
a:hover {
  text-decoration: underline;
}
code,
pre,
.path {
  font:
    12.5px/1.6 ui-monospace,
    "SF Mono",
    Menlo,
    Consolas,
    "DejaVu Sans Mono",
    monospace;
}
::highlight(found) {
  background: #ffe27a;
  color: #000;
}

header {
  position: sticky;
  top: 0;
  z-index: 2;
  display: flex;
  flex-wrap: wrap;
  gap: 0.25rem 1rem;
  align-items: center;
  padding: 0.6rem 1.5rem;
  background: var(--card);
  border-bottom: 1px solid var(--rule);
}
h1 {
  margin: 0;
  font-size: 1.1rem;
}
h2 {
  margin: 1.25rem 0 0.5rem;
  font-size: 0.75rem;
  letter-spacing: 0.07em;
  text-transform: uppercase;
  color: var(--soft);
}
h3 {
  display: flex;
  flex-wrap: wrap;
  gap: 0 0.75rem;
  align-items: baseline;
  margin: 0;
  padding: 0.5rem 0.75rem;
  font-size: 1em;
  overflow-wrap: anywhere;
}
h3 > :first-child {
  font-weight: 600;
}
.soft {
  color: var(--soft);
  font-weight: 400;
}
.bad {
  color: var(--bad);
  font-weight: 600;
}
#found {
  margin-left: auto;
}
#search {
  width: min(19rem, 100%);
}
#search,
#without {
  max-width: 100%;
  padding: 0.35rem 0.6rem;
  font: inherit;
  color: inherit;
  background: var(--page);
  border: 1px solid var(--rule);
  border-radius: 6px;
}
main {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 0 1.5rem;
  max-width: 110rem;
  margin: auto;
  padding: 0 1.5rem 3rem;
}
.overview {
  overflow-x: auto;
}
@media (min-width: 68rem) {
  main {
    grid-template-columns: minmax(0, auto) minmax(26rem, 1fr);
  }
  .overview {
    position: sticky;
    top: 3.4rem;
    align-self: start;
    max-height: calc(100vh - 3.4rem);
    min-width: 42vw;
    width: min-content;
    max-width: 100%;
    overflow: auto;
  }
}
.card {
  margin-bottom: 0.75rem;
  background: var(--card);
  border: 1px solid var(--rule);
  border-radius: 8px;
  overflow: auto hidden;
}
p.card {
  padding: 0.75rem;
  white-space: pre-wrap;
}
.tag {
  display: inline-block;
  padding: 0 0.45rem;
  border-radius: 4px;
  font-size: 12px;
  font-weight: 600;
  color: hsl(var(--hue) 70% var(--ink));
  background: hsl(var(--hue) 70% var(--wash));
}

.tag.none {
  color: var(--soft);
  background: none;
  box-shadow: inset 0 0 0 1px var(--rule);
}

.tree {
  --cell: 2.9rem;
  overflow: visible;
  min-width: min-content;
}
.tree.wide {
  --cell: 6rem;
}
.row {
  display: flex;
  align-items: center;
  min-height: 1.9rem;
  padding: 0 0.4rem 0 0;
  border-top: 1px solid var(--rule);
}
.row > :first-child {
  flex: 1;
  min-width: 9rem;
  padding-left: 0.75rem;
  overflow-wrap: anywhere;
}
.row > i {
  flex: none;
  width: var(--cell);
  font-style: normal;
  text-align: center;
}
.row b.tag {
  min-width: 1.8rem;
  padding: 0 0.25rem;
}
.head {
  position: sticky;
  top: 0;
  z-index: 1;
  align-items: end;
  padding-block: 0.4rem;
  background: var(--card);
  border: 0;
  border-radius: 8px 8px 0 0;
}
.head > :first-child {
  min-width: 15rem;
}
.head .tag {
  max-width: 100%;
  vertical-align: bottom;
  overflow-wrap: anywhere;
}
.narrow .head .tag {
  max-height: 9rem;
  padding: 0.45rem 0;
  line-height: 1.6;
  writing-mode: vertical-rl;
  transform: rotate(180deg);
}
.tree summary {
  cursor: pointer;
}
.tree summary::-webkit-details-marker {
  display: none;
}
.tree summary > span::before {
  content: "\\25B8";
  display: inline-block;
  width: 1rem;
  color: var(--soft);
}
.tree [open] > summary > span::before {
  content: "\\25BE";
}
.tree .row:not(.head):hover {
  background: var(--page);
}
.tree small {
  white-space: nowrap;
}
.folder > details,
.entry {
  margin-left: 1rem;
}
.entry {
  min-height: 1.6rem;
  font-size: 12.5px;
}
.entry > :first-child {
  padding-left: 1.75rem;
}
.entry > i[class] {
  color: hsl(var(--hue) 60% 50%);
}

.findings summary {
  padding: 0.4rem 0.75rem;
  cursor: pointer;
}
.finding {
  --hue: 38;
  grid-column: 1 / -1;
  padding: 0.3rem 0.75rem;
  font-size: 13px;
  background: hsl(var(--hue) 90% 55% / 12%);
  overflow-wrap: anywhere;
}
.finding.error {
  --hue: 4;
}
.finding b {
  color: hsl(var(--hue) 80% var(--ink));
}
.finding pre {
  margin: 0;
  font-size: 12px;
  white-space: pre-wrap;
}
.findings .finding {
  border-top: 1px solid var(--rule);
}
.lines .finding {
  grid-column: 2;
  margin: 0 0.75rem 0.3rem 0;
  border-radius: 4px;
}

.aspect {
  border-left: 3px solid hsl(var(--hue) 60% 55%);
}
.advice {
  border-top: 1px solid var(--rule);
}
.advice summary {
  display: grid;
  grid-template-columns: 1fr auto;
  gap: 0 0.75rem;
  padding: 0.4rem 0.75rem;
  cursor: pointer;
}
.advice summary code {
  grid-column: 1 / -1;
  overflow-wrap: anywhere;
}
.advice .total::after {
  content: " \\25B8";
}
.advice[open] .total::after {
  content: " \\25BE";
}
.advice ul {
  margin: 0;
  padding: 0 0.75rem 0.5rem 1.5rem;
  list-style: none;
  overflow-wrap: anywhere;
}

.file {
  content-visibility: auto;
  contain-intrinsic-size: auto 40rem;
}
.file h3 {
  border-bottom: 1px solid var(--rule);
}
.lines {
  display: grid;
  grid-template-columns: 3.5rem minmax(0, 1fr);
  border-left: 3px solid transparent;
}
.lines pre {
  margin: 0;
  tab-size: 4;
  overflow-x: auto;
}
.numbers {
  padding-right: 0.9rem;
  text-align: right;
  color: var(--soft);
  user-select: none;
}
.marked {
  border-left-color: hsl(var(--hue) 60% 55%);
  background: hsl(var(--hue) 60% 55% / 7%);
}
.marked.bare {
  border-left-color: var(--rule);
  background: none;
}
.marked:target {
  outline: 2px solid var(--link);
  outline-offset: -2px;
}
.point {
  grid-column: 2;
  display: flex;
  flex-wrap: wrap;
  gap: 0.2rem 0.35rem;
  align-items: baseline;
  padding: 0 0.75rem 0.3rem 0;
  font-size: 12px;
  overflow-wrap: anywhere;
}
.point a.tag {
  font-weight: 400;
  box-shadow: inset 0 0 0 1px hsl(var(--hue) 60% 55% / 35%);
}
.file summary {
  padding: 0.1rem 1.2rem;
  font-size: 12px;
  color: var(--soft);
  background: var(--page);
  cursor: pointer;
}
`;
