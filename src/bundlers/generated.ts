/**
 * The modules that Weft adds to a bundle. `session` starts the runtime, `aspect-0` and those after
 * it each import an aspect file and install it, and `advice` has run once all of them have.
 */
import { globsOf, isGlob } from "../pointcut/names";
import { nodesOf } from "../pointcut/tree";
import { RUNTIME_GLOBAL } from "../pointcut/site-record";
import type { Catalogue, CatalogueEntry, CatalogueModule } from "../project/catalogue";
import type { Project } from "../project/project";
import { namesConstruction } from "../startup/start-project";
import { quote } from "../weaver/snippets";
import type { Bundled } from "./bundled/start";
import { exportsOf, loaderOf, originOf, OUTSIDE, own, PICOMATCH, START } from "./pack";

/** It looks like a path, so that a rule which leaves all packages out of a bundle lets it in. */
export function specifierOf(name: string): string {
  return `/@weft-aop/${name}`;
}

/** The inverse of `specifierOf`. On Windows, webpack's side turns the slashes round. */
export function generatedName(specifier: string): string | undefined {
  return /^[\\/]@weft-aop[\\/](.+)$/.exec(specifier)?.[1]?.replaceAll("\\", "/");
}

const from = (name: string): string => quote(specifierOf(name));

const IMPORT_PACK = `import * as weft from ${from("runtime")};`;

export const READY_ADVICE = "aspects/index";
export const TELEMETRY = "@opentelemetry/api";

/**
 * Lets the pack's `require` find a package. `load` is an expression for a function that gives it.
 */
function provide(name: string, load: string): string {
  return `weft.${loaderOf(OUTSIDE)}().packages.set(${quote(name)}, ${load});`;
}

/** One of Weft's public modules, by its name in dist. */
export function publicModule(name: string): string {
  const path = own(name);
  return [
    `import ${from("session")};`,
    IMPORT_PACK,
    `const all = weft.${loaderOf(path)}();`,
    ...exportsOf(path).map((key) => `export const ${key} = all.${key};`),
    "export default all;",
  ].join("\n");
}

/** A bundle gets only the ready advice that it imports. `telemetry` is that package's path. */
export function readyAdviceModule(telemetry: string | undefined): string {
  const path = own(READY_ADVICE);
  const ifUsed = (expression: string): string => `/* @__PURE__ */ (() => ${expression})()`;
  const exportOf = (key: string): string =>
    `export const ${key} = ${ifUsed(`weft.${loaderOf(originOf(path, key))}().${key}`)};`;
  const withTelemetry = (found: string): string[] => [
    `import * as telemetry from ${quote(found)};`,
    provide(TELEMETRY, "() => telemetry"),
  ];
  return [
    IMPORT_PACK,
    ...(telemetry ? withTelemetry(telemetry) : []),
    ...exportsOf(path).map(exportOf),
    `export default ${ifUsed(`weft.${loaderOf(path)}()`)};`,
  ].join("\n");
}

/** The source of a regular expression for each glob in the pointcuts. */
function compiledGlobs({ plan, named }: Catalogue): Record<string, string> {
  const { makeRe } = require("micromatch") as typeof import("micromatch");
  const pointcuts = [...plan.pointcuts, ...plan.introductions, ...named.map((one) => one.pointcut)];
  const written = pointcuts.flatMap(nodesOf).flatMap(globsOf);
  const globs = written.filter((glob) => glob !== undefined).filter(isGlob);
  return Object.fromEntries(globs.map((glob) => [glob, makeRe(glob, { dot: true }).source]));
}

/** The library is a fifth of the runtime, and only `open` invites pointcuts that were not read. */
function globLibrary(catalogue: Catalogue): string {
  if (catalogue.open.length > 0) return `weft.${loaderOf(PICOMATCH)}`;
  return `() => weft.${loaderOf(OUTSIDE)}().knownGlobs(${JSON.stringify(compiledGlobs(catalogue))})`;
}

function bundledOf({ catalogue, config }: Project): Bundled {
  const { entries, named, open, plan } = catalogue;
  const withoutPath = (module: CatalogueModule): CatalogueModule => ({ ...module, path: "" });
  return {
    entries: entries.map(([listed, ...passedOn]) => [
      withoutPath(listed),
      ...passedOn.map(withoutPath),
    ]),
    named,
    open,
    plan: { pointcuts: plan.pointcuts, introductions: [], rules: [] },
    constructions: open.map(({ pointcut }) => pointcut).filter(namesConstruction),
    strict: config.strict,
  };
}

export function sessionModule(project: Project): string {
  return [
    IMPORT_PACK,
    provide("micromatch", globLibrary(project.catalogue)),
    `const { start, runtime } = weft.${loaderOf(START)}();`,
    `export const install = start(${JSON.stringify(bundledOf(project))});`,
    `export { runtime as ${RUNTIME_GLOBAL} };`,
  ].join("\n");
}

/** Importing the step before it keeps the order, even where an aspect awaits at its top level. */
export function aspectModule(entry: CatalogueEntry, index: number): string {
  const [listed, ...passedOn] = entry;
  const keep = ({ path }: CatalogueModule, i: number): string =>
    `import * as more${i} from ${quote(path)};`;
  // Using them keeps the files in a package that says it has no side effects.
  const kept = passedOn.map((_, i) => `, more${i}`).join("");
  return [
    `import { install } from ${from("session")};`,
    ...(index > 0 ? [`import ${from(`aspect-${index - 1}`)};`] : []),
    `import * as aspect from ${quote(listed.path)};`,
    ...passedOn.map(keep),
    // For CommonJS, webpack gives the exports themselves, and esbuild an object with their
    // prototype.
    `install(${index}, "default" in aspect ? { ...aspect } : aspect${kept});`,
  ].join("\n");
}

export function adviceModule({ catalogue: { entries } }: Project): string {
  const last = entries.length > 0 ? `aspect-${entries.length - 1}` : "session";
  return `import ${from(last)};\n`;
}
