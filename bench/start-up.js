// A whole process with a warm cache, against an empty hook of the kind that Weft uses on this Node.
import { hasSynchronousHooks } from "../dist/loader/node-version.js";
import {
  compare,
  EVERY_FUNCTION,
  LOADER,
  node,
  PRINT_PEAK_MEMORY,
  printTable,
  times,
  workspace,
} from "./support.js";

/** A configuration, and an aspect that counts its calls in `globalThis.advised`. */
export const advising = (pointcut, config) => ({
  "aop.config.json": {
    aspects: ["aspect.js"],
    includePaths: ["node_modules/lodash-es"],
    ...config,
  },
  "aspect.js": `import { advise } from "weft-aop"; globalThis.advised = 0; advise("${pointcut}", { before() { globalThis.advised++; } });`,
});

const CHECK = 'if (globalThis.advised === 0) throw new Error("no advice ran");';
export const LODASH_APP = `import { chunk } from "lodash-es"; chunk([1, 2], 1); ${CHECK} ${PRINT_PEAK_MEMORY}`;
const ONE_FILE_APP = `function chunk() {} chunk(); ${CHECK} ${PRINT_PEAK_MEMORY}`;

const HOOKS = {
  "empty.js": hasSynchronousHooks
    ? 'import { registerHooks } from "node:module"; registerHooks({ load: (url, context, next) => next(url, context) });'
    : 'import { register } from "node:module"; register("./empty-hooks.js", import.meta.url);',
  "empty-hooks.js": "export const load = (url, context, next) => next(url, context);",
  "middle.js":
    'import { register } from "node:module"; register("import-in-the-middle/hook.mjs", import.meta.url);',
};

async function measure(title, app, pointcuts, rounds) {
  const packages = ["lodash-es", "tsx", "import-in-the-middle"];
  const plain = workspace({ ...HOOKS, "app.js": app }, packages);
  const woven = Object.entries(pointcuts).map(([name, pointcut]) => {
    const dir = workspace({ ...advising(pointcut), "app.js": app }, packages);
    return [name, () => node(dir, [...LOADER, "app.js"])];
  });
  const contenders = {
    "Plain Node": () => node(plain, ["app.js"]),
    "Empty hook": () => node(plain, ["--import", "./empty.js", "app.js"]),
    ...Object.fromEntries(woven),
    tsx: () => node(plain, ["--import", "tsx", "app.js"]),
    "import-in-the-middle": () =>
      node(plain, ["--no-deprecation", "--import", "./middle.js", "app.js"]),
  };
  await compare(contenders, 2);
  const results = await compare(contenders, rounds);
  const base = results["Empty hook"];
  printTable(title, [
    ["", "ms", "Ratio", "Peak MB", "Ratio"],
    ...Object.entries(results).map(([name, { ms, mb }]) => [
      name,
      ms.toFixed(0),
      times(ms / base.ms),
      mb.toFixed(0),
      times(mb / base.mb),
    ]),
  ]);
}

export async function startUp({ rounds = 31 }) {
  await measure(
    "Start-up, importing lodash-es",
    LODASH_APP,
    { "Weft, one function": "execution(chunk(*))", "Weft, every function": EVERY_FUNCTION },
    rounds,
  );
  await measure("Start-up, one file", ONE_FILE_APP, { Weft: "execution(chunk(*))" }, rounds);
}
