/** What the source tells of a class's ancestors. */
import type * as t from "@babel/types";
import { isBuiltin } from "node:module";
import { WeftError } from "../errors";
import { namesType } from "../pointcut/match";
import type { TypePattern } from "../pointcut/tree";
import { locate } from "../source/locate";
import type { ModuleModel, TypeModel } from "../source/model";
import { Origins } from "../source/origins";
import { parentOf, type LocatedType } from "../source/parents";
import { referencesOf } from "../source/references";
import { pathOf } from "../source/syntax";
import { constructs } from "../runtime/ancestry";
import type { AnyClass } from "../runtime/intrinsics";
import { orThrow, type Codebase, type CodeFile } from "./codebase";

export interface Ancestor {
  readonly type: TypeModel;
  readonly file: CodeFile;
}

export interface Lineage {
  /** Nearest first. */
  readonly ancestors: readonly Ancestor[];
  /** The class of Node's or the language's own that follows them. */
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
  if (!reference || (reference.specifier !== undefined && !isBuiltin(reference.specifier)))
    return undefined;
  const start: unknown =
    reference.specifier === undefined ? globalThis : require(reference.specifier);
  const value = reference.path.reduce(
    (object, key, i) =>
      i === 0 && key === "default"
        ? object
        : (object as Record<string, unknown> | undefined)?.[key],
    start,
  );
  return typeof value === "function" ? (value as AnyClass) : undefined;
}

function trace(codebase: Codebase, start: LocatedType): Lineage {
  const read = (path: string): ModuleModel => orThrow(codebase.at(path).model());
  const ancestors: Ancestor[] = [];
  let unknown: string | undefined;
  for (let child = start; ;) {
    const { type, module, path } = child;
    const { superClass } = type;
    const written = (superClass && pathOf(superClass)?.at(-1)) ?? "";
    const mayHaveParent = superClass
      ? superClass.type !== "NullLiteral"
      : type.form === "function" && (!type.node || PROTOTYPE_LINK.test(module.text));
    if (!mayHaveParent) return { ancestors, unknown };
    try {
      const parent = parentOf(type, module, path, read);
      const builtin = parent ? undefined : builtinBehind(module, type.node);
      if (!parent) return { ancestors, builtin, unknown: builtin ? unknown : written };
      // `parentOf` passes over a mixin that it cannot read, which may add anything.
      if (
        superClass &&
        module.types.includes(type) &&
        !new Origins(read, locate, child).of(superClass, child)
      )
        unknown ??= "";
      ancestors.push({ type: parent.type, file: codebase.at(parent.path) });
      child = parent;
    } catch (error) {
      if (!(error instanceof WeftError)) throw error;
      return { ancestors, unknown: written };
    }
  }
}

const traced = new WeakMap<object, Lineage>();

function remember(key: object, work: () => Lineage): Lineage {
  if (!traced.has(key)) traced.set(key, work());
  return traced.get(key)!;
}

export function lineageOf(codebase: Codebase, { type, file }: Ancestor): Lineage {
  return remember(type, () =>
    trace(codebase, { type, module: orThrow(file.model()), path: file.path }),
  );
}

export function parentIn(codebase: Codebase, child: Ancestor): Ancestor | undefined {
  return lineageOf(codebase, child).ancestors[0];
}

/**
 * The class behind a `new`, and its ancestors: the lineage of a class that would extend the same
 * expression.
 */
export function lineageOfNew(codebase: Codebase, file: CodeFile, node: t.NewExpression): Lineage {
  return remember(node, () => {
    const type = { form: "class", node, superClass: node.callee } as unknown as TypeModel;
    return trace(codebase, { type, module: orThrow(file.model()), path: file.path });
  });
}

/** The runtime knows only the name of a class that is not woven. */
export function isNamedBy(pattern: TypePattern, { type, file }: Ancestor): boolean {
  return file.isWoven
    ? namesType(pattern, { name: type.name, implements: type.implements }, file.location)
    : namesType(pattern, { name: type.name }, undefined);
}

/** Whether any known ancestor is one that the pattern names. */
export function includes({ ancestors, builtin, unknown }: Lineage, pattern: TypePattern): boolean {
  return (
    ancestors.some((ancestor) => isNamedBy(pattern, ancestor)) ||
    (builtin !== undefined && constructs(builtin, pattern)) ||
    (Boolean(unknown) && namesType(pattern, { name: unknown! }, undefined))
  );
}
