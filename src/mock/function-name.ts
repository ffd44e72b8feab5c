/**
 * Turns the name that `func` is given into pointcuts, and checks that something open has that name.
 */
import { WeftError } from "../errors";
import { didYouMean } from "../nearest";
import { holdsAsWritten, match } from "../pointcut/match";
import { hasWildcard, matchesModule, prepareGlobs } from "../pointcut/names";
import { parsePointcut } from "../pointcut/parse";
import type { Shadow } from "../pointcut/shadow";
import { nodesOf, type MemberPattern, type MemberPointcut } from "../pointcut/tree";
import { loadedModules } from "../runtime/loaded-modules";
import { remedy } from "../overrides/not-open";
import { session } from "../runtime/session";
import { ClassSite } from "../runtime/sites/class";
import { inheritedMethodsOf } from "../runtime/watched-classes";
import { keysOfBuiltIn, opensCall, resolveBuiltIn, type BuiltIn } from "./built-ins";

/** A name may stand for an execution, for calls, or for both. */
export function pointcutsNamed(name: string): MemberPointcut[] {
  const texts = /^(?:execution|call|passedTo|returnedBy)\(/.test(name)
    ? [name]
    : [`execution(${name}(*))`, `call(${name}(*))`];
  let failure = "It takes one name, not a whole expression.";
  const pointcuts = texts.flatMap((text) => {
    try {
      const pointcut = parsePointcut(text);
      return "member" in pointcut ? [pointcut] : [];
    } catch (error) {
      if (!(error instanceof WeftError)) throw error;
      failure = error.message;
      return [];
    }
  });
  if (pointcuts.length === 0)
    throw new WeftError(
      `func(${JSON.stringify(name)}) needs a name such as "Date.now" or "lib/money#format". ${failure}`,
    );
  pointcuts.forEach(prepareGlobs);
  return pointcuts;
}

function loadedShadows(): Shadow[] {
  return loadedModules()
    .flatMap((module) => module.sites())
    .flatMap((site) =>
      site instanceof ClassSite && site.latest
        ? inheritedMethodsOf(site.latest).map(({ shadow }) => shadow)
        : [site.shadow],
    );
}

/** The one function that a pattern spells out. */
function spelt({ module, owner, names }: MemberPattern): (BuiltIn & { name: string }) | undefined {
  const parts = [...(owner ? [owner.names] : []), names];
  return parts.every((part) => part.length === 1 && !hasWildcard(part[0]!))
    ? { module, className: owner?.names[0], name: names[0]! }
    : undefined;
}

/**
 * Whether `open` spells out the same call, which is all that can be known of a package's function
 * that nothing calls.
 */
function isListed(callee: BuiltIn & { name: string }): boolean {
  const isSame = (member: MemberPattern): boolean =>
    member.names.includes(callee.name) && member.module === callee.module;
  return (
    callee.module !== undefined &&
    session.opened.flatMap(nodesOf).some((node) => node.type === "call" && isSame(node.member)) &&
    opensCall(callee, callee.name)
  );
}

function nearMiss(
  name: string,
  { module, owner }: MemberPattern,
  shadows: readonly Shadow[],
): string {
  const operator = owner?.operator ?? ".";
  return didYouMean(
    name,
    shadows
      .filter(({ kind }) => kind === "execution" || kind === "call")
      .map((shadow) => {
        const location = shadow.kind === "call" ? shadow.from : shadow.location.module;
        return `${module !== undefined && location !== undefined ? `${location}#` : ""}${shadow.className === undefined ? "" : shadow.className + operator}${shadow.name}`;
      })
      .filter((candidate) => candidate !== name),
    2,
  );
}

/** Throws unless a join point of that name is open, or will be when its module loads. */
export function checkOpen(name: string, pointcuts: readonly MemberPointcut[]): void {
  const isMatch = (shadow: Shadow): boolean =>
    pointcuts.some((pointcut) => holdsAsWritten(match(pointcut, shadow), shadow));
  const loaded = loadedShadows();
  if (loaded.some(isMatch)) return;

  const call = pointcuts.find(({ type }) => type === "call");
  const callee = call && spelt(call.member);
  const builtIn = callee && resolveBuiltIn(callee);
  const isBuiltIn =
    builtIn !== undefined && typeof Reflect.get(builtIn, callee!.name) === "function";
  const isCallOpen = isBuiltIn
    ? opensCall(
        { ...callee, module: callee!.module?.replace(/^(?:node:)?/, "node:") },
        callee!.name,
      )
    : callee && !builtIn && isListed(callee);
  if (isCallOpen || session.sitesInScope(pointcuts).some(isMatch)) return;

  const start = `Cannot double ${name}`;
  const lineFor = (type: string): string => (name.includes("(") ? name : `${type}(${name}(*))`);
  if (isBuiltIn) throw new WeftError(`${start}: it is not open. ${remedy(lineFor("call"))}`);
  if (builtIn && (callee!.module ?? callee!.className) !== undefined) {
    throw new WeftError(
      `${start}: there is no such function.${didYouMean(callee!.name, keysOfBuiltIn(builtIn))}`,
    );
  }
  const { member } = pointcuts[0]!;
  const hint =
    nearMiss(name, member, loaded) || (builtIn ? didYouMean(name, keysOfBuiltIn(builtIn), 1) : "");
  const isWoven =
    member.module !== undefined &&
    loadedModules().some(({ location }) => matchesModule(member.module, location));
  const kinds = pointcuts.map(({ type }) => type).filter((type, i) => i === 0 || !isWoven);
  throw new WeftError(
    `${start}: nothing of that name is open.${hint} ${remedy(...kinds.map(lineFor))}`,
  );
}
