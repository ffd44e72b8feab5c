import { WeftError } from "../errors";
import { didYouMean } from "../nearest";
import type { Pointcut } from "./tree";

/** A `@Pointcut` method. */
export interface NamedPointcut {
  readonly aspect: string;
  readonly name: string;
  /** The aspect's file. Two files may declare aspects of the same name. */
  readonly file: string;
  readonly pointcut: Pointcut;
}

/** Where an expression is written, which decides what `name()` refers to. */
export interface Origin {
  readonly aspect?: string;
  readonly file?: string;
}

/** Named pointcuts that each use the previous one twice would otherwise double at every step. */
const MAX_NODES = 100_000;

function lookUp(
  aspect: string | undefined,
  name: string,
  origin: Origin,
  named: readonly NamedPointcut[],
): NamedPointcut {
  const owner = aspect ?? origin.aspect;
  const candidates = named.filter((entry) => entry.name === name && entry.aspect === owner);
  const found =
    candidates.length > 1 ? candidates.filter((entry) => entry.file === origin.file) : candidates;
  if (found[0] && found.length === 1) return found[0];

  const written = aspect === undefined ? `${name}()` : `${aspect}->${name}`;
  if (candidates.length > 1) {
    const files = candidates.map((entry) => entry.file).join(" and ");
    throw new WeftError(`The pointcut ${written} is declared in ${files}. Rename one of them.`);
  }
  const spell = (entry: NamedPointcut): string =>
    entry.aspect === origin.aspect && aspect === undefined
      ? `${entry.name}()`
      : `${entry.aspect}->${entry.name}`;
  const sameName = named.find((entry) => entry.name === name);
  const hint = sameName
    ? ` Did you mean "${spell(sameName)}"?`
    : didYouMean(written, named.map(spell));
  throw new WeftError(
    "There is no pointcut named " +
      `${written}.${hint || " Declare it with @Pointcut on a method of an aspect."}`,
  );
}

/** Replaces every reference to a named pointcut with its definition. */
export function resolveNames(
  pointcut: Pointcut,
  origin: Origin,
  named: readonly NamedPointcut[],
): Pointcut {
  let nodes = 0;
  const resolve = (node: Pointcut, from: Origin, path: readonly NamedPointcut[]): Pointcut => {
    if (++nodes > MAX_NODES)
      throw new WeftError(
        `The pointcut has more than ${MAX_NODES} parts once its names are expanded. Simplify it.`,
      );
    if ("operands" in node)
      return { ...node, operands: node.operands.map((operand) => resolve(operand, from, path)) };
    if ("operand" in node) return { ...node, operand: resolve(node.operand, from, path) };
    if (node.type !== "reference") return node;
    const target = lookUp(node.aspect, node.name, from, named);
    if (path.includes(target)) {
      const cycle = path
        .slice(path.indexOf(target))
        .concat(target)
        .map((entry) => `${entry.name}()`)
        .join(" uses ");
      throw new WeftError(
        `Named pointcuts form a cycle: ${cycle}. Remove one of these references.`,
      );
    }
    return resolve(target.pointcut, target, path.concat(target));
  };
  return resolve(pointcut, origin, []);
}
