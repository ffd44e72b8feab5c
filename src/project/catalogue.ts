/** Every pointcut of a project, parsed and with its names resolved. */
import type { Config } from "../config/config";
import { displayPath } from "../config/read";
import { WeftError } from "../errors";
import {
  ADVICE_KINDS,
  type AdviseCall,
  type AspectMember,
  type Plan,
} from "../pointcut/declarations";
import { refuseImports } from "../pointcut/kinds";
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

export type CatalogueEntry = readonly [CatalogueModule, ...CatalogueModule[]];

export interface Catalogue {
  /** For each file under `aspects`: itself, then the files whose aspects it passes on. */
  readonly entries: readonly CatalogueEntry[];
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

function checkUse(kind: AspectMember["kind"] | "advice", pointcut: Pointcut): Pointcut {
  if (kind !== "error" && kind !== "warning" && kind !== "pointcut") refuseImports(pointcut);
  const types = nodesOf(pointcut).map((node) => node.type);
  if ((kind === "error" || kind === "warning") && types.some((type) => type.startsWith("cflow"))) {
    throw new WeftError(
      "A declared error or warning is checked against the source, where cflow is not known. " +
        "Use within(), or advice that throws.",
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
function canonical(items: readonly { readonly pointcut: Pointcut }[]): Pointcut[] {
  const byText = new Map(items.map(({ pointcut }) => [printPointcut(pointcut), pointcut]));
  return [...byText].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, pointcut]) => pointcut);
}

function planOf(modules: readonly CatalogueModule[], open: Catalogue["open"]): Plan {
  const members = modules
    .flatMap(({ aspects }) => aspects)
    .flatMap((aspect) => aspect.members.map((member) => ({ ...member, aspect: aspect.name })));
  const advice = [
    ...members.filter((member) => ADVICE_KINDS.some((kind) => kind === member.kind)),
    ...modules.flatMap(({ adviseCalls }) => adviseCalls),
  ];
  return {
    pointcuts: canonical([...advice, ...open]),
    introductions: canonical(members.filter(({ kind }) => kind === "parents")),
    rules: members.flatMap(({ kind, pointcut, message = "", aspect, name }) =>
      kind === "error" || kind === "warning"
        ? [{ severity: kind, pointcut, message, declaredBy: `${aspect}.${name}` }]
        : [],
    ),
    advice: {
      pointcuts: canonical(advice),
      asyncAround: canonical(advice.filter(({ isAsyncAround }) => isAsyncAround)),
    },
  };
}

function namedIn({ file, aspects }: AspectModule): NamedPointcut[] {
  return aspects.flatMap((aspect) =>
    aspect.members
      .filter(({ kind }) => kind === "pointcut")
      .map(({ name, line, expression }) => ({
        aspect: aspect.name,
        name,
        file,
        pointcut: at(`${file}:${line}`, () => parsePointcut(expression)),
      })),
  );
}

/** `index` is the file's place among the aspect files. */
function resolveModule(
  source: AspectModule,
  index: number,
  named: readonly NamedPointcut[],
): CatalogueModule {
  const { path, file } = source;
  function resolve<T extends AspectMember | AdviseCall>(item: T, aspect?: string): T & Resolved {
    const kind = "kind" in item ? item.kind : "advice";
    const pointcut = at(`${file}:${item.line}`, () =>
      checkUse(kind, resolveNames(parsePointcut(item.expression), { aspect, file }, named)),
    );
    return { ...item, rank: index * LINES_PER_RANK + item.line, pointcut };
  }
  const aspects = source.aspects.map(({ name, line, members }) => ({
    name,
    line,
    file,
    members: members.map((member) => resolve(member, name)),
  }));
  return { path, file, aspects, adviseCalls: source.adviseCalls.map((call) => resolve(call)) };
}

export function catalogueOf(config: Config, written: readonly AspectEntry[]): Catalogue {
  const named = [...new Set(written.flat())].flatMap(namedIn);
  const resolved = new Map<AspectModule, CatalogueModule>();
  const moduleOf = (source: AspectModule): CatalogueModule => {
    const module = resolved.get(source) ?? resolveModule(source, resolved.size, named);
    resolved.set(source, module);
    return module;
  };
  const entries = written.map(([listed, ...passedOn]): CatalogueEntry => [
    moduleOf(listed),
    ...passedOn.map(moduleOf),
  ]);
  const modules = [...resolved.values()];
  const open = config.open.map((expression) => ({
    expression,
    pointcut: at(`${displayPath(config.path)}: in "open"`, () =>
      checkUse("advice", resolveNames(parsePointcut(expression), {}, named)),
    ),
  }));
  return { entries, modules, named, open, plan: planOf(modules, open) };
}
