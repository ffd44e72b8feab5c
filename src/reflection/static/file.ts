import type * as t from "@babel/types";
import { AnnotationReader } from "../../source/annotations";
import { NOT_LITERAL } from "../../source/literals";
import type { ModuleModel, TypeModel } from "../../source/model";
import { keyName, lineOf, targetsOf } from "../../source/syntax";
import type { ReflectionClass } from "./class";
import type { ReflectionConstant } from "./field";
import type { ReflectionFunction } from "./function";
import type { FileContext, View } from "./view";

/** A capital letter alone does not make a function a class. */
function isClassLike({ form, name, node, methods, fields }: TypeModel): boolean {
  return form === "class"
    ? name !== ""
    : form === "function" && node !== undefined && methods.length + fields.length > 0;
}

function constantNamesIn(node: t.Node | null | undefined): t.Node[] {
  if (node?.type === "TSEnumDeclaration") return [node.id];
  if (node?.type !== "VariableDeclaration" || node.kind !== "const") return [];
  return node.declarations.flatMap(({ id }) => targetsOf(id));
}

function constantsOf(location: FileContext): ReflectionConstant[] {
  const { text, ast } = location.module;
  const reader = new AnnotationReader(text, ast);
  return ast.program.body.flatMap((statement) => {
    const node = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
    return constantNamesIn(node).flatMap((id) => {
      const name = keyName(id) ?? "";
      const value = location.variable(name);
      return value === NOT_LITERAL
        ? []
        : [
            new location.classes.constant({
              location,
              model: { name, value, line: lineOf(id), annotations: reader.read([statement]).tags },
            }),
          ];
    });
  });
}

/** The function behind a wrapper whose result gets that name. */
function wrappedAs(
  { module, functionOf }: FileContext,
  name: string,
): ReflectionFunction | undefined {
  const wrapped = [...module.functions, ...module.unnamedFunctions("labelled")].find(
    ({ wrapper, reach }) =>
      wrapper && reach?.names.some((given) => given.name === name && !given.className),
  );
  return wrapped && functionOf(wrapped);
}

/** The classes, functions and constants of a source file. `reflectFile` gives it. */
export class ReflectionFile {
  /** Absolute. */
  readonly path: string;
  /** Named classes and constructor functions, at any depth, in source order. */
  readonly classes: readonly ReflectionClass[];
  /** Named functions, at any depth, in source order. */
  readonly functions: readonly ReflectionFunction[];
  /** Named objects that have methods. */
  readonly objects: readonly ReflectionClass[];
  readonly #location: FileContext;
  #constants: readonly ReflectionConstant[] | undefined;

  constructor(view: View<ModuleModel>) {
    const { model, location } = view;
    this.#location = location;
    this.path = location.path;
    this.classes = model.types.filter(isClassLike).map(location.classOf);
    this.functions = model.functions.filter(({ owner }) => !owner).map(location.functionOf);
    this.objects = model.types.filter(({ form }) => form === "object").map(location.classOf);
  }

  /** Those that are passed, returned, wrapped or tagged, and have no name of their own. */
  get unnamedFunctions(): readonly ReflectionFunction[] {
    return this.#location.module.unnamedFunctions().map(this.#location.functionOf);
  }

  /** A getter, because it reads the files that they import values from. */
  get constants(): readonly ReflectionConstant[] {
    return (this.#constants ??= constantsOf(this.#location));
  }

  /** The first of `classes` that has this name. */
  getClass(name: string): ReflectionClass | undefined {
    return this.classes.find((type) => type.name === name);
  }

  /** Also the function in `const name = wrap(function)`. */
  getFunction(name: string): ReflectionFunction | undefined {
    return this.functions.find((fn) => fn.name === name) ?? wrappedAs(this.#location, name);
  }

  /** The one of `constants` that has this name. */
  getConstant(name: string): ReflectionConstant | undefined {
    return this.constants.find((constant) => constant.name === name);
  }
}
