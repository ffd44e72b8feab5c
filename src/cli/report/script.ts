/**
 * The page's search. It only hides and shows what is there, and keeps the query in the address as
 * `#q=...`.
 */
export const SCRIPT = `
const box = document.getElementById("search");
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const texts = new Map();
function textOf(element) {
  if (!texts.has(element)) texts.set(element, ((element.dataset.about ?? "") + " " + element.textContent).toLowerCase());
  return texts.get(element);
}

function highlight(words) {
  if (!globalThis.Highlight) return;
  const found = new Highlight();
  for (const root of words.length > 0 ? all(".advice:not([hidden]), .file:not([hidden])") : []) {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    while (walker.nextNode() && found.size < 2000) {
      const node = walker.currentNode, text = node.data.toLowerCase();
      for (const word of text.length === node.length ? words : []) {
        for (let at = text.indexOf(word); at >= 0 && found.size < 2000; at = text.indexOf(word, at + word.length)) {
          found.add(new StaticRange({ startContainer: node, startOffset: at, endContainer: node, endOffset: at + word.length }));
        }
      }
    }
  }
  CSS.highlights.set("found", found);
}

function search(query) {
  const words = query.toLowerCase().split(/\\s+/).filter(Boolean);
  const has = (text) => words.every((word) => text.includes(word));
  const files = all(".file");
  for (const file of files) {
    file.hidden = document.getElementById("row-" + file.id).hidden = !has(textOf(file));
    for (const fold of all("details", file)) fold.open = !file.hidden && words.some((word) => textOf(fold.lastElementChild).includes(word));
  }
  for (const advice of all(".advice")) {
    const title = textOf(advice.firstElementChild), points = all("li", advice);
    for (const point of points) point.hidden = !has(title + textOf(point));
    advice.hidden = !has(title) && points.every((point) => point.hidden);
    advice.open = !has(title) && !advice.hidden;
  }
  for (const aspect of all(".aspect")) aspect.hidden = words.length > 0 && all(".advice", aspect).every((advice) => advice.hidden);
  document.getElementById("found").textContent = words.length > 0 ? files.filter((file) => !file.hidden).length + " of " + files.length + " modules" : "";
  highlight(words);
}

function follow() {
  const query = new URLSearchParams(location.hash.slice(1)).get("q"), target = document.getElementById(location.hash.slice(1));
  if (query !== null) search((box.value = query));
  else if (target?.closest("[hidden]")) {
    search((box.value = ""));
    target.scrollIntoView();
  }
}

box.addEventListener("input", () => {
  search(box.value);
  history.replaceState(null, "", "#" + new URLSearchParams({ q: box.value }));
});
addEventListener("keydown", (event) => {
  if (event.key !== "/" || document.activeElement === box) return;
  event.preventDefault();
  box.focus();
});
addEventListener("hashchange", follow);
follow();
`;
