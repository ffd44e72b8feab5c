import type { AnnotationModel } from "../../source/model";
import { annotationsOf, type ReflectionAnnotation } from "./annotation";
import type { ReflectionFile } from "./file";
import type { View } from "./view";

interface Declared {
  readonly name: string;
  readonly line: number;
  readonly annotations: readonly AnnotationModel[];
  readonly reach?: { readonly annotations: readonly AnnotationModel[] };
}

/** What everything that a file declares has in common. */
export abstract class Declaration<Model extends Declared> {
  /** A private member's name includes its `#`. */
  readonly name: string;
  /** Where it is declared, from 1. */
  readonly line: number;
  /** Its docblock tags and decorators. */
  readonly annotations: readonly ReflectionAnnotation[];
  readonly #view: View<Model>;

  constructor(view: View<Model>) {
    this.#view = view;
    this.name = view.model.name;
    this.line = view.model.line;
    const { annotations, reach } = view.model;
    this.annotations = annotationsOf(
      [...(reach?.annotations ?? []), ...annotations],
      view.location,
    );
  }

  /** @internal */
  protected get view(): View<Model> {
    return this.#view;
  }

  /** The first annotation of that name, which is given without the `@`. */
  getAnnotation(name: string): ReflectionAnnotation | undefined {
    return this.annotations.find((annotation) => annotation.name === name);
  }

  /** The file that declares it. */
  getFile(): ReflectionFile {
    return this.#view.location.file();
  }

  /** Its name. */
  toString(): string {
    return this.name;
  }
}
