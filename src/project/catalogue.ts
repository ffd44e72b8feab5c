/** Every pointcut of a project, parsed and with its names resolved. */
import type { Config } from "../config/config";
import { displayPath } from "../config/read";
import { WeftError } from "../errors";
import type { AdviseCall, AspectMember, Plan } from "../pointcut/declarations";
import { resolveNames, type NamedPointcut } from "../pointcut/named";
import { parsePointcut } from "../pointcut/parse";
import { printPointcut } from "../pointcut/print";
import { nodesOf, type Pointcut } from "../pointcut/tree";
import type { AspectEntry, AspectModule } from "./aspect-files";

interface Resolved {
  readonly pointcut: Pointcut;
  /** Its place among all declarations: by the order of `aspects`, then by line. */
  readonly rank: number;
}

export interface CatalogueAspect {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly members: readonly (AspectMember & Resolved)[];
}

export interface CatalogueModule {
  readonly path: string;
  readonly file: string;
  readonly aspects: readonly CatalogueAspect[];
  readonly adviseCalls: readonly (AdviseCall & Resolved)[];
}

export interface Catalogue {
  /** For each file under `aspects`: itself, then the files whose aspects it passes on. */
  readonly entries: readonly (readonly CatalogueModule[])[];
  /** Each of those files once. */
  readonly modules: readonly CatalogueModule[];
  readonly named: readonly NamedPointcut[];
  readonly open: readonly { readonly expression: string; readonly pointcut: Pointcut }[];
  readonly plan: Plan;
}

const LINES_PER_RANK = 2 ** 26;

function at<T>(where: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof WeftError ? new WeftError(`${where}: ${error.message}`) : error;
  }
}

function checkUse({ kind }: AspectMember, pointcut: Pointcut): Pointcut {
  const types = nodesOf(pointcut).map((node) => node.type);
  if ((kind === "error" || kind === "warning") && types.some((type) => type.startsWith("cflow"))) {
    throw new WeftError(
      "A declared error or warning is checked against the source, where cflow is not known. Use within(), or advice that throws.",
    );
  }
  if (
    kind === "parents" &&
    types.some((type) => !/^(?:@?within|withinModule|staticinitialization|and|or|not)$/.test(type))
  ) {
    throw new WeftError("@DeclareParents selects classes. Use within(...) or @within(...).");
  }
  return pointcut;
}

/** Sorted and without repeats, so that moving advice around leaves the cache valid. */
function canonical(pointcuts: readonly Pointcut[]): Pointcut[] {
  return [...new Map(pointcuts.map((pointcut) => [printPointcut(pointcut), pointcut]))]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, pointcut]) => pointcut);
}

function planOf(modules: readonly CatalogueModule[], open: Catalogue["open"]): Plan {
  const members = modules
    .flatMap(({ aspects }) => aspects)
    .flatMap((aspect) => aspect.members.map((member) => ({ ...member, aspect: aspect.name })));
  const advice = members.filter(
    ({ kind }) => !["pointcut", "parents", "error", "warning"].includes(kind),
  );
  return {
    pointcuts: canonical(
      [...advice, ...modules.flatMap(({ adviseCalls }) => adviseCalls), ...open].map(
        ({ pointcut }) => pointcut,
      ),
    ),
    introductions: canonical(
      members.filter(({ kind }) => kind === "parents").map(({ pointcut }) => pointcut),
    ),
    rules: members.flatMap(({ kind, pointcut, message = "", aspect, name }) =>
      kind === "error" || kind === "warning"
        ? [{ severity: kind, pointcut, message, declaredBy: `${aspect}.${name}` }]
        : [],
    ),
  };
}

export function catalogueOf(config: Config, entries: readonly AspectEntry[]): Catalogue {
  const sources = [...new Set(entries.flat())];
  const named = sources.flatMap(({ file, aspects }) =>
    aspects.flatMap((aspect) =>
      aspect.members
        .filter(({ kind }) => kind === "pointcut")
        .map(({ name, line, expression }) => ({
          aspect: aspect.name,
          name,
          file,
          pointcut: at(`${file}:${line}`, () => parsePointcut(expression)),
        })),
    ),
  );

  const modules = new Map(
    sources.map((source, index): [AspectModule, CatalogueModule] => {
      const { path, file } = source;
      const resolve = <T extends { expression: string; line: number }>(
        item: T,
        aspect?: string,
      ): T & Resolved => ({
        ...item,
        rank: index * LINES_PER_RANK + item.line,
        pointcut: at(`${file}:${item.line}`, () =>
          resolveNames(parsePointcut(item.expression), { aspect, file }, named),
        ),
      });
      const aspects = source.aspects.map(({ name, line, members }) => ({
        name,
        line,
        file,
        members: members.map((member) => resolve(member, name)),
      }));
      for (const member of aspects.flatMap(({ members }) => members))
        at(`${file}:${member.line}`, () => checkUse(member, member.pointcut));
      return [
        source,
        { path, file, aspects, adviseCalls: source.adviseCalls.map((call) => resolve(call)) },
      ];
    }),
  );

  const open = config.open.map((expression) => ({
    expression,
    pointcut: at(`${displayPath(config.path)}: in "open"`, () =>
      resolveNames(parsePointcut(expression), {}, named),
    ),
  }));
  const list = [...modules.values()];
  return {
    entries: entries.map((entry) => entry.map((source) => modules.get(source)!)),
    modules: list,
    named,
    open,
    plan: planOf(list, open),
  };
}
