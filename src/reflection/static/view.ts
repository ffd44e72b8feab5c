import type * as t from "@babel/types";
import { NOT_LITERAL } from "../../source/literals";
import type { FunctionModel, ModuleModel, TypeModel } from "../../source/model";
import type { Context } from "../../source/origins";
import { textOf } from "../../source/syntax";
import type { ReflectionClass } from "./class";
import type { Constants } from "./constants";
import type { ReflectionFile } from "./file";
import type { ReflectionFunction } from "./function";
import type { ReflectionClasses } from "./reflector";

/**
 * What a reflection object is made from. A subclass with a constructor of its own passes it on to
 * `super`.
 */
export interface View<Model> {
  /** @internal */
  readonly model: Model;
  /** @internal */
  readonly location: FileContext;
}

/** @internal A file, and the services of the reflector that read it. */
export interface FileContext extends Context {
  readonly module: ModuleModel;
  readonly classes: ReflectionClasses;
  readonly constants: Constants;
  file(): ReflectionFile;
  classOf(type: TypeModel): ReflectionClass;
  /** A `ReflectionMethod`, if it has an owner. */
  functionOf(fn: FunctionModel): ReflectionFunction;
  parentOf(type: TypeModel): ReflectionClass | undefined;
  /** The value of a top-level variable. */
  variable(name: string): unknown;
}

/** @internal */
export function valueIn(location: FileContext, node: t.Node | undefined): unknown {
  return node ? location.constants.valueOf(node, location) : NOT_LITERAL;
}

/** @internal Users see `undefined` for a value that is not known. */
export function shown(value: unknown): unknown {
  return value === NOT_LITERAL ? undefined : value;
}

/** @internal */
export function textIn({ module }: FileContext, node: t.Node | undefined): string | undefined {
  return node && textOf(node, module.text);
}
