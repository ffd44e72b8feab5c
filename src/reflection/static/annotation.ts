import type { AnnotationModel } from "../../source/model";
import { shown, valueIn, type FileContext } from "./view";

/** A docblock tag or a decorator. */
export interface ReflectionAnnotation {
  /** Without the `@`. */
  readonly name: string;
  /** `undefined` stands for an argument whose value takes running code. */
  readonly args: readonly unknown[];
}

/** @internal */
export function annotationsOf(
  annotations: readonly AnnotationModel[],
  location: FileContext,
): ReflectionAnnotation[] {
  return annotations.map(({ name, args, nodes }) =>
    !nodes || !args.includes(undefined)
      ? { name, args }
      : {
          name,
          // A getter, because a constant may be in another file, which should not be read until it
          // is wanted.
          get args() {
            return nodes.map((node) => shown(valueIn(location, node)));
          },
        },
  );
}
