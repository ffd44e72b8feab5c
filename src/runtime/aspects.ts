/**
 * Joins what an aspect file exports with what was read from its source, and puts the advice in
 * force.
 */
import { WeftError } from "../errors";
import type { AspectMember } from "../pointcut/declarations";
import type { Pointcut } from "../pointcut/tree";
import { selecting } from "./advise";
import { isMarkedAspect } from "./decorators";
import { getPrototypeOf, isObject, ownValue } from "./intrinsics";
import { addBindings, type Binding } from "./registry";
import { introduce } from "./watched-classes";

/** What compilers call a class that is exported by default and has no name. */
const DEFAULT_EXPORT_NAME = /^(?:|exports|_default|default_\d+)$/;

export interface ResolvedMember extends AspectMember {
  readonly pointcut: Pointcut;
  readonly rank: number;
}

export interface ResolvedAspect {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly members: readonly ResolvedMember[];
}

/** Named pointcuts and rules take effect without the class being run. */
export function needsInstance({ members }: ResolvedAspect): boolean {
  return members.some(({ kind }) => kind !== "pointcut" && kind !== "error" && kind !== "warning");
}

const installed = new WeakSet<object>();

/** The class and its ancestors, nearest first. */
function lineageOf(type: unknown): object[] {
  return typeof type === "function" && type !== Function.prototype
    ? [type as object].concat(lineageOf(getPrototypeOf(type)))
    : [];
}

/** By name, because under Jest a module's exports come from another realm. */
function isPlain(lineage: readonly object[]): boolean {
  const type = lineage[0];
  return type === undefined || ownValue(type, "name") === "Object";
}

function classOf(value: object): unknown {
  return typeof value === "function" ? value : ownValue(getPrototypeOf(value) ?? {}, "constructor");
}

function install(instance: Record<string, unknown>, aspects: readonly ResolvedAspect[]): void {
  const bindings: Binding[] = [];
  const taken = new Set<string>();
  aspects.forEach(({ name: aspect, file, members }) => {
    // A subclass that declares a member's advice again replaces its parent's.
    const own = members.filter((member) => !taken.has(member.name));
    own.forEach(({ kind, name, isStatic, line, pointcut, order, rank }) => {
      const owner = (isStatic ? instance.constructor : instance) as Record<string, unknown>;
      const value = owner[name];
      if (kind === "pointcut" || kind === "error" || kind === "warning") return;
      if (kind === "parents") {
        const mixins = ([] as unknown[]).concat(value);
        if (!mixins.every(isObject))
          throw new WeftError(
            `${file}:${line}: the field under @DeclareParents holds ${String(value)}. Give it ` +
              "a class, or an array of classes.",
          );
        return introduce({ pointcut, mixins });
      }
      if (typeof value !== "function")
        throw new WeftError(
          `${file}:${line}: ${aspect}.${name} is advice, but holds ${typeof value} when the ` +
            "program runs. Leave it a method.",
        );
      bindings.push({
        ...selecting(pointcut),
        kind,
        order,
        rank,
        advice: value.bind(owner) as Binding["advice"],
        label: `${aspect}.${name} (${file}:${line})`,
      });
    });
    own.forEach((member) => taken.add(member.name));
  });
  addBindings(bindings);
}

/**
 * Installs the aspects among a module's exports, and returns the declarations that they account
 * for. `declared` lists those that the exports may be, the file's own first.
 */
export function installAspects(
  file: string,
  exports: unknown,
  declared: readonly ResolvedAspect[],
): ResolvedAspect[] {
  /** `exports.Audit = class {}` gives the class no name. */
  const exportNames = new Map<unknown, string>();
  const declarationOf = (type: object): ResolvedAspect | undefined => {
    const name = ownValue(type, "name");
    const named = (wanted: unknown) => declared.find((aspect) => aspect.name === wanted);
    const isDefault = typeof name === "string" && DEFAULT_EXPORT_NAME.test(name);
    return named(name || exportNames.get(type)) ?? (isDefault ? named("default") : undefined);
  };
  const found: object[] = [];
  const collect = (value: unknown, depth: number): void => {
    if (!isObject(value) || found.includes(value)) return;
    const lineage = lineageOf(classOf(value));
    if (lineage.some(declarationOf)) found.push(value);
    else if (lineage.some(isMarkedAspect)) {
      const name = String(ownValue(lineage[0] ?? value, "name"));
      throw new WeftError(
        `${file}: cannot find the source of the aspect ${name}. List the file that declares ` +
          'it under "aspects", unbundled and unminified.',
      );
    } else if (depth > 0 && (Array.isArray(value) || isPlain(lineage))) {
      Object.keys(value).forEach((key) => {
        const item = (value as Record<string, unknown>)[key];
        if (!exportNames.has(item)) exportNames.set(item, key);
        collect(item, depth - 1);
      });
    }
  };
  collect(exports, 3);

  const used: ResolvedAspect[] = [];
  found.forEach((value) => {
    const aspects = lineageOf(classOf(value))
      .map(declarationOf)
      .filter((aspect) => aspect !== undefined);
    aspects.forEach((aspect) => used.push(aspect));
    // A class that is exported beside an instance or a subclass of it is there to be built on.
    const isBuiltOn = found.some(
      (other) => other !== value && lineageOf(classOf(other)).includes(value),
    );
    if (isBuiltOn || installed.has(value)) return;
    installed.add(value);
    const instance = typeof value === "function" ? new (value as new () => object)() : value;
    install(instance as Record<string, unknown>, aspects);
  });
  return used;
}
