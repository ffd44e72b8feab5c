/**
 * A shadow is a place in the source where a join point can happen, described without any syntax
 * tree.
 */

export type JoinPointKind =
  "execution" | "call" | "initialization" | "staticinitialization" | "get" | "set";
export type Visibility = "public" | "protected" | "private";

/** A docblock tag or a decorator. */
export interface Annotation {
  /** Without the `@`. */
  readonly name: string;
  /** Only literals are evaluated. A tag's `key=value` arguments become one last object. */
  readonly args: readonly unknown[];
}

export interface AnnotationFacts extends Annotation {
  /** What else the file calls a decorator. */
  readonly aliases?: readonly string[];
}

/** A module as pointcuts name it: `services/bank`, `express/lib/response` or `node:fs`. */
export interface ModuleName {
  readonly module: string;
  /** With its dot. A pattern may include it or leave it out. */
  readonly extension?: string;
}

/** One way to name a function or member. */
export interface Signature {
  readonly module?: string;
  readonly className?: string;
  readonly name: string;
  /** Only a pattern that spells the name out matches: wildcards keep to the main signature. */
  readonly exact?: boolean;
  /** Where it may differ from the function's own. */
  readonly isStatic?: boolean;
}

/** A call that a function is written in, as an argument. */
export interface EnclosingCall {
  /** The callee as it is written, such as `router.get`. */
  readonly name: string;
  /** The values of literal arguments, as in an annotation. */
  readonly args: readonly unknown[];
}

export interface PassedTo extends EnclosingCall {
  /** The ways in which a pointcut may spell the callee. */
  readonly callees: readonly Signature[];
}

/** The function that returns another. */
export type Factory = Pick<
  Shadow,
  "name" | "className" | "aliases" | "visibility" | "isStatic" | "isAsync" | "isFinal" | "returns"
>;

/** How a function is reached, other than by a name of its own. Wildcards alone see none of it. */
export interface Reach {
  /** It has no name of its own, so it matches only a pointcut that asks for it. */
  readonly isUnnamed?: boolean;
  /** Innermost first. */
  readonly passedTo?: readonly PassedTo[];
  readonly returnedBy?: Factory;
  /** Those of the variable, key or factory that leads to it. */
  readonly names?: readonly Signature[];
  /** For a function with a name of its own, the tags above the calls around it. */
  readonly annotations?: readonly AnnotationFacts[];
  /**
   * It is a call's result that is named or returned, so `names` and `returnedBy` hold only once that
   * has turned out to be a function. Until then the function is called this, such as `wrap()`.
   */
  readonly wrappedIn?: string;
}

/** What a file says about a class, constructor function or named object. */
export interface TypeFacts {
  readonly name: string;
  readonly annotations?: readonly string[];
  readonly implements?: readonly string[];
  /**
   * The name after `extends`, or an empty string if there may be a parent whose name is not
   * written.
   */
  readonly parent?: string;
  /** The site through which the class makes itself known at run time. */
  readonly site?: number;
}

export interface Shadow {
  readonly kind: JoinPointKind;
  readonly name: string;
  readonly className?: string;
  /** For `call` and `initialization`: the module that the callee comes from. Globals have none. */
  readonly from?: string;
  readonly aliases?: readonly Signature[];
  /** The module and file that contain this place. */
  readonly location: ModuleName & { readonly file: string };
  readonly line: number;
  readonly visibility?: Visibility;
  readonly isStatic?: boolean;
  readonly isAsync?: boolean;
  readonly isGenerator?: boolean;
  readonly isFinal?: boolean;
  readonly parameters?: readonly string[];
  /** The last parameter is a rest parameter. */
  readonly hasRest?: boolean;
  readonly annotations?: readonly AnnotationFacts[];
  readonly returns?: string;
  /** The classes around this place, innermost first. A member's own class is the first. */
  readonly types?: readonly TypeFacts[];
  /**
   * A method that the class inherits. `unknown` stands for all of them, before the parent class is
   * known.
   */
  readonly inherited?: "known" | "unknown";
  readonly reach?: Reach;
  /** The module that is loaded here. Only a rule's `imports` matches such a place. */
  readonly imported?: string;
}

/** A function's own annotations, and those above the calls around it. */
export function annotationsOf({ annotations = [], reach }: Shadow): readonly AnnotationFacts[] {
  return reach?.annotations ? reach.annotations.concat(annotations) : annotations;
}

/** How a function is shown while the call around it has not given a function. */
export function beforeWrapping(shadow: Shadow): Shadow {
  const { isUnnamed, wrappedIn } = shadow.reach ?? {};
  if (!isUnnamed || wrappedIn === undefined) return shadow;
  return { ...shadow, name: wrappedIn, className: undefined, isStatic: undefined };
}

/**
 * How a join point is written in messages: `execution(Broker->buy)`, `call(node:fs#readFileSync)`.
 */
export function describeShadow(shadow: Shadow): string {
  const { kind, name, className, from, isStatic, imported } = shadow;
  if (imported !== undefined) return `imports(${imported})`;
  if (kind === "initialization" || kind === "staticinitialization") return `${kind}(${name})`;
  const operator = isStatic ? "::" : "->";
  const owner = className === undefined ? "" : className + (kind === "call" ? "." : operator);
  const module = kind === "call" && from !== undefined ? `${from}#` : "";
  return `${kind}(${module}${owner}${name})`;
}
