/** The project as folders, modules and functions, with what applies to each and what does not. */
import { whyNotWoven, type AdvisedPoint, type Application } from "../../analysis/advice-map";
import { signatureOf } from "../../analysis/advice-map";
import type { Problem } from "../../analysis/check/problem";
import type { CodeFile } from "../../analysis/codebase";
import { isAdvice } from "../../analysis/declared";
import { describeShadow, type Shadow } from "../../pointcut/shadow";

/** A function, or any other join point at which something applies. */
export interface Entry {
  readonly signature: string;
  readonly line: number;
  readonly isFunction: boolean;
  /** Without those that the weaver has had to leave out. */
  readonly applications: readonly Application[];
}

export interface Module {
  readonly file: CodeFile;
  readonly id: string;
  readonly entries: readonly Entry[];
  readonly points: readonly AdvisedPoint[];
  readonly problems: readonly Problem[];
}

export interface Folder {
  /** Several names, where folders hold nothing but the next. */
  readonly name: string;
  readonly folders: readonly Folder[];
  readonly modules: readonly Module[];
}

const ROUTE_METHOD = /\.(?:get|post|put|patch|delete|head|options|all|use|route)$/;

/** `list.map((x) => ...)` is a function too, but nobody asks which of those lack advice. */
function isWorthListing({ reach }: Shadow): boolean {
  if (!reach?.isUnnamed) return true;
  const calls = reach.passedTo ?? [];
  if (calls.some(({ name }) => ROUTE_METHOD.test(name))) return true;
  const isCallback = calls.some(({ name }) => name.replace(/.*\./, "") in Array.prototype);
  return reach.names !== undefined && !isCallback;
}

function entryOf(point: AdvisedPoint): Entry {
  const { line, kind } = point[0].match.shadow;
  const applications = point.filter((application) => whyNotWoven(application) === undefined);
  return { signature: signatureOf(point[0]), line, isFunction: kind === "execution", applications };
}

function entriesOf(file: CodeFile, points: readonly AdvisedPoint[]): Entry[] {
  const advised = points.map(entryOf);
  const known = new Set(advised.map(({ line, signature }) => `${line} ${signature}`));
  const others = file
    .sites(["execution"])
    .map(({ shadow }) => shadow)
    .filter(isWorthListing)
    .map((shadow) => ({ signature: describeShadow(shadow), line: shadow.line }))
    .filter(({ line, signature }) => !known.has(`${line} ${signature}`))
    .map((place): Entry => ({ ...place, isFunction: true, applications: [] }));
  return [...advised, ...others].sort((a, b) => a.line - b.line);
}

export const lacksAdvice = ({ isFunction, applications }: Entry): boolean =>
  isFunction && !applications.some(({ declared }) => isAdvice(declared));

/** Those that have anything to show, by name. */
export function modulesOf(
  files: readonly CodeFile[],
  pointsByFile: ReadonlyMap<CodeFile, readonly AdvisedPoint[]>,
  allProblems: readonly Problem[],
): Module[] {
  return files
    .map((file) => {
      const points = pointsByFile.get(file) ?? [];
      const problems = allProblems.filter((problem) => problem.file === file.file);
      return { file, points, problems, entries: entriesOf(file, points) };
    })
    .filter(({ entries, problems }) => entries.length + problems.length > 0)
    .sort((a, b) => (a.file.file < b.file.file ? -1 : 1))
    .map((module, i) => ({ ...module, id: `module${i}` }));
}

/** `path` is the start that the modules' names share, with its last slash. */
export function folderOf(modules: readonly Module[], path = "", name = ""): Folder {
  const byChild = new Map<string, Module[]>();
  for (const module of modules) {
    const rest = module.file.file.slice(path.length);
    const child = rest.slice(0, rest.indexOf("/") + 1);
    const siblings = byChild.get(child) ?? [];
    byChild.set(child, siblings);
    siblings.push(module);
  }
  const own = byChild.get("") ?? [];
  byChild.delete("");
  const folders = [...byChild].map(([child, below]) => folderOf(below, path + child, child));
  const [only] = folders;
  const isPassage = only && folders.length === 1 && own.length === 0 && name !== "";
  return isPassage ? { ...only, name: name + only.name } : { name, folders, modules: own };
}

export const modulesIn = ({ folders, modules }: Folder): Module[] => [
  ...folders.flatMap(modulesIn),
  ...modules,
];
