// Writes the packs that src/loader/pack.ts loads: a module and all that it requires at once, in one
// file.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";

/**
 * tsc writes each `import` as a `require` at the start of a line. One further in is lazy, and stays
 * a file of its own.
 */
const EAGER_REQUIRE = /^(?:(?:const|var) \w+ = (?:__import\w+\()?)?require\("(\.[^"]*)"\)/gm;

export function writePack(dist, file, entries) {
  const texts = new Map();
  const add = (path) => {
    const name = existsSync(join(dist, `${path}.js`)) ? path : `${path}/index`;
    if (texts.has(name)) return;
    texts.set(name, readFileSync(join(dist, `${name}.js`), "utf8"));
    for (const [, request] of texts.get(name).matchAll(EAGER_REQUIRE))
      add(posix.join(posix.dirname(name), request));
  };
  entries.forEach(add);

  // The parentheses make V8 compile each function at once, instead of skipping it and then reading
  // it again.
  const modules = [...texts].map(
    ([name, text]) =>
      `${JSON.stringify(name)}: (function (exports, require, module, __filename, __dirname) {\n${text}}),`,
  );
  writeFileSync(
    join(dist, file),
    [
      "const pack = {",
      ...modules,
      "};",
      'const { requirePacked } = require("./loader/pack.js");',
      `module.exports = ${JSON.stringify(entries)}.map((name) => requirePacked(pack, name))[0];\n`,
    ].join("\n"),
  );
}
