/**
 * What one walk over a module tells about its functions: where each stands, and which names it
 * declares or may assign. It goes by names and ranges, and errs towards "declared" and "assigned".
 */
import type * as t from "@babel/types";
import type { CallModel } from "../source/model";
import { isClass, isFunction, targetsOf } from "../source/syntax";
import { eachChild } from "../source/walk";

/** A node and the nodes around it. */
export interface Path<Node extends t.Node = t.Node> {
  readonly node: Node;
  readonly parent: Path | undefined;
}

export type Call = CallModel["node"];

/** A function, or the module. Nested functions have scopes of their own. */
export interface Scope {
  readonly path: Path;
  readonly outer: Scope | undefined;
  /** The names that its body declares, in any block. */
  readonly declared: Set<string>;
  /** Those of them that are function declarations. */
  readonly functions: Set<string>;
  /** How often each name gets a value from a `var` or from a function declaration. */
  readonly hoistedValues: Map<string, number>;
  /** The values of its `return` statements. */
  readonly returned: t.Node[];
  /** Its calls, including `new`. */
  readonly calls: Call[];
}

const CALLS = new Set([
  "CallExpression",
  "OptionalCallExpression",
  "NewExpression",
  "TaggedTemplateExpression",
]);

/** The variables that a pattern binds or assigns. */
export function namesIn(pattern: t.Node): string[] {
  return targetsOf(pattern).flatMap((target) => (target.type === "Identifier" ? target.name : []));
}

export function isLoop(node: t.Node): boolean {
  return /^(?:For|ForIn|ForOf|While|DoWhile)Statement$/.test(node.type);
}

function scopeAt(path: Path, outer: Scope | undefined): Scope {
  return {
    path,
    outer,
    declared: new Set(),
    functions: new Set(),
    hoistedValues: new Map(),
    returned: [],
    calls: [],
  };
}

function countValue({ hoistedValues }: Scope, name: string): void {
  hoistedValues.set(name, (hoistedValues.get(name) ?? 0) + 1);
}

export class Outline {
  private readonly scopes = new Map<t.Node, Scope>();
  /** The positions at which each name is assigned. */
  private readonly assignments = new Map<string, number[]>();
  /** The private names that are read somewhere without being called on the spot. */
  private readonly detached = new Set<string>();

  constructor(program: t.Program) {
    const path = { node: program, parent: undefined };
    this.visitChildren(path, scopeAt(path, undefined));
  }

  scopeOf(fn: t.Function): Scope {
    const scope = this.scopes.get(fn);
    if (!scope) throw new Error("the function is not part of the module");
    return scope;
  }

  /** The calls inside functions. */
  allCalls(): Call[] {
    return [...this.scopes.values()].flatMap(({ calls }) => calls);
  }

  /** Whether the variable `name` of `scope` may ever get a second value. */
  mayChange(name: string, scope: Scope): boolean {
    const { start, end } = scope.path.node as { start: number; end: number };
    const isAssigned = this.assignments.get(name)?.some((at) => at >= start && at < end);
    return isAssigned === true || (scope.hoistedValues.get(name) ?? 0) > 1;
  }

  /** Whether every mention of the private name is a call, as in `object.#name()`. */
  isAlwaysCalled(privateName: string): boolean {
    return !this.detached.has(privateName);
  }

  private visitChildren(parent: Path, scope: Scope): void {
    eachChild(parent.node, (node) => {
      const path = { node, parent };
      this.note(node, parent.node, scope);
      if (!isFunction(node)) return this.visitChildren(path, scope);

      const inner = scopeAt(path, scope);
      this.scopes.set(node, inner);
      if (node.body.type !== "BlockStatement") inner.returned.push(node.body);
      this.visitChildren(path, inner);
    });
  }

  private note(node: t.Node, parent: t.Node, scope: Scope): void {
    switch (node.type) {
      case "VariableDeclaration":
        return this.noteVariables(node, parent, scope);
      case "FunctionDeclaration":
        if (!node.id) return;
        scope.declared.add(node.id.name);
        scope.functions.add(node.id.name);
        return countValue(scope, node.id.name);
      case "AssignmentExpression":
      case "ForInStatement":
      case "ForOfStatement":
        return this.noteAssigned(node.left);
      case "UpdateExpression":
        return this.noteAssigned(node.argument);
      case "ReturnStatement":
        if (node.argument) scope.returned.push(node.argument);
        return;
      case "MemberExpression":
      case "OptionalMemberExpression": {
        const isCalled =
          parent.type.endsWith("CallExpression") && (parent as t.CallExpression).callee === node;
        if (node.property.type === "PrivateName" && !isCalled)
          this.detached.add(node.property.id.name);
        return;
      }
      default:
        if (CALLS.has(node.type)) scope.calls.push(node as Call);
        else if (isClass(node) && node.id) scope.declared.add(node.id.name);
    }
  }

  private noteVariables(node: t.VariableDeclaration, parent: t.Node, scope: Scope): void {
    for (const { id, init } of node.declarations) {
      for (const name of namesIn(id)) {
        scope.declared.add(name);
        if (node.kind === "var" && (init || isLoop(parent))) countValue(scope, name);
      }
    }
  }

  private noteAssigned(target: t.Node): void {
    for (const name of namesIn(target)) {
      const positions = this.assignments.get(name) ?? [];
      positions.push(target.start ?? 0);
      this.assignments.set(name, positions);
    }
  }
}
