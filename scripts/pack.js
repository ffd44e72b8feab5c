// Writes the packs that src/loader/pack.ts loads: a module and all that it requires at once, in one
// file.
import { parse } from "@babel/parser";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";

/**
 * tsc writes each `import` as a `require` at the start of a line. One further in is lazy, and stays
 * a file of its own.
 */
const EAGER_REQUIRE = /^(?:(?:const|var) \w+ = (?:__import\w+\()?)?require\("(\.[^"]*)"\)/gm;

const PARAMETERS = "exports, require, module, __filename, __dirname";

/** The text of each module that loading `entries` loads, by its name within `dist`. */
function modulesLoadedBy(dist, entries) {
  const texts = new Map();
  function add(path) {
    const name = existsSync(join(dist, `${path}.js`)) ? path : `${path}/index`;
    if (texts.has(name)) return;
    const text = readFileSync(join(dist, `${name}.js`), "utf8");
    texts.set(name, text);
    for (const [, request] of text.matchAll(EAGER_REQUIRE))
      add(posix.join(posix.dirname(name), request));
  }
  entries.forEach(add);
  return texts;
}

/** They are a third of the text, which every start has to read and scan. */
function withoutComments(text) {
  const { comments } = parse(text, { attachComment: false });
  const starts = [0, ...comments.map(({ end }) => end)];
  return starts.map((start, i) => text.slice(start, comments[i]?.start)).join("");
}

export function writePack(dist, file, entries) {
  // The parentheses make V8 compile each function at once, instead of skipping it and then reading
  // it again.
  const modules = [...modulesLoadedBy(dist, entries)].map(
    ([name, text]) =>
      `${JSON.stringify(name)}: (function (${PARAMETERS}) {\n${withoutComments(text)}}),`,
  );
  const lines = [
    "const pack = {",
    ...modules,
    "};",
    'const { requirePacked } = require("./loader/pack.js");',
    `module.exports = ${JSON.stringify(entries)}.map((name) => requirePacked(pack, name))[0];`,
  ];
  writeFileSync(join(dist, file), `${lines.join("\n")}\n`);
}
