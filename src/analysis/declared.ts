/** Everything in a project that has a pointcut, in one shape. */
import { basename } from "node:path";
import {
  ADVICE_KINDS,
  NESTING,
  type AdviceKind,
  type AspectMember,
} from "../pointcut/declarations";
import type { Pointcut } from "../pointcut/tree";
import type { Project } from "../project/project";

export interface Declared {
  /** "advice" is that of an `advise` call whose kinds are not written in it. */
  readonly kind: AspectMember["kind"] | "advice" | "open";
  /** The aspect's name, `advise()` or `open`. */
  readonly aspect: string;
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

/** Those of one aspect, of one file's `advise` calls, or of `open`. */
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

export function groupsOf({ catalogue, config }: Project): Group[] {
  const declared = catalogue.modules.flatMap(({ file, aspects, adviseCalls }): Group[] => [
    ...aspects.map(({ name, line, members }) => ({
      name,
      file,
      line,
      members: members.map((member) => ({
        ...member,
        file,
        aspect: name,
        name: `${name}.${member.name}`,
      })),
    })),
    ...(adviseCalls.length === 0
      ? []
      : [
          {
            name: "advise()",
            file,
            members: adviseCalls.flatMap((call) =>
              (call.kinds.length > 0
                ? ADVICE_KINDS.filter((kind) => call.kinds.includes(kind))
                : ["advice" as const]
              ).map((kind) => ({
                ...call,
                kind,
                file,
                aspect: "advise()",
                name: `${call.factory ?? "advise"}()`,
              })),
            ),
          },
        ]),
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
