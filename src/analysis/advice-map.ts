/** What applies where: the one answer behind `list` and `report`. */
import { WeftError } from "../errors";
import { reasonNotWoven } from "../findings/not-woven";
import { describeShadow } from "../pointcut/shadow";
import { staticPartOf } from "../pointcut/static-part";
import type { CodeFile } from "./codebase";
import { byNesting, groupsOf, isRule, type Declared, type Group } from "./declared";
import type { Match, Matcher } from "./matcher";

export interface Application {
  readonly declared: Declared;
  readonly match: Match;
}

/** A join point with all that applies there, outermost first. */
export type AdvisedPoint = readonly [Application, ...Application[]];

function byPlace([{ match: a }]: AdvisedPoint, [{ match: b }]: AdvisedPoint): number {
  if (a.file === b.file) return a.shadow.line - b.shadow.line;
  return a.file.file < b.file.file ? -1 : 1;
}

export class AdviceMap {
  /** Named pointcuts are left out, since they apply nothing. */
  readonly groups: readonly Group[];
  private readonly matches: ReadonlyMap<Declared, readonly Match[]>;

  constructor(matcher: Matcher, files = matcher.codebase.files) {
    this.groups = groupsOf(matcher.codebase.project).map((group) => ({
      ...group,
      members: group.members.filter(({ kind }) => kind !== "pointcut"),
    }));
    this.matches = new Map(
      this.groups
        .flatMap(({ members }) => members)
        .map((declared) => [declared, matcher.targets(declared, files)]),
    );
  }

  matchesOf(declared: Declared): readonly Match[] {
    return this.matches.get(declared) ?? [];
  }

  /** The files in which something applies, by name, each with its join points by line. */
  byFile(): Map<CodeFile, AdvisedPoint[]> {
    const points = new Map<unknown, Application[]>();
    const files = new Map<CodeFile, AdvisedPoint[]>();
    for (const declared of [...this.matches.keys()].sort(byNesting)) {
      for (const match of this.matchesOf(declared)) {
        const { file, shadow } = match;
        const signature = signatureOf({ declared, match });
        // Two calls on one line look alike, and only their sites tell them apart.
        const key = shadow.kind === "call" ? shadow : `${file.path}\0${shadow.line}\0${signature}`;
        const point = points.get(key) ?? [];
        if (!points.has(key)) points.set(key, point);
        if (point.at(-1)?.declared !== declared) point.push({ declared, match });
      }
    }
    const sorted = ([...points.values()] as unknown as AdvisedPoint[]).sort(byPlace);
    for (const point of sorted) {
      const { file } = point[0].match;
      const inFile = files.get(file) ?? [];
      inFile.push(point);
      files.set(file, inFile);
    }
    return files;
  }
}

export function signatureOf({
  declared,
  match: { shadow },
}: {
  declared?: Pick<Declared, "kind">;
  match: Match;
}): string {
  return declared?.kind === "parents" ? `class ${shadow.name}` : describeShadow(shadow);
}

/** Why the weaver leaves this join point alone, if it does. */
export function whyNotWoven({
  declared,
  match: { file, shadow },
}: Application): string | undefined {
  const woven = isRule(declared) ? undefined : file.woven();
  return woven instanceof WeftError ? undefined : reasonNotWoven(shadow, woven?.warnings ?? []);
}

/** What a reader has to know besides that it matches. */
export function remarksOn({ inheritedFrom, condition }: Match, notWoven?: string): string {
  return [
    inheritedFrom !== undefined && `inherited from ${inheritedFrom || "a mixin"}`,
    condition,
    notWoven && `not woven: ${notWoven}`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** The static part, with the remarks where there are any. */
export function jsonOf({ shadow, inheritedFrom, condition }: Match, notWoven?: string): object {
  return { ...staticPartOf(shadow), inheritedFrom, condition, notWoven };
}
