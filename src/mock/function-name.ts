/**
 * Turns the name that `func` is given into pointcuts, and checks that something open has that name.
 */
import { WeftError } from "../errors";
import { didYouMean } from "../nearest";
import { spelledOut } from "../pointcut/demand";
import { holdsAsWritten, match } from "../pointcut/match";
import { matchesModule, prepareGlobs } from "../pointcut/names";
import { parsePointcut } from "../pointcut/parse";
import type { Shadow } from "../pointcut/shadow";
import { nodesOf, type MemberPattern, type MemberPointcut, type Names } from "../pointcut/tree";
import { loadedModules } from "../runtime/loaded-modules";
import { remedy } from "../overrides/not-open";
import { session } from "../runtime/session";
import { ClassSite } from "../runtime/sites/class";
import { inheritedMethodsOf } from "../runtime/watched-classes";
import { keysOfBuiltIn, opensCall, resolveBuiltIn, type BuiltIn } from "./built-ins";

/** A name may stand for an execution, for calls, or for both. */
type Named = readonly [MemberPointcut, ...MemberPointcut[]];

export function pointcutsNamed(name: string): Named {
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
  const [first, ...others] = pointcuts;
  if (!first)
    throw new WeftError(
      `func(${JSON.stringify(name)}) needs a name such as "Date.now" or "lib/money#format". ${failure}`,
    );
  pointcuts.forEach(prepareGlobs);
  return [first, ...others];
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

type Callee = BuiltIn & { name: string };

function onlyName(names: Names): string | undefined {
  return names.length === 1 ? spelledOut(names)[0] : undefined;
}

/** The one function that a pattern spells out. */
function spelt({ module, owner, names }: MemberPattern): Callee | undefined {
  const name = onlyName(names);
  const className = owner && onlyName(owner.names);
  if (name === undefined || (owner && className === undefined)) return undefined;
  return { module, className, name };
}

/**
 * Whether `open` spells out the same call, which is all that can be known of a package's function
 * that nothing calls.
 */
function isListed(callee: Callee): boolean {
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
        const prefix = module !== undefined && location !== undefined ? `${location}#` : "";
        const type = shadow.className === undefined ? "" : shadow.className + operator;
        return prefix + type + shadow.name;
      })
      .filter((candidate) => candidate !== name),
    2,
  );
}

function hasFunction(object: object, name: string): boolean {
  return typeof Reflect.get(object, name) === "function";
}

function isCallOpen(callee: Callee): boolean {
  const builtIn = resolveBuiltIn(callee);
  if (!builtIn) return isListed(callee);
  const module = callee.module?.replace(/^(?:node:)?/, "node:");
  return hasFunction(builtIn, callee.name) && opensCall({ ...callee, module }, callee.name);
}

/** What to add to `open`. */
function lineFor(name: string, designator: string): string {
  return name.includes("(") ? name : `${designator}(${name}(*))`;
}

/** Why a name that leads to a built-in object cannot be doubled. */
function causeAtBuiltIn(name: string, callee: Callee, builtIn: object): string | undefined {
  if (hasFunction(builtIn, callee.name)) return `it is not open. ${remedy(lineFor(name, "call"))}`;
  // A name with neither module nor class need not be a global's.
  if ((callee.module ?? callee.className) === undefined) return undefined;
  return `there is no such function.${didYouMean(callee.name, keysOfBuiltIn(builtIn))}`;
}

function causeOf(name: string, pointcuts: Named, callee: Callee | undefined): string {
  const builtIn = callee && resolveBuiltIn(callee);
  const atBuiltIn = builtIn && causeAtBuiltIn(name, callee, builtIn);
  if (atBuiltIn) return atBuiltIn;

  const [{ member }] = pointcuts;
  const hint =
    nearMiss(name, member, loadedShadows()) ||
    (builtIn ? didYouMean(name, keysOfBuiltIn(builtIn), 1) : "");
  const isWoven =
    member.module !== undefined &&
    loadedModules().some(({ location }) => matchesModule(member.module, location));
  const lines = pointcuts.slice(0, isWoven ? 1 : undefined).map(({ type }) => lineFor(name, type));
  return `nothing of that name is open.${hint} ${remedy(...lines)}`;
}

/** Throws unless a join point of that name is open, or will be when its module loads. */
export function checkOpen(name: string, pointcuts: Named): void {
  const isMatch = (shadow: Shadow): boolean =>
    pointcuts.some((pointcut) => holdsAsWritten(match(pointcut, shadow), shadow));
  if (loadedShadows().some(isMatch)) return;
  const call = pointcuts.find(({ type }) => type === "call");
  const callee = call && spelt(call.member);
  if ((callee && isCallOpen(callee)) || session.sitesInScope(pointcuts).some(isMatch)) return;
  throw new WeftError(`Cannot double ${name}: ${causeOf(name, pointcuts, callee)}`);
}
