/** What the source tells of a class's ancestors. Each link is traced once, whoever asks. */
import type * as t from "@babel/types";
import { isBuiltin } from "node:module";
import { WeftError } from "../errors";
import { namesType } from "../pointcut/match";
import type { TypePattern } from "../pointcut/tree";
import { constructs } from "../runtime/ancestry";
import type { AnyClass } from "../runtime/intrinsics";
import { locate } from "../source/locate";
import type { ModuleModel, TypeModel } from "../source/model";
import { Origins } from "../source/origins";
import { parentOf, type LocatedType } from "../source/parents";
import { referencesOf } from "../source/references";
import { pathOf } from "../source/syntax";
import { orThrow, type Codebase, type CodeFile } from "./codebase";

export interface Ancestor {
  readonly type: TypeModel;
  readonly file: CodeFile;
}

export interface Lineage {
  /** The nearest ancestor that has source, with its own lineage. */
  readonly parent?: Ancestor & { readonly lineage: Lineage };
  /** The class of Node's or the language's own in which the line ends. */
  readonly builtin?: AnyClass;
  /**
   * There are ancestors that only the running program knows. This is what the code calls the first,
   * or empty.
   */
  readonly unknown?: string;
}

/** The ways in which a constructor function is given a parent. */
const PROTOTYPE_LINK = /inherits|__extends|setPrototypeOf|__proto__|\.prototype\s*=\s*[^\s={]/;

/** Looking at a built-in class runs none of the project's code. `node` is a class or a `new`. */
function builtinBehind(module: ModuleModel, node: t.Node | undefined): AnyClass | undefined {
  const reference = node && referencesOf(module).get(node);
  if (!reference) return undefined;
  const { specifier, path } = reference;
  if (specifier !== undefined && !isBuiltin(specifier)) return undefined;
  let value: unknown = specifier === undefined ? globalThis : require(specifier);
  for (const key of path[0] === "default" ? path.slice(1) : path)
    value = (value as Record<string, unknown> | undefined)?.[key];
  return typeof value === "function" ? (value as AnyClass) : undefined;
}

function mayHaveParent({ type, module }: LocatedType): boolean {
  if (type.superClass) return type.superClass.type !== "NullLiteral";
  return type.form === "function" && (!type.node || PROTOTYPE_LINK.test(module.text));
}

interface Link {
  readonly child: LocatedType;
  readonly parent: LocatedType;
  /** A mixin that cannot be read stands between them, and may add anything. */
  readonly isIndirect: boolean;
}

/** The link to the class's parent or, where there is none to follow, how its line ends. */
function stepUp(codebase: Codebase, child: LocatedType): Link | Lineage {
  if (!mayHaveParent(child)) return {};
  const read = (path: string): ModuleModel => orThrow(codebase.at(path).model());
  const { type, module, path } = child;
  const { superClass } = type;
  const written = (superClass && pathOf(superClass)?.at(-1)) ?? "";
  try {
    const parent = parentOf(type, module, path, read);
    if (!parent) {
      const builtin = builtinBehind(module, type.node);
      return builtin ? { builtin } : { unknown: written };
    }
    const isUnread = superClass && !new Origins(read, locate, child).of(superClass, child);
    return { child, parent, isIndirect: isUnread === true && module.types.includes(type) };
  } catch (error) {
    if (!(error instanceof WeftError)) throw error;
    return { unknown: written };
  }
}

const traced = new WeakMap<TypeModel, Lineage>();

/** Climbs to a class whose lineage is known, and then works its way down again. */
function trace(codebase: Codebase, start: LocatedType): Lineage {
  const links: Link[] = [];
  let top = start;
  let lineage = traced.get(top.type);
  while (!lineage) {
    const step = stepUp(codebase, top);
    if ("child" in step) {
      links.push(step);
      top = step.parent;
    } else {
      traced.set(top.type, step);
    }
    lineage = traced.get(top.type);
  }
  for (const { child, parent, isIndirect } of links.reverse()) {
    const above: Lineage = lineage;
    lineage = {
      parent: { type: parent.type, file: codebase.at(parent.path), lineage: above },
      builtin: above.builtin,
      unknown: above.unknown ?? (isIndirect ? "" : undefined),
    };
    traced.set(child.type, lineage);
  }
  return lineage;
}

export function lineageOf(codebase: Codebase, { type, file }: Ancestor): Lineage {
  return trace(codebase, { type, module: orThrow(file.model()), path: file.path });
}

const standIns = new WeakMap<t.Node, TypeModel>();

/**
 * The class behind a `new`, and its ancestors: the lineage of a class that would extend the same
 * expression.
 */
export function lineageOfNew(codebase: Codebase, file: CodeFile, node: t.NewExpression): Lineage {
  const type =
    standIns.get(node) ??
    ({ form: "class", node, superClass: node.callee } as unknown as TypeModel);
  standIns.set(node, type);
  return lineageOf(codebase, { type, file });
}

/**
 * Makes a function of a lineage that is worked out once for each link. `atTop` gives its value
 * where there is no parent, and `below` from the parent and the value for that parent's own
 * lineage.
 */
export function alongLineage<T extends NonNullable<unknown>>(
  atTop: (lineage: Lineage) => T,
  below: (parent: Ancestor, above: T) => T,
): (lineage: Lineage) => T {
  const known = new WeakMap<Lineage, T>();
  return (start) => {
    const steps: [Lineage, Ancestor][] = [];
    let top = start;
    for (; top.parent && !known.has(top); top = top.parent.lineage) steps.push([top, top.parent]);
    let value = known.get(top) ?? atTop(top);
    for (const [lineage, parent] of steps.reverse())
      known.set(lineage, (value = below(parent, value)));
    return value;
  };
}

/** Tests whether any ancestor with source passes `test`. */
export function anyAncestor(test: (ancestor: Ancestor) => boolean): (lineage: Lineage) => boolean {
  return alongLineage<boolean>(
    () => false,
    (parent, above) => above || test(parent),
  );
}

/** The runtime knows only the name of a class that is not woven. */
export function isNamedBy(pattern: TypePattern, { type, file }: Ancestor): boolean {
  return file.isWoven
    ? namesType(pattern, { name: type.name, implements: type.implements }, file.location)
    : namesType(pattern, { name: type.name }, undefined);
}

const searches = new Map<string, (lineage: Lineage) => boolean>();

/** Whether any known ancestor is one that the pattern names. */
export function includes(lineage: Lineage, pattern: TypePattern): boolean {
  const key = JSON.stringify(pattern);
  const search = searches.get(key) ?? anyAncestor((ancestor) => isNamedBy(pattern, ancestor));
  searches.set(key, search);
  const { builtin, unknown } = lineage;
  if (search(lineage) || (builtin && constructs(builtin, pattern))) return true;
  return unknown ? namesType(pattern, { name: unknown }, undefined) : false;
}
