/** Turns one of the program's files into the module that the bundler gets. */
import MagicString from "magic-string";
import { isWoven, RUNTIME_GLOBAL } from "../pointcut/site-record";
import type { Project } from "../project/project";
import type { Output } from "../project/transformer";
import { formatOf } from "../source/module-format";
import { withoutBom } from "../source/source-file";
import type { SourceMap } from "../weaver/edits";
import { quote } from "../weaver/snippets";
import { importsOf, type AspectImports } from "./aspect-imports";
import { keepNames, mayDeclare, namesLookedFor, type NameTest } from "./class-names";
import { hideAddedCode } from "./coverage";
import { specifierOf } from "./generated";
import type { Host, TestRun } from "./host";
import { firstStatementAt, formatByText, type Format } from "./module-syntax";
import { isInstalled, optionsForBundler, parseForBundler } from "./source";
import { mapToFile, throughAttachedMap, type BundlerMap } from "./source-map";
import {
  dropTopLevelThis,
  nameSitesInStrings,
  restoreInstructions,
  runtimeVariable,
  showLoadedModules,
} from "./woven-code";

export interface Job {
  readonly project: Project;
  readonly aspectImports: AspectImports;
  readonly host: Host;
  readonly vitest: TestRun | undefined;
  readonly path: string;
  readonly text: string;
}

export interface Transformed {
  readonly code: string;
  readonly map: BundlerMap;
}

function isAspect({ project, path }: Job): boolean {
  return project.transformer.isAspect(path);
}

/** Aspects are always compiled here, since not every bundler can compile a decorator. */
export function weave(job: Job): Output | undefined {
  const { project, host, path, text } = job;
  const isOthersToCompile = host.compiles.typescript && !isAspect(job);
  return project.transformer.transform(path, text, {
    ...optionsForBundler(path, host.compiles.jsx),
    onlyIfWoven: isOthersToCompile,
  });
}

/**
 * Whether the module has to import the advice before anything else. An entry's import alone would
 * not do: a shared chunk runs before its entry, and a module does not wait for the `await` of a
 * sibling.
 */
async function waitsForAdvice(job: Job, code: string, format: Format): Promise<boolean> {
  const { aspectImports, host, path } = job;
  if (host.isEntry) return !isAspect(job);
  if (aspectImports.paths.has(path)) return false;
  if (format === "commonjs" && aspectImports.hasTopLevelAwait) return false;
  if (isWoven(code)) return true;
  // It may call a woven module that cannot wait itself.
  if (!aspectImports.hasWovenModule || isInstalled(path)) return false;
  const imported = await importsOf(path, code, host);
  return imported.some((other) => aspectImports.paths.has(other));
}

function importStatement(format: Format, name: string, variable?: string): string {
  const from = quote(specifierOf(name));
  if (variable === undefined) return format === "module" ? `import ${from};` : `require(${from});`;
  return format === "module"
    ? `import { ${RUNTIME_GLOBAL} as ${variable} } from ${from};`
    : `var ${variable} = require(${from}).${RUNTIME_GLOBAL};`;
}

function addAtTop(code: MagicString, statements: readonly string[]): void {
  if (statements.length === 0) return;
  const position = firstStatementAt(code.original);
  // A file with no statement may end in a comment.
  const lineBreak = position === code.original.length ? "\n" : "";
  code.prependLeft(position, `${lineBreak}${statements.join(" ")} `);
}

function keepNeededNames(job: Job, code: MagicString): void {
  const { project, path } = job;
  const isLookedFor = namesLookedFor(project.catalogue.plan);
  const isOwnAspect = isAspect(job);
  if (!isOwnAspect && !mayDeclare(code.original, isLookedFor)) return;
  const isWanted: NameTest = (name, isClass) =>
    (isOwnAspect && isClass) || isLookedFor(name, isClass);
  const ast = parseForBundler(path, code.original);
  if (ast) keepNames(code, ast, isWanted);
}

function prepareForCoverage({ path }: Job, output: Output | undefined, code: MagicString): void {
  const ast = parseForBundler(path, code.original);
  if (ast) hideAddedCode(code, ast, output?.map()?.x_weft_added ?? []);
}

/** Vitest gives every module `import`, and its `require` is Node's own. */
function formatFor({ vitest, path }: Job, output: Output | undefined, code: string): Format {
  if (vitest || formatOf(path) === "module") return "module";
  return output?.format ?? formatByText(path, code);
}

function mapOf(job: Job, output: Output | undefined, code: MagicString): BundlerMap {
  const { path, text, host } = job;
  const woven = output?.map();
  const steps = [
    ...(code.hasChanged() ? [code.generateMap({ hires: true, source: path }) as SourceMap] : []),
    ...(woven ? [woven] : []),
  ];
  const map = mapToFile(steps, path, text);
  return host.readsAttachedMaps ? throughAttachedMap(map, path, text) : map;
}

/** Undefined leaves the file as it is. */
export async function fitIntoBundle(
  job: Job,
  output: Output | undefined,
): Promise<Transformed | undefined> {
  const runnable = output?.code ?? withoutBom(job.text);
  const code = new MagicString(runnable);
  const format = formatFor(job, output, runnable);
  const imports: string[] = [];
  if (await waitsForAdvice(job, runnable, format)) imports.push(importStatement(format, "advice"));

  const hasSites = isWoven(runnable);
  if (hasSites) {
    restoreInstructions(code);
    showLoadedModules(code);
  }
  if (hasSites && !job.vitest) {
    nameSitesInStrings(code);
    imports.unshift(importStatement(format, "session", runtimeVariable(code)));
  }
  if (output?.code && output.isCompiled) dropTopLevelThis(code);
  if (!job.vitest) keepNeededNames(job, code);
  if (hasSites && job.vitest?.coverage.enabled) prepareForCoverage(job, output, code);
  addAtTop(code, imports);

  if (output?.code === undefined && !code.hasChanged()) return undefined;
  return { code: code.toString(), map: mapOf(job, output, code) };
}
