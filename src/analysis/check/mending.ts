/** Mends the names and the module in a designator, and keeps count of what that took. */
import { nearest } from "../../nearest";
import { hasWildcard, matchesModule, matchesName } from "../../pointcut/names";
import type { ModuleName } from "../../pointcut/shadow";
import type { Names, Pointcut } from "../../pointcut/tree";

export interface Repair {
  readonly pointcut: Pointcut;
  /** How far it is from what was written. */
  readonly cost: number;
  /** The changes that are more than a matter of spelling. */
  readonly reasons: readonly string[];
}

export const COST = { detail: 1, spelling: 2, form: 3, place: 4 };
/** Beyond this a suggestion is another pointcut, not the same one mended. */
const MAX_COST = 6;

export function isAnything(names: Names): boolean {
  return names.some((name) => /^[*?]+$/.test(name));
}

/** The parts of `name` that about `length` letters between these wildcards could stand for. */
function partsOf(name: string, length: number, before: string, after: string): string[] {
  if (!before && !after) return [name, name.replace(/^#/, "")];
  return [length, length + 1, length - 1].flatMap((size) => {
    if (before && after) return Array.from(name, (_, i) => name.slice(i, i + size));
    return before ? name.slice(-size) : name.slice(0, size);
  });
}

/**
 * The pattern that `written` could be a slip for, if it was to match `name`. Wildcards at its ends
 * are kept.
 */
function respelt(written: string, name: string): string | undefined {
  const [, before = "", middle = "", after = ""] = /^(\**)(.*?)(\**)$/.exec(written) ?? [];
  if (middle.length < (before || after ? 3 : 2) || hasWildcard(middle)) return undefined;
  const [best] = nearest(middle, partsOf(name, middle.length, before, after));
  return best === undefined ? undefined : before + best + after;
}

/** The glob with each of its segments spelt as that of the module is. */
function respeltGlob(glob: string, module: string): string {
  const parts = module.split("/");
  const segments = glob.split("/").map((segment, i) => {
    const part = parts[i] ?? "";
    return matchesName([segment], part) ? segment : (respelt(segment, part) ?? segment);
  });
  return segments.join("/");
}

/** The glob with the module's leading folders added, or its own taken off. */
function rebasedGlobs(glob: string, module: string): string[] {
  const parts = module.split("/");
  const segments = glob.split("/");
  const longer = parts.slice(1).map((_, i) => `${parts.slice(0, i + 1).join("/")}/${glob}`);
  const shorter = segments.slice(1).map((_, i) => segments.slice(i + 1).join("/"));
  return [...longer, ...shorter.filter((one) => !one.startsWith("*"))];
}

export class Mending {
  private cost = 0;
  private readonly reasons: string[] = [];

  change<T>(cost: number, value: T, reason?: string): T {
    this.cost += cost;
    if (reason) this.reasons.push(reason);
    return value;
  }

  /** Undefined if no name is close. */
  names(written: Names, name: string): Names | undefined {
    if (matchesName(written, name)) return written;
    for (const [index, pattern] of written.entries()) {
      const better = respelt(pattern, name);
      if (better === undefined) continue;
      // Of several close names, the one that is a single edit away comes first.
      const isOneEdit = nearest(pattern, [better], 1).length > 0;
      return this.change(COST.spelling + (isOneEdit ? 0 : 0.5), written.with(index, better));
    }
    return undefined;
  }

  /**
   * `isNamed` says that the rest of the designator singles the place out, so that any module is
   * worth offering.
   */
  module(
    written: string | undefined,
    location: ModuleName | undefined,
    isNamed: boolean,
  ): string | undefined {
    if (written === undefined || (location && matchesModule(written, location))) return written;
    if (!location)
      return this.change(COST.place, undefined, "It is a global, which has no module.");
    const { module } = location;
    const rebased = rebasedGlobs(written, module);
    const deeper = [`${written}/**`, written.replace(/(?<!\*)\*$/, "**")];
    const candidates = [respeltGlob(written, module), ...rebased, ...deeper];
    const close = candidates.find((glob) => matchesModule(glob, location));
    if (close === undefined)
      return this.change(isNamed ? COST.place : Infinity, module, `It is in the module ${module}.`);
    const reason = rebased.includes(close) ? 'Modules are named from "appDir".' : undefined;
    return this.change(COST.spelling, close, reason);
  }

  result(pointcut: Pointcut): Repair[] {
    const { cost, reasons } = this;
    return cost > 0 && cost <= MAX_COST ? [{ pointcut, cost, reasons }] : [];
  }
}
