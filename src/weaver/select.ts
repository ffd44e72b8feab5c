/** Decides which of a module's sites to open. */
import type { Plan } from "../pointcut/declarations";
import { kindsOf } from "../pointcut/kinds";
import { evaluate, holdsAsWritten, match, namesType } from "../pointcut/match";
import { reduce, type Residue } from "../pointcut/residue";
import type { JoinPointKind, Shadow } from "../pointcut/shadow";
import { targetsOf, type Targets } from "../pointcut/targets";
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
}

type ClassSite = Site & { readonly is: "class" };

/** A class that an introduction may select has parents that its source does not show. */
export function markIntroduced(sites: readonly Site[], { introductions }: Plan): void {
  for (const { is, shadow } of sites) {
    const facts = is === "class" ? shadow.types?.[0] : undefined;
    if (facts && introductions.some((pointcut) => evaluate(pointcut, shadow) !== false))
      (facts as { parent?: string }).parent ??= "";
  }
}

/** The module's classes and executions, and its sites of the other kinds that the plan names. */
export function candidatesIn(model: ModuleModel, plan: Plan): Site[] {
  const pointcuts = [...targetsOf(plan).pointcuts, ...plan.rules.map((rule) => rule.pointcut)];
  const kinds = new Set<JoinPointKind>(["execution", ...pointcuts.flatMap(kindsOf)]);
  const sites = sitesOf(model, kinds, pointcuts).sort((a, b) => a.shadow.line - b.shadow.line);
  markIntroduced(sites, plan);
  return sites;
}

function mayRedeclare(pointcut: Pointcut, shadow: Shadow): boolean {
  if ("operands" in pointcut)
    return pointcut.operands.some((operand) => mayRedeclare(operand, shadow));
  if (!("member" in pointcut) || !pointcut.member.owner) return false;
  const member = { ...pointcut.member, owner: { ...pointcut.member.owner, subtypes: true } };
  const inSubclasses = match({ ...pointcut, member }, shadow);
  // A lone `*` would open every field of every subclass, so it reaches only those that name the
  // class after `extends`.
  const takesAnyField = member.names.some((name) => /^\*+$/.test(name));
  return takesAnyField ? holdsAsWritten(inSubclasses, shadow) : inSubclasses !== false;
}

/**
 * A subclass that declares a field again replaces the accessor that its parent installed, so it has
 * to put it back.
 */
function redeclaresAdvisedField(site: Site, { pointcuts }: Targets): boolean {
  if (site.is !== "field" || !site.model.owner.superClass) return false;
  const { shadow } = site;
  return shadow.name[0] !== "#" && pointcuts.some((pointcut) => mayRedeclare(pointcut, shadow));
}

/** Whether the runtime will look for the site's class by its module or its interfaces. */
function isLookedFor({ shadow }: Site, { types }: Targets): boolean {
  const facts = shadow.types?.[0];
  return facts !== undefined && types.some((pattern) => namesType(pattern, facts, shadow.location));
}

/** It has no static block. Being woven is what lets the runtime tell its module. */
function isLookedForConstructor(site: Site, targets: Targets): boolean {
  const isConstructor = site.is === "function" && site.types[0]?.node === site.model.node;
  const asksForModule = targets.types.some((pattern) => pattern.module !== undefined);
  return isConstructor && asksForModule && isLookedFor(site, targets);
}

/** Stands for every method that the class may turn out to inherit. */
function anyInheritedMethod({ shadow }: ClassSite): Shadow {
  return { ...shadow, kind: "execution", annotations: undefined, inherited: "unknown" };
}

export function select(
  model: ModuleModel,
  plan: Plan,
  candidates: readonly Site[] = candidatesIn(model, plan),
): Selection {
  const targets = targetsOf(plan);
  /** By declaration, since a field has a site for reading and one for writing. */
  const opened = new Map<object, Site>();
  /** The classes that make themselves known at run time. */
  const registered = new Set<TypeModel>();
  const watched = new Set<TypeModel>();
  const initialized = new Set<TypeModel>();

  /** Also registers the classes that the residues will ask about. */
  function mayHold({ shadow, types }: Site, residues: readonly Residue[]): boolean {
    for (const residue of residues) {
      reduce(residue, (question) => {
        const index = question.type === "subtype" ? shadow.types?.indexOf(question.of) : undefined;
        const asked = types[index ?? -1];
        if (asked) registered.add(asked);
        return question;
      });
    }
    return residues.some((residue) => residue !== false);
  }

  function mayMatch(site: Site, shadow = site.shadow): boolean {
    const residues = targets.pointcuts.map((pointcut) => match(pointcut, shadow));
    return mayHold(site, residues);
  }

  function selectClass(site: ClassSite): void {
    const { model: type, shadow } = site;
    const matches = mayMatch(site);
    const inherits = type.superClass !== undefined && mayMatch(site, anyInheritedMethod(site));
    const introductions = plan.introductions.map((pointcut) => evaluate(pointcut, shadow));
    if (mayHold(site, introductions) || inherits) watched.add(type);
    if (matches) initialized.add(type);
    if (matches || watched.has(type) || isLookedFor(site, targets)) registered.add(type);
  }

  function selectOther(site: Site): void {
    const isNeeded =
      mayMatch(site) ||
      redeclaresAdvisedField(site, targets) ||
      isLookedForConstructor(site, targets);
    if (!isNeeded) return;
    if (!opened.has(site.model)) opened.set(site.model, site);
    if ("owner" in site.model && site.model.owner) registered.add(site.model.owner);
  }

  for (const site of candidates) {
    if (site.is === "class") selectClass(site);
    else selectOther(site);
  }
  const sites = candidates.filter((site) =>
    site.is === "class" ? registered.has(site.model) : opened.get(site.model) === site,
  );
  return { sites, watched, initialized };
}
