/** Decides which of a module's sites to open. */
import { checkRules } from "../findings/declared";
import type { Finding } from "../findings/finding";
import type { Plan } from "../pointcut/declarations";
import { kindsOf } from "../pointcut/kinds";
import { evaluate, holdsAsWritten, match, namesType } from "../pointcut/match";
import { reduce, type Residue } from "../pointcut/residue";
import { type JoinPointKind, type Shadow } from "../pointcut/shadow";
import { targetsOf } from "../pointcut/targets";
import type { Pointcut } from "../pointcut/tree";
import type { ModuleModel, TypeModel } from "../source/model";
import { sitesOf, type Site } from "../source/shadows";

export interface Selection {
  /** In source order. A field has one site for both reading and writing. */
  readonly sites: readonly Site[];
  /** Classes that may get advice on inherited methods, or an introduction. */
  readonly watched: ReadonlySet<TypeModel>;
  /** Classes whose definition is a join point. */
  readonly initialized: ReadonlySet<TypeModel>;
  /** Declared warnings. */
  readonly warnings: readonly Finding[];
}

/**
 * A subclass that declares a field again replaces the accessor that its parent installed, so it has
 * to put it back.
 */
function mayRedeclare(pointcut: Pointcut, shadow: Shadow): boolean {
  if ("operands" in pointcut)
    return pointcut.operands.some((operand) => mayRedeclare(operand, shadow));
  if (!("member" in pointcut) || !pointcut.member.owner) return false;
  const residue = match(
    {
      ...pointcut,
      member: { ...pointcut.member, owner: { ...pointcut.member.owner, subtypes: true } },
    },
    shadow,
  );
  // A lone `*` would open every field of every subclass, so it reaches only those that name the
  // class after `extends`.
  return pointcut.member.names.some((name) => /^\*+$/.test(name))
    ? holdsAsWritten(residue, shadow)
    : residue !== false;
}

/** A class that an introduction may select has parents that its source does not show. */
export function markIntroduced(sites: readonly Site[], { introductions }: Plan): void {
  for (const { is, shadow } of introductions.length > 0 ? sites : []) {
    if (is !== "class" || introductions.every((pointcut) => evaluate(pointcut, shadow) === false))
      continue;
    (shadow.types![0] as { parent?: string }).parent ??= "";
  }
}

export function select(model: ModuleModel, plan: Plan): Selection {
  const { pointcuts, types: identified } = targetsOf(plan);
  const kinds = new Set<JoinPointKind>([
    "execution",
    ...[...pointcuts, ...plan.rules.map((rule) => rule.pointcut)].flatMap(kindsOf),
  ]);
  const all = sitesOf(model, kinds).sort((a, b) => a.shadow.line - b.shadow.line);
  const warnings = checkRules(all, plan);
  markIntroduced(all, plan);

  const chosen = new Map<object, Site>();
  const registered = new Set<TypeModel>();
  const watched = new Set<TypeModel>();
  const initialized = new Set<TypeModel>();
  for (const site of all) {
    const { shadow, types } = site;
    /**
     * Whether a residue may hold. The classes that it asks about must make themselves known at run
     * time.
     */
    const mayHold = (residues: readonly Residue[]): boolean =>
      residues.filter(
        (residue) =>
          reduce(residue, (question) => {
            if (question.type === "subtype")
              registered.add(types[shadow.types!.indexOf(question.of)]!);
            return question;
          }) !== false,
      ).length > 0;
    const matches = mayHold(pointcuts.map((pointcut) => match(pointcut, shadow)));
    const isIdentified = (): boolean =>
      identified.some((pattern) => namesType(pattern, shadow.types![0]!, shadow.location));

    if (site.is === "class") {
      const inherited: Shadow = {
        ...shadow,
        kind: "execution",
        annotations: undefined,
        inherited: "unknown",
      };
      const inherits =
        site.model.superClass !== undefined &&
        mayHold(pointcuts.map((pointcut) => match(pointcut, inherited)));
      if (mayHold(plan.introductions.map((pointcut) => evaluate(pointcut, shadow))) || inherits)
        watched.add(site.model);
      if (matches) initialized.add(site.model);
      if (matches || watched.has(site.model) || isIdentified()) registered.add(site.model);
    } else if (
      matches ||
      (site.is === "field" &&
        site.model.owner.superClass &&
        shadow.name[0] !== "#" &&
        pointcuts.some((pointcut) => mayRedeclare(pointcut, shadow))) ||
      // A constructor function has no static block. Being woven is what lets the runtime tell its
      // module.
      (site.is === "function" &&
        types[0]?.node === site.model.node &&
        identified.some((pattern) => pattern.module !== undefined) &&
        isIdentified())
    ) {
      if (!chosen.has(site.model)) chosen.set(site.model, site);
      if (site.is !== "call" && site.is !== "new" && site.model.owner)
        registered.add(site.model.owner);
    }
  }

  const sites = all.filter((site) =>
    site.is === "class" ? registered.has(site.model) : chosen.get(site.model) === site,
  );
  return { sites, watched, initialized, warnings };
}
