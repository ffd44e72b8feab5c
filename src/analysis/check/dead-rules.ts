/**
 * A `@DeclareError` or `@DeclareWarning` that no code could break. What it forbids should be
 * absent, so only the places and modules that it names have to exist.
 */
import { isBuiltin } from "node:module";
import { nearest } from "../../nearest";
import { kindsOf } from "../../pointcut/kinds";
import { matchesModule } from "../../pointcut/names";
import type { JoinPointKind } from "../../pointcut/shadow";
import type { Pointcut } from "../../pointcut/tree";
import { specifiersIn } from "../../project/imports";
import { locate } from "../../source/locate";
import { moduleNamesOf } from "../../source/signatures";
import type { Declared } from "../declared";
import type { Matcher } from "../matcher";
import { isDesignator, moduleOf, namesIn, requiredNodesOf } from "./parts";
import { spell, type NearMisses } from "./near-misses";

const PLACES = new Set(["within", "withinModule", "@within"]);

/** Whether one join point of this kind could satisfy it. */
function allows(pointcut: Pointcut, kind: JoinPointKind): boolean {
  if (pointcut.type === "and") return pointcut.operands.every((one) => allows(one, kind));
  if (pointcut.type === "or") return pointcut.operands.some((one) => allows(one, kind));
  const namesKind = /(?:execution|access|call|initialization|[gs]et)$/.test(pointcut.type);
  return !namesKind || kindsOf(pointcut).includes(kind);
}

/** The part of a glob before its first wildcard. */
function fixedStartOf(glob: string): string {
  return glob.replace(/\/?[*?{([].*/, "");
}

/** Whether it is a file in scope, one that the code imports, or one that it could import. */
function moduleExists({ codebase }: Matcher, glob: string): boolean {
  const pattern = glob.replace(/\.[cm]?[jt]sx?$/, "");
  const start = fixedStartOf(pattern);
  const { config, files } = codebase;
  const isLoadable =
    start !== "" &&
    (isBuiltin(start) ||
      [start, `${config.appDir}/${start}`].some((one) => locate(one, config.path) !== undefined));
  return (
    isLoadable ||
    files.some(({ location, text }) => {
      const imported = specifiersIn(String(text()));
      const names = imported.flatMap((specifier) => moduleNamesOf(specifier, location.module));
      return [location.module, ...names].some((module) => matchesModule(pattern, { module }));
    })
  );
}

/** A package that is forbidden need not be installed, so only a near miss of a module is a slip. */
function slipIn(matcher: Matcher, glob: string): string[] | undefined {
  if (moduleExists(matcher, glob)) return undefined;
  const start = fixedStartOf(glob);
  const known = matcher.codebase.files.flatMap(({ location }) => {
    const folders = location.module.split("/");
    return folders.map((_, i) => folders.slice(0, i + 1).join("/"));
  });
  const [meant] = start === "" ? [] : nearest(start, known, start.length < 9 ? 1 : 2);
  return meant === undefined ? undefined : [`Did you mean ${meant}${glob.slice(start.length)}?`];
}

/** Hints if the designator names nothing that exists, and otherwise undefined. */
function missing(matcher: Matcher, nearMisses: NearMisses, node: Pointcut): string[] | undefined {
  if (node.type === "imports")
    return node.modules.map((glob) => slipIn(matcher, glob)).find(Boolean);
  const module = moduleOf(node);
  const isPlace = PLACES.has(node.type);
  if (!isPlace && node.type !== "execution")
    return module === undefined ? undefined : slipIn(matcher, module);

  const { files } = matcher.codebase;
  const hasModule =
    module === undefined || files.some(({ location }) => matchesModule(module, location));
  const namesClass = isPlace && namesIn(node).some((name) => name !== "*");
  const hasClass = (): boolean =>
    matcher.places(node, ["staticinitialization", "execution"]).length > 0;
  return hasModule && (!namesClass || hasClass()) ? undefined : nearMisses.corrections(node);
}

/** Why the rule, or an alternative in it, can never fire, with what was probably meant. */
export function whyRuleIsDead(
  matcher: Matcher,
  nearMisses: NearMisses,
  { pointcut }: Declared,
): { cause: string; hints: string[] } | undefined {
  const kinds = kindsOf(pointcut);
  if (kinds.length > 0 && !kinds.some((kind) => allows(pointcut, kind))) {
    const hint = "To say where the code is, use within(...).";
    return { cause: "no join point is of two kinds at once", hints: [hint] };
  }
  for (const node of requiredNodesOf(pointcut).filter(isDesignator)) {
    const hints = missing(matcher, nearMisses, node);
    if (hints) return { cause: `${spell(node)} names nothing in the project`, hints };
  }
  return undefined;
}
