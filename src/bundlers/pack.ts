/**
 * Weft's run-time side as one ES module that imports nothing. It is compiled to CommonJS, which not
 * every bundler takes, and whose `require` of a built-in fails in ES module output. Each file
 * becomes a function that runs it once, so a bundler drops those that nothing reaches.
 */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { parse } from "cjs-module-lexer";
import { below } from "../config/path-pattern";

const DIST = join(__dirname, "..");

/** The path of one of Weft's modules. */
export const own = (name: string): string => require.resolve(join(DIST, name));

/** The modules that a program may import, by their names in dist. */
export const PUBLIC_MODULES = new Map([
  ["weft-aop", "index"],
  ["weft-aop/aspects", "aspects/index"],
  ["weft-aop/mock", "mock/index"],
  ["weft-aop/reflection", "reflection/index"],
  ["weft-aop/required", "required"],
]);
export const START = own("bundlers/bundled/start");
export const OUTSIDE = own("bundlers/bundled/outside");
/** All that is used of micromatch is a function that it passes on from this package. */
export const PICOMATCH = createRequire(require.resolve("micromatch")).resolve("picomatch");

const RELATIVE_REQUIRE = /\brequire\(["'](\.[^"']*)["']\)/g;
/** What tsc writes for importers of another kind than those in the pack. */
const FOR_IMPORTERS =
  /^(?:Object\.defineProperty\(exports, "__esModule".*|(?:exports\.\w+ = )+void 0;)$/gm;
const OTHER_REQUIRE = /\brequire(?=\(["'\w]|\.resolve\()/g;

function resolveFrom(path: string, specifier: string): string {
  const found = createRequire(path).resolve(specifier);
  return found === own("runtime/index") ? own("bundlers/bundled/runtime") : found;
}

/** The pack's function that gives the exports of a file. */
export function loaderOf(path: string): string {
  const name = below(DIST, path) ?? `picomatch/${basename(path)}`;
  return `weft_${name.replace(/\.js$/, "").replace(/\W/g, "_")}`;
}

export function exportsOf(path: string): string[] {
  const { exports, reexports } = parse(readFileSync(path, "utf8"));
  const passedOn = reexports.flatMap((specifier) => exportsOf(resolveFrom(path, specifier)));
  return [...exports.filter((name) => name !== "__esModule"), ...passedOn];
}

/** The file that one of a module's exports comes from. */
export function originOf(path: string, name: string): string {
  const specifiers = readFileSync(path, "utf8").matchAll(RELATIVE_REQUIRE);
  const imported = Array.from(specifiers, ([, specifier = ""]) => resolveFrom(path, specifier));
  return imported.find((other) => exportsOf(other).includes(name)) ?? path;
}

function textOf(path: string): string {
  if (path !== own("reflection/static/index")) return readFileSync(path, "utf8");
  const refusal = (name: string): string =>
    `exports.${name} = ${loaderOf(OUTSIDE)}().needsSource("${name}");`;
  return exportsOf(path).map(refusal).join("\n");
}

function makePack(): string {
  const paths = new Set([...[...PUBLIC_MODULES.values()].map(own), START, OUTSIDE, PICOMATCH]);
  const lines: string[] = [];
  for (const path of paths) {
    const follow = (_: string, specifier: string): string => {
      const required = resolveFrom(path, specifier);
      paths.add(required);
      return `${loaderOf(required)}()`;
    };
    const text = textOf(path)
      .replace(FOR_IMPORTERS, "")
      .replace(RELATIVE_REQUIRE, follow)
      .replace(OTHER_REQUIRE, `${loaderOf(OUTSIDE)}().requireOutside`)
      .replace(/\b__dirname\b/g, '""');
    const module = `${loaderOf(path)}_module`;
    lines.push(
      `var ${module};`,
      `export function ${loaderOf(path)}() {`,
      `if (!${module}) (function (module, exports) {\n${text}`,
      `})(${module} = { exports: {} }, ${module}.exports);`,
      `return ${module}.exports;`,
      "}",
    );
  }
  return `${lines.join("\n")}\n`;
}

let made: string | undefined;

export function pack(): string {
  return (made ??= makePack());
}
