/** Everything in a project that has a pointcut, in one shape. */
import { basename } from "node:path";
import {
  ADVICE_KINDS,
  NESTING,
  type AdviceKind,
  type AspectMember,
} from "../pointcut/declarations";
import type { Pointcut } from "../pointcut/tree";
import type { CatalogueAspect, CatalogueModule } from "../project/catalogue";
import type { Project } from "../project/project";

export interface Declared {
  /** "advice" is that of an `advise` call whose kinds are not written in it. */
  readonly kind: AspectMember["kind"] | "advice" | "open";
  /** The name of the aspect or of the advice object, `advise()` or `open`. */
  readonly aspect: string;
  /** It comes from a call of `advise`. */
  readonly isCall?: boolean;
  /** Such as `Logging.log`. */
  readonly name: string;
  readonly file: string;
  readonly line?: number;
  readonly expression: string;
  readonly pointcut: Pointcut;
  readonly order: number;
  readonly rank: number;
  readonly message?: string;
}

/** Those of one aspect, of one file's `advise` calls with the same name, or of `open`. */
export interface Group {
  readonly name: string;
  readonly file: string;
  readonly line?: number;
  readonly members: readonly Declared[];
}

const LABELS: Record<Declared["kind"], string> = {
  before: "Before",
  after: "After",
  afterReturning: "AfterReturning",
  afterThrowing: "AfterThrowing",
  around: "Around",
  advice: "Advice",
  pointcut: "Pointcut",
  parents: "DeclareParents",
  error: "DeclareError",
  warning: "DeclareWarning",
  open: "Open",
};

export const labelOf = ({ kind }: Declared): string => LABELS[kind];
export const isAdvice = ({ kind }: Declared): boolean =>
  kind === "advice" || ADVICE_KINDS.includes(kind as AdviceKind);
export const isRule = ({ kind }: Declared): boolean => kind === "error" || kind === "warning";
export const placeOf = ({ file, line }: { file: string; line?: number }): string =>
  line === undefined ? file : `${file}:${line}`;

/** Outermost first, and then what is not advice. */
export function byNesting(a: Declared, b: Declared): number {
  const level = ({ kind }: Declared): number => NESTING[kind as AdviceKind] ?? NESTING.around;
  return (
    Number(isAdvice(b)) - Number(isAdvice(a)) ||
    a.order - b.order ||
    level(a) - level(b) ||
    a.rank - b.rank
  );
}

function groupOfAspect({ name: aspect, file, line, members }: CatalogueAspect): Group {
  return {
    name: aspect,
    file,
    line,
    members: members.map((member) => ({
      ...member,
      file,
      aspect,
      name: `${aspect}.${member.name}`,
    })),
  };
}

function groupsOfCalls({ file, adviseCalls }: CatalogueModule): Group[] {
  const members = adviseCalls.flatMap((call): Declared[] => {
    const written = ADVICE_KINDS.filter((kind) => call.kinds.includes(kind));
    const kinds = written.length > 0 ? written : ["advice" as const];
    const aspect = call.name ?? "advise()";
    const name = call.name ?? `${call.factory ?? "advise"}()`;
    return kinds.map((kind) => ({ ...call, kind, file, aspect, name, isCall: true }));
  });
  return [...new Set(members.map(({ aspect }) => aspect))].map((name) => ({
    name,
    file,
    members: members.filter(({ aspect }) => aspect === name),
  }));
}

export function groupsOf({ catalogue, config }: Project): Group[] {
  const declared = catalogue.modules.flatMap((module) => [
    ...module.aspects.map(groupOfAspect),
    ...groupsOfCalls(module),
  ]);
  const file = basename(config.path);
  const open = catalogue.open.map((entry): Declared => ({
    ...entry,
    kind: "open",
    aspect: "open",
    name: "open",
    file,
    order: 0,
    rank: Number.MAX_SAFE_INTEGER,
  }));
  return open.length > 0 ? [...declared, { name: "open", file, members: open }] : declared;
}
