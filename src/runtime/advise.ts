import { WeftError } from "../errors";
import { didYouMean } from "../nearest";
import { ADVICE_KINDS } from "../pointcut/declarations";
import { refuseImports } from "../pointcut/kinds";
import { match } from "../pointcut/match";
import { resolveNames } from "../pointcut/named";
import { prepareGlobs } from "../pointcut/names";
import { parsePointcut } from "../pointcut/parse";
import { nodesOf, type Pointcut } from "../pointcut/tree";
import { trackFlows } from "./flow";
import { ownValue } from "./intrinsics";
import { hasLoadedModules } from "./loaded-modules";
import { addBindings, type Binding } from "./registry";
import { session, type DeclaredAdvise } from "./session";
import type { Advice, AdviceHandle, Joinpoint, MethodInvocation } from "./types";

/** The part of a binding that a pointcut decides. */
export function selecting(pointcut: Pointcut): Pick<Binding, "select" | "flows"> {
  prepareGlobs(pointcut);
  const flows = nodesOf(pointcut).flatMap((node) =>
    node.type === "cflow" || node.type === "cflowbelow" ? [node.operand] : [],
  );
  if (flows.length > 0) trackFlows();
  return { flows, select: (joinPoint) => match(pointcut, joinPoint.shadow) };
}

/** Other keys of a literal may be the advice's own state and helpers, so only slips are refused. */
function refuseMisspeltKeys(where: string, advice: Record<string, unknown>): void {
  if (Object.getPrototypeOf(advice) !== Object.prototype) return;
  const known = (ADVICE_KINDS as readonly string[]).concat("order");
  Object.keys(advice)
    .filter((key) => key !== "name" && !known.includes(key))
    .forEach((key) => {
      const hint = didYouMean(key, known, 2);
      if (hint && (typeof advice[key] === "function" || hint.includes("order")))
        throw new TypeError(`${where} has no advice called "${key}".${hint}`);
    });
}

function checkArguments(expression: unknown, advice: unknown): void {
  if (typeof expression !== "string")
    throw new TypeError(`advise() takes a pointcut string first, but got ${typeof expression}.`);
  const where = `advise(${JSON.stringify(expression)})`;
  const kinds = ADVICE_KINDS.join(", ");
  if (typeof advice !== "object" || advice === null)
    throw new TypeError(`${where} takes an object second, with any of ${kinds}.`);
  const given = advice as Record<string, unknown>;
  refuseMisspeltKeys(where, given);
  const present = ADVICE_KINDS.filter((kind) => given[kind] !== undefined);
  if (present.length === 0)
    throw new TypeError(`${where} was given no advice. Give it any of ${kinds}.`);
  const wrong = present.find((kind) => typeof given[kind] !== "function");
  if (wrong)
    throw new TypeError(`${where}: "${wrong}" must be a function, but is ${typeof given[wrong]}.`);
  if (given.order !== undefined && (typeof given.order !== "number" || Number.isNaN(given.order)))
    throw new TypeError(`${where}: "order" must be a number.`);
}

/** A `name` that is no plain string is the advice's own state, and is left alone. */
function titleOf(expression: string, advice: object, declared: DeclaredAdvise | undefined): string {
  const name = ownValue(advice, "name");
  const title =
    typeof name === "string" && name !== "" ? name : `advise(${JSON.stringify(expression)})`;
  return declared ? `${title} (${declared.file}:${declared.line})` : title;
}

/**
 * Finds this call among those that were read from the aspect files, which gives it its place in the
 * nesting.
 */
function claim(expression: string): DeclaredAdvise | undefined {
  const { pending, loading } = session;
  const candidates =
    loading === undefined ? [] : pending.filter((call) => call.expression === expression);
  const found = candidates.find((call) => call.file === loading) ?? candidates[0];
  if (found) session.pending = pending.filter((call) => call !== found);
  return found;
}

let watchingForLoader = false;

function warnUnlessWoven(): void {
  if (session.started || watchingForLoader) return;
  watchingForLoader = true;
  process.once("exit", () => {
    if (session.started || hasLoadedModules()) return;
    session.warn(
      "advise() was called, but nothing was woven, so no advice ran. Start the program with: " +
        "node --import weft-aop/loader",
    );
  });
}

/**
 * Attaches advice to the join points that `pointcut` matches. In an aspect file this also opens
 * them. Anywhere else it reaches those that an aspect, or `open` in the configuration, has opened.
 */
export function advise<Point extends Joinpoint = MethodInvocation>(
  pointcut: string,
  advice: Advice<Point>,
): AdviceHandle {
  checkArguments(pointcut, advice);
  const declared = claim(pointcut);
  let tree: Pointcut;
  try {
    tree = resolveNames(parsePointcut(pointcut), { file: declared?.file }, session.named);
    refuseImports(tree);
  } catch (error) {
    if (error instanceof WeftError) Error.captureStackTrace(error, advise);
    throw error;
  }
  warnUnlessWoven();
  const { loading } = session;
  if (loading !== undefined && !declared)
    session.unread.push({ expression: pointcut, pointcut: tree, loading, trace: new Error() });

  const title = titleOf(pointcut, advice, declared);
  const selection = selecting(tree);
  const remove = addBindings(
    ADVICE_KINDS.filter((kind) => advice[kind] !== undefined).map((kind) => {
      const fn = advice[kind] as unknown as Binding["advice"];
      return {
        ...selection,
        kind,
        advice: fn.bind(advice),
        label: `${fn.name || kind} of ${title}`,
        order: advice.order ?? 0,
        rank: declared?.rank,
      };
    }),
  );
  return { remove, [Symbol.dispose]: remove };
}
