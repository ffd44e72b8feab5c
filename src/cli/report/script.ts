/**
 * The page's search. It only hides and shows what is there, and keeps the query in the address as
 * `#q=...&without=...`.
 */
export const SCRIPT = `
const box = document.getElementById("search");
const without = document.getElementById("without");
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const texts = new Map();
function textOf(element) {
  if (!texts.has(element))
    texts.set(element, ((element.dataset.about ?? "") + " " + element.textContent).toLowerCase());
  return texts.get(element);
}

function highlight(words) {
  if (!globalThis.Highlight) return;
  const found = new Highlight();
  for (const root of words.length > 0 ? all(".advice:not([hidden]), .file:not([hidden])") : []) {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    while (walker.nextNode() && found.size < 2000) {
      const node = walker.currentNode,
        text = node.data.toLowerCase();
      for (const word of text.length === node.length ? words : []) {
        for (
          let at = text.indexOf(word);
          at >= 0 && found.size < 2000;
          at = text.indexOf(word, at + word.length)
        ) {
          found.add(
            new StaticRange({
              startContainer: node,
              startOffset: at,
              endContainer: node,
              endOffset: at + word.length,
            }),
          );
        }
      }
    }
  }
  CSS.highlights.set("found", found);
}

const NAMES_AT_ONCE = 300;
const foldersOpenAtFirst = new Set(all(".folder[open]"));

function searchAdvice(words, has) {
  for (const advice of all(".advice")) {
    const title = textOf(advice.firstElementChild),
      points = all("li", advice);
    for (const point of points) point.hidden = !has(title + textOf(point));
    advice.hidden = !has(title) && points.every((point) => point.hidden);
    advice.open = !has(title) && !advice.hidden;
  }
  for (const aspect of all(".aspect"))
    aspect.hidden = words.length > 0 && all(".advice", aspect).every((advice) => advice.hidden);
}

/** Shows the module's rows that are asked for, and gives how many of them match by name. */
function searchModule(module, words, has, aspect) {
  const path = module.dataset.path.toLowerCase(),
    rows = all(".entry", module);
  const lacks = (row) => row.dataset.has?.split(" ").includes(aspect) === false;
  const named = new Set(
    rows.filter((row) => has(path + " " + textOf(row)) && (!aspect || lacks(row))),
  );
  const source = document.getElementById(module.id.replace("row-", ""));
  const isInText = !aspect && (has(path) || (source !== null && has(textOf(source))));
  for (const row of rows) row.hidden = named.size > 0 && !named.has(row);
  module.hidden = named.size === 0 && !isInText;
  module.open = named.size > 0 && (aspect !== "" || !has(path));
  if (source === null) return named.size;
  source.hidden = module.hidden;
  for (const fold of all("details", source))
    fold.open =
      !source.hidden && words.some((word) => textOf(fold.lastElementChild).includes(word));
  return named.size;
}

function search() {
  const words = box.value.toLowerCase().split(/\\s+/).filter(Boolean),
    aspect = without.value;
  const has = (text) => words.every((word) => text.includes(word));
  const isAll = words.length === 0 && aspect === "";
  const modules = all(".module");
  const names = modules.reduce((sum, module) => sum + searchModule(module, words, has, aspect), 0);
  const shown = modules.filter((module) => !module.hidden);
  if (names > NAMES_AT_ONCE) for (const module of shown) module.open = false;
  for (const folder of all(".folder")) {
    folder.hidden = folder.querySelector(".module:not([hidden])") === null;
    folder.open = isAll ? foldersOpenAtFirst.has(folder) : true;
  }
  searchAdvice(words, has);
  const functions = aspect === "" ? "" : names + (names === 1 ? " function in " : " functions in ");
  document.getElementById("found").textContent = isAll
    ? ""
    : functions + shown.length + " of " + modules.length + " modules";
  highlight(words);
}

function show(query, aspect) {
  box.value = query;
  without.value = aspect;
  search();
}

function follow() {
  const asked = new URLSearchParams(location.hash.slice(1)),
    target = document.getElementById(location.hash.slice(1));
  if (asked.has("q") || asked.has("without"))
    show(asked.get("q") ?? "", asked.get("without") ?? "");
  else if (target?.closest("[hidden]")) {
    show("", "");
    target.scrollIntoView();
  }
}

function onInput() {
  search();
  history.replaceState(
    null,
    "",
    "#" + new URLSearchParams({ q: box.value, ...(without.value && { without: without.value }) }),
  );
}

box.addEventListener("input", onInput);
without.addEventListener("input", onInput);
addEventListener("keydown", (event) => {
  if (event.key !== "/" || document.activeElement === box) return;
  event.preventDefault();
  box.focus();
});
addEventListener("hashchange", follow);
follow();
`;
