/** Explains why a pointcut matches nothing. Every pointcut that it suggests has been tried. */
import { isBuiltin } from "node:module";
import { kindsOf } from "../../pointcut/kinds";
import { hasWildcard } from "../../pointcut/names";
import { printPointcut } from "../../pointcut/print";
import type { JoinPointKind, Shadow } from "../../pointcut/shadow";
import { ownerPattern, type Pointcut } from "../../pointcut/tree";
import type { Match, Matcher } from "../matcher";
import { whyOutOfScope } from "../scope-reason";
import { count } from "../../plural";
import { Surroundings } from "./out-of-scope";
import { isDesignator, isSpecific, moduleOf, namesIn, requiredNodesOf } from "./parts";
import type { Repair } from "./mending";
import { repairsAt, repairsFor } from "./repairs";

const DECLARATIONS: JoinPointKind[] = ["execution", "get", "set", "staticinitialization"];
const MAX_SUGGESTIONS = 3;
const MAX_TRIED = 20;
const MAX_LISTED = 12;

function where([first]: readonly Match[]): string {
  return first ? `${first.file.file}:${first.shadow.line}` : "";
}

/** Short spellings where the canonical ones would surprise. */
export const spell = (pointcut: Pointcut): string =>
  printPointcut(pointcut).replace(/(?<=within\([^()#]*\/[^()#]*)#\*\)/g, ")");

function namesBuiltin(node: Pointcut): boolean {
  if (node.type !== "execution") return false;
  const { module, owner, names } = node.member;
  return module === undefined
    ? owner?.operator !== "->" &&
        (owner?.names ?? names).some((name) => name in globalThis || (owner && isBuiltin(name)))
    : isBuiltin(module);
}

export class NearMisses {
  private surroundings: Surroundings | undefined;

  constructor(private readonly matcher: Matcher) {}

  /** A designator on its own. `within` holds for every kind of join point. */
  private matchesOf(node: Pointcut, files = this.matcher.codebase.files): Match[] {
    const matches = /within/.test(node.type)
      ? this.matcher.places(node, DECLARATIONS, files)
      : this.matcher.joinPoints(node, files);
    return matches.filter(({ isGuess }) => !isGuess);
  }

  private isDead(node: Pointcut): boolean {
    const isModule =
      node.type === "withinModule" &&
      this.matcher.places(node, ["call", "initialization"]).length > 0;
    return !isModule && this.matchesOf(node).length === 0;
  }

  /** What the class of a method pattern has, inherited methods included. */
  private membersOf(node: Pointcut): Match[] {
    if (!("member" in node) || node.type === "call" || !node.member.owner) return [];
    const member = {
      modifiers: [],
      module: node.member.module,
      owner: { ...node.member.owner, operator: "." as const },
      names: ["*"],
    };
    const own: Pointcut = { type: node.type === "execution" ? node.type : "access", member };
    const isExact =
      node.type === "execution" && ![...member.owner.names, ...node.member.names].some(hasWildcard);
    return this.matchesOf(
      isExact
        ? {
            type: "or",
            operands: [own, { type: "and", operands: [own, { type: "matchInherited" }] }],
          }
        : own,
    );
  }

  private repairsOf(node: Pointcut): Repair[] {
    const { files } = this.matcher.codebase;
    const kinds = [...DECLARATIONS];
    if ("member" in node) kinds.push("call");
    if (node.type === "initialization") kinds.push(node.type);
    const shadows: Shadow[] =
      node.type === "withinModule"
        ? []
        : [...files.flatMap((file) => file.sites(kinds)), ...this.membersOf(node)].map(
            ({ shadow }) => shadow,
          );
    const repairs = [
      ...shadows.flatMap((shadow) => repairsAt(node, shadow)),
      ...files.flatMap(({ location }) => repairsFor(node, location)),
    ].sort((a, b) => b.cost - a.cost);
    return [
      ...new Map(repairs.map((repair) => [printPointcut(repair.pointcut), repair])).values(),
    ].sort((a, b) => a.cost - b.cost);
  }

  private suggestions(node: Pointcut, accepts: (repair: Repair) => boolean = () => true): string[] {
    const working = this.repairsOf(node)
      .filter(accepts)
      .slice(0, MAX_TRIED)
      .map((repair) => ({ ...repair, matches: this.matchesOf(repair.pointcut) }))
      .filter(({ matches }) => matches.length > 0);
    const cheapest = working[0]?.cost ?? 0;
    return working
      .filter(({ cost }) => cost < cheapest + 1)
      .slice(0, MAX_SUGGESTIONS)
      .map(({ pointcut, reasons, matches }) =>
        [
          `Did you mean ${spell(pointcut)}?`,
          ...reasons,
          `See ${where(matches)}${matches.length > 1 ? ` and ${matches.length - 1} more` : ""}.`,
        ].join(" "),
      );
  }

  private outOfScope(node: Pointcut): string[] {
    // Wildcards alone would match in any package.
    if (!isSpecific(node) || node.type === "initialization" || namesBuiltin(node)) return [];
    const { codebase } = this.matcher;
    for (const files of (this.surroundings ??= new Surroundings(codebase)).groups(moduleOf(node))) {
      const matches = this.matchesOf(node, files);
      const [first] = matches;
      if (first)
        return [
          `It matches at ${where(matches)}, but that file ${whyOutOfScope(codebase, first.file)}`,
        ];
      // Some package makes any given call, and that is never what was meant.
      if (node.type === "call") break;
    }
    return [];
  }

  /** For when nothing is close. */
  private facts(node: Pointcut): string[] {
    const { codebase } = this.matcher;
    if (node.type === "execution" && namesBuiltin(node)) {
      return [
        "That is built in, so it has no source to weave. " +
          `${spell({ ...node, type: "call" })} advises its calls, ` +
          "of which there are none in scope yet.",
      ];
    }
    const names = [...new Set(this.membersOf(node).map(({ shadow }) => shadow.name))];
    const owner = "member" in node && ownerPattern(node.member);
    if (owner && names.length > 0) {
      const more = names.length > MAX_LISTED ? ` and ${names.length - MAX_LISTED} more` : "";
      const members = node.type === "execution" ? "methods" : "fields";
      const listed = names.slice(0, MAX_LISTED).join(", ");
      return [`The ${members} of ${owner.names.join("|")} are ${listed}${more}.`];
    }
    if (codebase.files.length === 0)
      return [
        'There is no source file in scope. Write some code, or check "appDir" and "excludePaths".',
      ];
    return [
      `Nothing in the ${count(codebase.files.length, "file")} in scope is close to ${spell(node)}.`,
    ];
  }

  private deadDesignatorsOf(pointcut: Pointcut): Pointcut[] {
    return requiredNodesOf(pointcut).filter((node) => isDesignator(node) && this.isDead(node));
  }

  /** Only the corrections that would match, without the general remarks. */
  corrections(pointcut: Pointcut): string[] {
    return this.deadDesignatorsOf(pointcut).flatMap((node) => [
      ...this.outOfScope(node),
      ...this.suggestions(node),
    ]);
  }

  /** The corrections of spelling, for names that no file in scope mentions. */
  slips(pointcut: Pointcut): string[] {
    const texts = this.matcher.codebase.files.map(({ text }) => String(text()));
    const isUnheardOf = (name: string): boolean => {
      const word = new RegExp(
        `(?<![\\w$])${name.replace(/[^\w*?]/g, "\\$&").replace(/[*?]+/g, "[\\w$]*")}(?![\\w$])`,
      );
      return !texts.some((text) => word.test(text));
    };
    return this.deadDesignatorsOf(pointcut)
      .filter((node) => namesIn(node).some(isUnheardOf))
      .flatMap((node) => this.suggestions(node, ({ reasons }) => reasons.length === 0));
  }

  /** At least one sentence about a pointcut that matches nothing. */
  explain(pointcut: Pointcut): string[] {
    const hints = this.deadDesignatorsOf(pointcut).flatMap((node) => {
      const found = [...this.outOfScope(node), ...this.suggestions(node)];
      return found.length > 0 ? found : this.facts(node);
    });
    return hints.length > 0 ? [...new Set(hints)] : [this.conflictIn(pointcut)];
  }

  private conflictIn(pointcut: Pointcut): string {
    const and = requiredNodesOf(pointcut).find((node) => node.type === "and");
    if (!and || !("operands" in and))
      return 'Nothing is left once "!" has been applied. Try the parts with "weft match".';
    const typed = and.operands.filter((node) => isDesignator(node) && !/within/.test(node.type));
    const kinds = typed[0] ? kindsOf(typed[0]) : [];
    const other = typed.find((node) => !kindsOf(node).some((kind) => kinds.includes(kind)));
    if (other)
      return (
        `No join point is both ${kinds.join(" or ")} and ${kindsOf(other).join(" or ")}. ` +
        'Use "||" for either, or within(...) or cflow(...) for one inside the other.'
      );
    const parts = and.operands
      .filter(isDesignator)
      .map((node) => ({ node, matches: this.matchesOf(node) }))
      .filter(({ matches }) => matches.length > 0);
    return [
      'The parts joined by "&&" never hold at the same join point.',
      ...parts.map(({ node, matches }) => `${spell(node)} matches at ${where(matches)}.`),
    ].join(" ");
  }
}
