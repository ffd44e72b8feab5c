/**
 * A shadow is a place in the source where a join point can happen, described without any syntax
 * tree.
 */

export type JoinPointKind =
  "execution" | "call" | "initialization" | "staticinitialization" | "get" | "set";
export type Visibility = "public" | "protected" | "private";

/** A docblock tag or a decorator. */
export interface Annotation {
  readonly name: string;
  readonly args: readonly unknown[];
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
  readonly annotations?: readonly Annotation[];
  readonly returns?: string;
  /** The classes around this place, innermost first. A member's own class is the first. */
  readonly types?: readonly TypeFacts[];
  /**
   * A method that the class inherits. `unknown` stands for all of them, before the parent class is
   * known.
   */
  readonly inherited?: "known" | "unknown";
}

/**
 * How a join point is written in messages: `execution(Broker->buy)`, `call(node:fs#readFileSync)`.
 */
export function describeShadow({ kind, name, className, from, isStatic }: Shadow): string {
  if (kind === "initialization" || kind === "staticinitialization") return `${kind}(${name})`;
  if (kind === "call")
    return `call(${from === undefined ? "" : `${from}#`}${className === undefined ? "" : `${className}.`}${name})`;
  return `${kind}(${className === undefined ? "" : className + (isStatic ? "::" : "->")}${name})`;
}
