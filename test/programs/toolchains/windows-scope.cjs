// Asks Weft about Windows paths, with Windows's `path` and a disk on which every path exists.
const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");

const dist = path.dirname(require.resolve("weft-aop"));
const simulated = {
  "node:path": path.win32,
  "node:fs": { ...fs, existsSync: () => true, realpathSync: (given) => given },
};
const load = Module._load;
Module._load = (name, parent, ...rest) =>
  (parent?.filename.startsWith(dist) &&
    /[\\/]config[\\/]/.test(parent.filename) &&
    simulated[name]) ||
  load(name, parent, ...rest);

const { Transformer } = require(path.join(dist, "project/transformer.js"));

for (const [configured, reported] of ["cC", "Cc", "CD"]) {
  const root = `${configured}:\\shop`;
  const config = {
    path: `${root}\\aop.config.json`,
    root,
    appDir: `${root}\\src`,
    includePaths: ["node_modules/prices"],
    excludePaths: ["src/vendor"],
    operators: [],
    plugins: [],
  };
  const plan = { pointcuts: [], introductions: [], rules: [] };
  const aspectPaths = [`${root}\\src\\aspect.js`];
  const transformer = new Transformer({ config, plan, aspectPaths }, {});
  const woven = [
    "src\\a\\b.js",
    "node_modules\\prices\\c.js",
    "src\\vendor\\d.js",
    "src\\aspect.js",
  ]
    .map((file) => `${reported}:\\shop\\${file}`)
    .filter((file) => transformer.weaves(file));
  console.log(JSON.stringify(woven.map((file) => transformer.scope.find(file).module)));
}
