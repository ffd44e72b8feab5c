/** A parsed pointcut. Nodes are plain data, so they can be hashed and sent to another thread. */

export const MODIFIERS = ["public", "protected", "private", "final", "async"] as const;
export type Modifier = (typeof MODIFIERS)[number];

/** Alternative name patterns: `get*|find` is `["get*", "find"]`. */
export type Names = readonly string[];

/** `[module#]Name[+]` */
export interface TypePattern {
  readonly module?: string;
  readonly names: Names;
  readonly subtypes: boolean;
}

export type Operator = "->" | "::" | ".";

/** `[modifiers] [module#][Owner[+]->]name[: Type]`. Without an owner it describes functions. */
export interface MemberPattern {
  /** Every inner list needs one of its modifiers to hold. */
  readonly modifiers: readonly (readonly Modifier[])[];
  readonly module?: string;
  readonly owner?: {
    readonly names: Names;
    readonly subtypes: boolean;
    readonly operator: Operator;
  };
  readonly names: Names;
  readonly returns?: string;
}

export type MemberPointcut = {
  readonly type: "execution" | "call" | "access" | "get" | "set" | "passedTo" | "returnedBy";
  readonly member: MemberPattern;
};

export type Pointcut =
  | MemberPointcut
  | {
      readonly type: "initialization" | "staticinitialization" | "within";
      readonly pattern: TypePattern;
    }
  | { readonly type: "imports"; readonly modules: readonly string[] }
  | { readonly type: "withinModule"; readonly module: string }
  | { readonly type: "@execution" | "@access" | "@within"; readonly names: Names }
  | { readonly type: "cflow" | "cflowbelow" | "not"; readonly operand: Pointcut }
  | { readonly type: "and" | "or"; readonly operands: readonly Pointcut[] }
  | { readonly type: "matchInherited" }
  | { readonly type: "reference"; readonly aspect?: string; readonly name: string };

/** The node and every node below it. */
export function nodesOf(pointcut: Pointcut): Pointcut[] {
  const own: Pointcut[] = [pointcut];
  if ("operands" in pointcut) return own.concat(pointcut.operands.flatMap(nodesOf));
  return "operand" in pointcut ? own.concat(nodesOf(pointcut.operand)) : own;
}

/** The class part of a method or field pattern. */
export function ownerPattern({ module, owner }: MemberPattern): TypePattern | undefined {
  return owner && { module, names: owner.names, subtypes: owner.subtypes };
}

export function selectsFields(designator: MemberPointcut["type"]): boolean {
  return designator === "access" || designator === "get" || designator === "set";
}
