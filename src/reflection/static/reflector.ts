import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { WeftError } from "../../errors";
import { didYouMean } from "../../nearest";
import { locateLoaded, type Locator } from "../../source/locator";
import type { FunctionModel, TypeModel } from "../../source/model";
import { Origins } from "../../source/origins";
import { parentOf } from "../../source/parents";
import { ReflectionClass } from "./class";
import { Constants } from "./constants";
import { ReflectionConstant, ReflectionField } from "./field";
import { ReflectionFile } from "./file";
import { ReflectionFunction, ReflectionMethod, ReflectionParameter } from "./function";
import { modelOf, readText } from "./read-file";
import type { FileContext } from "./view";

const CLASSES = {
  file: ReflectionFile,
  class: ReflectionClass,
  function: ReflectionFunction,
  method: ReflectionMethod,
  parameter: ReflectionParameter,
  field: ReflectionField,
  constant: ReflectionConstant,
};

export type ReflectionClasses = typeof CLASSES;

/** How a `Reflector` finds and reads files, and which classes it makes of them. */
export interface ReflectorOptions {
  /** Gives the file that an import names, or undefined for none. `next` is the usual search. */
  readonly locate?: (specifier: string, importer: string, next: Locator) => string | undefined;
  /** Gives the text of a file. */
  readonly read?: (path: string) => string;
  /** Subclasses to instantiate instead of the usual classes. */
  readonly classes?: Partial<ReflectionClasses>;
}

function checkKeys(given: object, known: readonly string[], where: string): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new WeftError(
      `new Reflector(): unknown ${where} ` +
        `"${unknown}".${didYouMean(unknown, known) || ` Use ${known.join(", ")}.`}`,
    );
}

function classesWith(replaced: Partial<ReflectionClasses>): ReflectionClasses {
  checkKeys(replaced, Object.keys(CLASSES), "class");
  return Object.fromEntries(
    Object.entries(CLASSES).map(([key, usual]) => {
      const chosen = replaced[key as keyof ReflectionClasses] ?? usual;
      if (chosen !== usual && !(chosen.prototype instanceof usual))
        throw new WeftError(
          `new Reflector(): classes.${key} must be a class that extends ${usual.name}.`,
        );
      return [key, chosen];
    }),
  ) as ReflectionClasses;
}

function remembered<K, V>(known: Map<K, V>, key: K, make: () => V): V {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as V;
}

/** Reads each file once. Every object that is reached from it uses its locator and its classes. */
export class Reflector {
  readonly #contexts = new Map<string, FileContext>();
  readonly #classes: ReflectionClasses;
  readonly #read: (path: string) => string;
  readonly #locate: Locator;

  constructor(options: ReflectorOptions = {}) {
    checkKeys(options, ["locate", "read", "classes"], "option");
    this.#classes = classesWith(options.classes ?? {});
    this.#read = options.read ?? readText;
    this.#locate = (specifier, importer, by) => {
      const next: Locator = (name, from) => locateLoaded(name, from, by);
      const path = options.locate
        ? options.locate(specifier, importer, next)
        : next(specifier, importer);
      return path ? realPathOf(path) : undefined;
    };
  }

  /** A relative path starts at the working directory. */
  reflectFile(path: string | URL): ReflectionFile {
    if (typeof path !== "string" && !(path instanceof URL))
      throw new WeftError(
        `reflectFile() takes the path or URL of a file, not ${typeof path}. ` +
          "For a class that is loaded, use reflectClass().",
      );
    return this.#contextOf(realPathOf(path)).file();
  }

  #contextOf(path: string): FileContext {
    return remembered(this.#contexts, path, () => {
      const module = modelOf(path, this.#read(path));
      const read = (other: string): FileContext["module"] => this.#contextOf(other).module;
      const origins = new Origins(read, this.#locate);
      const constants = new Constants(origins);
      const types = new Map<TypeModel, ReflectionClass>();
      const functions = new Map<FunctionModel, ReflectionFunction>();
      const parents = new Map<TypeModel, ReflectionClass | undefined>();
      let file: ReflectionFile | undefined;
      const location: FileContext = {
        path,
        module,
        constants,
        classes: this.#classes,
        file: () => (file ??= new this.#classes.file({ location, model: module })),
        classOf: (model) =>
          remembered(types, model, () => new this.#classes.class({ location, model })),
        functionOf: (model) => {
          const Class = model.owner ? this.#classes.method : this.#classes.function;
          return remembered(functions, model, () => new Class({ location, model }));
        },
        parentOf: (type) =>
          remembered(parents, type, () => {
            const parent = parentOf(type, module, path, read, this.#locate);
            return parent && this.#contextOf(parent.path).classOf(parent.type);
          }),
        variable: (name) => constants.at(origins.variable(name, module.ast.program, location)),
      };
      return location;
    });
  }
}

/** A file that only `read` knows has no links to resolve. */
function realPathOf(written: string | URL): string {
  const path =
    typeof written === "string" && !written.startsWith("file:")
      ? resolve(written)
      : fileURLToPath(written);
  return existsSync(path) ? realpathSync(path) : path;
}

/**
 * Reads a file's classes, functions and constants as they are on disk now. None of its code is run.
 */
export function reflectFile(path: string | URL): ReflectionFile {
  return new Reflector().reflectFile(path);
}
