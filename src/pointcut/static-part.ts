import {
  annotationsOf,
  type Annotation,
  type EnclosingCall,
  type JoinPointKind,
  type Shadow,
  type Visibility,
} from "./shadow";

/**
 * What is known about a join point from the source alone. It is frozen, and the same object at
 * every call.
 */
export interface StaticPart {
  /** What happens at the join point, such as `execution` or `get`. */
  readonly kind: JoinPointKind;
  /** A private member's name includes its `#`. */
  readonly name: string;
  /** Undefined for a function. */
  readonly className: string | undefined;
  /** As pointcuts name it. For a call it is the callee's module, and empty for a global. */
  readonly module: string;
  /** Relative to the configuration file. */
  readonly file: string;
  /** Where in `file` the join point is written, from 1. */
  readonly line: number;
  /** As declared. It is `public` where nothing says otherwise. */
  readonly visibility: Visibility;
  /** Whether the member belongs to the class itself, and not to its instances. */
  readonly isStatic: boolean;
  /** Whether it is declared `async`. Other functions may return promises too. */
  readonly isAsync: boolean;
  /** The names of the parameters, at an execution. */
  readonly parameters: readonly string[];
  /** Its docblock tags and decorators. */
  readonly annotations: readonly Annotation[];
  /** The calls that the function is written in as an argument, innermost first. */
  readonly passedTo: readonly EnclosingCall[];
}

function deepFreeze<T>(value: T): T {
  if (typeof value === "object" && value !== null)
    Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

export function staticPartOf(shadow: Shadow): StaticPart {
  const passedTo = (shadow.reach?.passedTo ?? []).map(({ name, args }) => ({ name, args }));
  const part = {
    kind: shadow.kind,
    name: shadow.name,
    className: shadow.className,
    module: shadow.kind === "call" ? (shadow.from ?? "") : shadow.location.module,
    file: shadow.location.file,
    line: shadow.line,
    visibility: shadow.visibility ?? "public",
    isStatic: shadow.isStatic ?? false,
    isAsync: shadow.isAsync ?? false,
    parameters: shadow.parameters ?? [],
    annotations: annotationsOf(shadow).map(({ name, args }) => ({ name, args })),
    passedTo: deepFreeze(passedTo),
  };
  // Most join points are passed to nothing, and their logs and JSON need not say so.
  Object.defineProperty(part, "passedTo", { enumerable: passedTo.length > 0 });
  return deepFreeze(part);
}
